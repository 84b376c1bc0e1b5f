import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { withBundle } from './bundle.js';
import type { PlantedBug } from './planted-bugs.js';

interface Campaign {
  seeds: number[];
  jobs?: number;
  traced?: boolean;
  bug?: PlantedBug;
  /** Called as each run ends. Returning true leaves out the seeds that have not begun. */
  onResult?: (result) => boolean | undefined;
}

/** Runs seeds on threads of their own, and returns their results in the order of the seeds. */
export function runSeeds({ seeds, jobs = 1, traced = false, bug, onResult }: Campaign) {
  const results = [];
  let next = 0;
  const work = async (file: string) => {
    const worker = new Worker(file, { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 192 } });
    try {
      while (next < seeds.length) {
        const at = next++;
        worker.postMessage({ seed: seeds[at], traced });
        [results[at]] = await once(worker, 'message');
        if (onResult?.(results[at])) next = seeds.length;
      }
    } finally {
      await worker.terminate();
    }
  };
  return withBundle(bug, async (file) => {
    await Promise.all(Array.from({ length: jobs }, () => work(file)));
    return results;
  });
}

export const seedsFrom = (first: number, count: number) => Array.from({ length: count }, (_, i) => first + i);
