import { expect, it } from 'vitest';
import { simulateRestore } from './stories/restore.js';

const SEEDS = Number(process.env.RESTORE_SEEDS ?? 20);

it(`charges nothing twice, and nothing that was canceled, over ${SEEDS} restores`, { timeout: 600_000 }, async () => {
  const runs = [];
  for (let seed = 1; seed <= SEEDS; seed += 1) runs.push(await simulateRestore(seed));
  expect(runs.flatMap(({ problems }) => problems)).toEqual([]);
  // With no charge before the restore there would be none to repeat.
  expect(runs.filter(({ chargedBefore }) => chargedBefore > 0).length).toBeGreaterThan(SEEDS / 2);
});
