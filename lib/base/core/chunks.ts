export function chunks<Value>(values: readonly Value[], size: number): Value[][] {
  return Array.from({ length: Math.ceil(values.length / size) }, (_, i) => values.slice(i * size, (i + 1) * size));
}

/** Keeps the order. A value that weighs more than `weightMax` gets a chunk to itself. */
export function chunksByWeight<Value>(
  values: readonly Value[],
  weigh: (value: Value) => number,
  { weightMax, sizeMax = Infinity }: { weightMax: number; sizeMax?: number },
): Value[][] {
  const all: Value[][] = [];
  let weight = 0;
  for (const value of values) {
    const own = weigh(value);
    const last = all.at(-1);
    const fits = last !== undefined && last.length < sizeMax && weight + own <= weightMax;
    if (fits) last.push(value);
    else all.push([value]);
    weight = fits ? weight + own : own;
  }
  return all;
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Value>(values: Iterable<Value>, keyOf: (value: Value) => string): Map<string, Value[]> {
  const groups = new Map<string, Value[]>();
  for (const value of values) {
    const key = keyOf(value);
    const group = groups.get(key) ?? [];
    group.push(value);
    groups.set(key, group);
  }
  return groups;
}
