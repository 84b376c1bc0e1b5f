import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { seedsFrom, startRunner } from './runner.js';

vi.setConfig({ testTimeout: 600_000 });

const SEEDS = seedsFrom(1, 20);

const BUGS = {
  'no hold': {
    file: 'lib/base/records/restore.ts',
    right: 'restore !== undefined && restore.releasedAt === undefined',
    wrong: 'false',
    caught: /on hold|twice|canceled/,
  },
  'event ids from the version alone': {
    file: 'lib/base/records/stored.ts',
    right: 'kind.published && writeId',
    wrong: 'undefined',
    caught: /two events/,
  },
};

let runner;
beforeAll(async () => {
  runner = await startRunner(BUGS);
});
afterAll(() => runner?.close());

it(`charges nothing twice, and nothing that was canceled, over ${SEEDS.length} restores`, async () => {
  const runs = [];
  for (const seed of SEEDS) runs.push(await runner.run(seed, { restores: true }));
  expect(runs.flatMap(({ seed, violations }) => violations.map(({ message }) => `${seed}: ${message}`))).toEqual([]);
  // With no charge before the restore there would be none to repeat.
  expect(runs.filter(({ figures }) => figures.chargedBefore > 0).length).toBeGreaterThan(SEEDS.length / 3);
});

it.each(Object.entries(BUGS))('catches the planted bug: %s', async (bug, { caught }) => {
  let messages = '';
  for (const seed of SEEDS) {
    messages = JSON.stringify((await runner.run(seed, { restores: true, bug })).violations);
    if (caught.test(messages)) break;
  }
  expect(messages).toMatch(caught);
});
