import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { seedsFrom, startRunner } from './runner.js';

vi.setConfig({ testTimeout: 600_000 });

const SEEDS = seedsFrom(1, 6);

const BUGS = {
  'a chargeback stops no card': {
    file: 'lib/plans/card-standing.ts',
    right: 'pool?.disputes ?? []',
    wrong: '[]',
    caught: /disputed card/,
  },
  'a bounced cheque is not mentioned': {
    file: 'lib/plans/follow-ups/wording.ts',
    right: 'reopened && untold',
    wrong: 'false',
    caught: /believed a cheque had paid/,
  },
};

let runner;
beforeAll(async () => {
  runner = await startRunner(BUGS);
});
afterAll(() => runner?.close());

it(`keeps the books through part payments, bounced cheques and chargebacks, over ${SEEDS.length} seeds`, async () => {
  const runs = [];
  for (const seed of SEEDS) runs.push(await runner.run(seed, { offline: true }));
  expect(runs.flatMap(({ seed, violations }) => violations.map(({ message }) => `${seed}: ${message}`))).toEqual([]);
  for (const name of ['plansJudged', 'reversals', 'chargebacks'])
    expect(runs.filter(({ figures }) => figures[name] > 0).length, name).toBeGreaterThan(1);
});

it.each(Object.entries(BUGS))('catches the planted bug: %s', async (bug, { caught }) => {
  let messages = '';
  for (const seed of seedsFrom(1, 50)) {
    messages = JSON.stringify((await runner.run(seed, { offline: true, bug })).violations);
    if (caught.test(messages)) break;
  }
  expect(messages).toMatch(caught);
});
