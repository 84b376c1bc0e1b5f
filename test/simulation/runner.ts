// Runs seeds on a thread of its own, from a bundle, which lets bugs be planted without touching a file.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { bundle, ROOT } from '#test/support/bundle.js';
import type { PlantedBug } from './planted-bugs.js';

/** Each bug lies behind a switch that `worker.ts` sets, so one warm thread serves them all. */
function planting(bugs: Record<string, PlantedBug>) {
  const sources = new Map<string, string>();
  const swaps = Object.entries(bugs).flatMap(([name, bug]) =>
    [bug, ...(bug.also ?? [])].map((swap) => ({ name, ...swap })),
  );
  for (const { name, file, after = '', right, wrong } of swaps) {
    const path = join(ROOT, file);
    const parts = (sources.get(path) ?? readFileSync(path, 'utf8')).split(after + right);
    if (parts.length !== 2) throw new Error(`${name} needs this text exactly once in ${file}: ${after}${right}`);
    sources.set(path, parts.join(`${after}(globalThis.plantedBug === '${name}' ? (${wrong}) : (${right}))`));
  }
  const load = ({ path }) => (sources.has(path) ? { contents: sources.get(path), loader: 'ts' } : undefined);
  return { name: 'planted-bugs', setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, load) };
}

export async function startRunner(bugs: Record<string, PlantedBug> = {}) {
  const { file, remove } = await bundle('test/simulation/worker.ts', {
    packages: 'external',
    plugins: [planting(bugs)],
  });
  const worker = new Worker(file, { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 192 } });
  return {
    /** One at a time. `bug` names one of those that were planted. */
    async run(seed: number, options: { traced?: boolean; bug?: string; restores?: boolean; offline?: boolean } = {}) {
      worker.postMessage({ seed, ...options });
      const [result] = await once(worker, 'message');
      return result;
    },
    close: () => worker.terminate().then(remove),
  };
}

export const seedsFrom = (first: number, count: number) => Array.from({ length: count }, (_, i) => first + i);
