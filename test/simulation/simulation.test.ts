import { describe, expect, it, vi } from 'vitest';
import { runSeeds, seedsFrom } from './campaign.js';
import { PLANTED_BUGS } from './planted-bugs.js';
import { summarize } from './summary.js';
import { FAULT_NAMES } from './world/faults.js';

vi.setConfig({ testTimeout: 600_000 });

const FIXED_SEEDS = 200;
/** The search ends at the first seed that catches the bug, so no seed has to be kept up to date. */
const SEARCHED_SEEDS = 1_000;
/** These have so few chances to strike that only a long campaign is sure to meet them. */
const RARE_FAULTS = ['chain_cut', 'delay'];

it(`keeps every promise over ${FIXED_SEEDS} seeds full of faults`, async () => {
  const { problems, totals } = summarize(await runSeeds({ seeds: seedsFrom(1, FIXED_SEEDS) }));
  expect(problems).toEqual([]);
  expect(FAULT_NAMES.filter((name) => !totals.faults[name] && !RARE_FAULTS.includes(name))).toEqual([]);
  // Every check would also pass if no money moved.
  expect(totals.charges).toBeGreaterThan(FIXED_SEEDS);
  expect(totals.refunds).toBeGreaterThan(FIXED_SEEDS / 5);
  expect(totals.plainRuns).toBeGreaterThan(5);
});

it('replays a seed exactly, whatever ran before it, traced or not', async () => {
  const seeds = seedsFrom(1, 6);
  const first = await runSeeds({ seeds, traced: true });
  const again = await runSeeds({ seeds: seeds.toReversed(), traced: true });
  const untraced = await runSeeds({ seeds });
  expect(again.toReversed()).toEqual(first);
  expect(untraced.map(({ figures }) => figures)).toEqual(first.map(({ figures }) => figures));
  expect(new Set(first.map(({ trace }) => trace.join())).size).toBe(seeds.length);
});

it('fails a campaign that leaves too much to people', () => {
  const figures = { faultyRuns: 1, runsInReview: 1, centsInReview: 100, chargedCents: 100, refundedCents: 0 };
  const results = seedsFrom(1, 100).map((seed) => ({ seed, violations: [], figures }));
  expect(summarize(results).problems).toEqual([expect.stringContaining('Too much is left to people')]);
});

describe('a planted bug', () => {
  it.each(Object.entries(PLANTED_BUGS))('%s is caught', async (_name, bug) => {
    // A patch that merely throws shows nothing about the checks.
    const isCaught = ({ violations }) => violations.some(({ check }) => check !== 'errors');
    const caught = (await runSeeds({ seeds: seedsFrom(1, SEARCHED_SEEDS), bug, onResult: isCaught })).find(isCaught);
    expect(caught).toBeDefined();
    // The fixed seeds are known to pass without it.
    if (caught.seed > FIXED_SEEDS) expect((await runSeeds({ seeds: [caught.seed] }))[0].violations).toEqual([]);
  });

  it('that no longer fits the code is an error', async () => {
    const bug = { ...PLANTED_BUGS['drop-the-outbox'], find: 'text that is not there' };
    await expect(runSeeds({ seeds: [1], bug })).rejects.toThrow('needs this text exactly once');
  });
});
