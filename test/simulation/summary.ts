/** Flagging everything would pass every other check, so only this much may be left to people. */
const REVIEW_RUNS_SHARE_MAX = 0.15;
const DOUBT_SHARE_MAX = 0.03;
const GIVE_BACK_SHARE_MAX = 0.05;
/** Fewer runs than this say nothing about a share. */
const RUNS_FOR_SHARES = 100;

export function add(total, figures) {
  for (const [name, value] of Object.entries(figures))
    total[name] = typeof value === 'number' ? (total[name] ?? 0) + value : add(total[name] ?? {}, value);
  return total;
}

const percent = (share: number) => `${(100 * share).toFixed(2)}%`;

export const problemsOf = ({ seed, violations }) =>
  violations.map(({ check, message }) => `seed ${seed}: ${check}: ${message}`);

export function summarize(results) {
  const totals = results.reduce((total, { figures }) => add(total, figures), {});
  const runsShare = totals.runsInReview / totals.faultyRuns;
  const moved = totals.chargedCents + totals.refundedCents;
  const [doubtShare, giveBackShare] = [totals.centsInDoubt / moved, totals.centsToGiveBack / moved];
  const left = `${percent(runsShare || 0)} of faulty runs; ${percent(doubtShare || 0)} of the money in doubt, and ${percent(giveBackShare || 0)} to give back`;
  const isTooMuch =
    runsShare > REVIEW_RUNS_SHARE_MAX || doubtShare > DOUBT_SHARE_MAX || giveBackShare > GIVE_BACK_SHARE_MAX;
  const problems = results.flatMap(problemsOf);
  if (results.length >= RUNS_FOR_SHARES && isTooMuch) problems.push(`Too much is left to people: ${left}`);
  return { totals, problems, left };
}

export function report({ totals: { faults = {}, reviews = {}, ...counts }, left }) {
  const row = (name: string, ...values: number[]) =>
    `  ${name.padEnd(26)}${values.map((value) => Math.round(value).toLocaleString('en').padStart(14)).join('')}`;
  return [
    'Totals',
    ...Object.entries<number>(counts).map(([name, count]) => row(name, count)),
    `Faults (${Object.values<number>(faults).reduce((sum, count) => sum + count, 0)})`,
    ...Object.keys(faults)
      .sort()
      .map((name) => row(name, faults[name])),
    'Review items left open (runs, items, cents)',
    ...Object.keys(reviews)
      .sort()
      .map((type) => row(type, reviews[type].runs, reviews[type].items, reviews[type].cents)),
    `Left to people, without the portal's own: ${left}`,
  ].join('\n');
}
