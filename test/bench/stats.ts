export const rounded = (value: number, digits = 2) => Number(value.toFixed(digits));

/** By nearest rank, so the answer is always one of the values. */
function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
}

export const median = (values: number[]) => percentile(values, 0.5);
export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
export const times = <Value>(length: number, make: (i: number) => Value) => Array.from({ length }, (_, i) => make(i));

export function spread(values: number[], digits = 2) {
  const [min, middle, max] = [0, 0.5, 1].map((share) => rounded(percentile(values, share), digits));
  return { median: middle, min, max };
}

export function tail(values: number[]) {
  const [p50, p99, max] = [0.5, 0.99, 1].map((share) => Math.round(percentile(values, share)));
  return { p50, p99, max };
}

/** Each round's own ratio, so that a slow spell of the machine weighs on both sides alike. */
export const ratios = (values: number[], against: number[]) => spread(values.map((value, i) => value / against[i]));

/** Measures each side once a round. Every other round runs backwards, so that none gains from its place. */
export async function alternate<Value>(
  rounds: number | ((round: number) => boolean),
  sides: Record<string, () => Promise<Value>>,
) {
  const goesOn = typeof rounds === 'number' ? (round: number) => round < rounds : rounds;
  const names = Object.keys(sides);
  const results = Object.fromEntries(names.map((name) => [name, [] as Value[]]));
  for (let round = 0; goesOn(round); round += 1) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) results[name].push(await sides[name]());
  }
  return results;
}

export const mapValues = (object: object, change: (value, name: string) => unknown) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value, name)]));
