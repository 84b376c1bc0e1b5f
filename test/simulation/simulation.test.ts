import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { VIOLATIONS } from './checks/ending.js';
import { isCaught, PLANTED_BUGS, seedsFor } from './planted-bugs.js';
import { seedsFrom, startRunner } from './runner.js';
import { summarize } from './summary.js';
import { FAULT_NAMES } from './world/faults.js';

vi.setConfig({ testTimeout: 600_000 });

const FIXED_SEEDS = 200;
/** The search ends at the first seed that catches the bug, so no seed has to be kept up to date. */
const SEARCHED_SEEDS = 500;

let runner;
beforeAll(async () => {
  runner = await startRunner(PLANTED_BUGS);
});
afterAll(() => runner?.close());

async function runAll(seeds: number[], options = {}, on = runner) {
  const results = [];
  for (const seed of seeds) results.push(await on.run(seed, options));
  return results;
}

it(`keeps every promise over ${FIXED_SEEDS} seeds full of faults`, async () => {
  const { problems, totals } = summarize(await runAll(seedsFrom(1, FIXED_SEEDS)));
  expect(problems).toEqual([]);
  expect(FAULT_NAMES.filter((name) => !totals.faults[name])).toEqual([]);
  // Every check would also pass if no money moved.
  expect(totals.charges).toBeGreaterThan(FIXED_SEEDS);
  expect(totals.refunds).toBeGreaterThan(FIXED_SEEDS / 5);
  expect(totals.plainRuns).toBeGreaterThan(5);
});

it('replays a seed exactly: whatever ran before it, traced or not, and with no bug planted at all', async (test) => {
  const fresh = await startRunner();
  test.onTestFinished(fresh.close);
  const seeds = seedsFrom(1, 6);
  const first = await runAll(seeds, { traced: true }, fresh);
  expect((await runAll(seeds.toReversed(), { traced: true })).toReversed()).toEqual(first);
  expect((await runAll(seeds)).map(({ figures }) => figures)).toEqual(first.map(({ figures }) => figures));
  expect(new Set(first.map(({ trace }) => trace.join())).size).toBe(seeds.length);
});

it.each(['runsInReview', 'centsInDoubt', 'centsToGiveBack'])('fails a campaign with too many %s', (name) => {
  const figures = { faultyRuns: 100, chargedCents: 100, refundedCents: 0, [name]: 16 };
  const results = seedsFrom(1, 100).map((seed) => ({ seed, violations: [], figures }));
  expect(summarize(results).problems).toEqual([expect.stringContaining('Too much is left to people')]);
});

describe('a planted bug', () => {
  it.each(Object.keys(PLANTED_BUGS))('%s is caught, by a seed that passes without it', async (name) => {
    const bug = PLANTED_BUGS[name];
    for (const seed of seedsFor(bug, 1, SEARCHED_SEEDS))
      if (isCaught(bug, await runner.run(seed, { bug: name })))
        return expect((await runner.run(seed)).violations).toEqual([]);
    expect.unreachable(`No seed failed as ${bug.caughtAs}`);
  });

  it('is there for every check', () => {
    expect(new Set(Object.values(PLANTED_BUGS).map(({ caughtAs }) => caughtAs))).toEqual(new Set(VIOLATIONS));
  });

  it('that no longer fits the code is an error', async () => {
    const stale = { ...PLANTED_BUGS['drop-the-outbox'], right: 'text that is not there' };
    await expect(startRunner({ stale })).rejects.toThrow('needs this text exactly once');
  });
});
