import { join } from 'node:path';
import { bundlesDirectory } from '#infra/bundles.js';
import { ROOT } from './bundle.js';

/**
 * Call before a synth. Building the functions takes longer than most test files do, and an app whose own output is
 * removed would take them with it. Built here, they last for all the files of one worker.
 */
export function keepFunctionBundles() {
  bundlesDirectory(join(ROOT, '.cache', `worker-${process.env.VITEST_POOL_ID}`));
}
