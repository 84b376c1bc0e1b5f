import { withNpmStart } from '../rig/npm-start.js';
import { spread } from '../stats.js';

export const target = '`npm start` is ready within 5 seconds, once installed';

function secondsUntilReady() {
  const start = performance.now();
  return withNpmStart(async () => (performance.now() - start) / 1_000);
}

export async function measure({ small }) {
  const runs = [];
  while (runs.length < (small ? 1 : 5)) runs.push(await secondsUntilReady());
  const seconds = spread(runs);
  return { met: seconds.median < 5, seconds };
}
