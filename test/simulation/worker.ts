import { parentPort } from 'node:worker_threads';
import { simulate } from './simulate.js';
import { simulateRestore } from './stories/restore.js';

parentPort.on('message', async ({ seed, traced, bug, restores }) => {
  globalThis.plantedBug = bug;
  const trace = [];
  const result = await (restores ? simulateRestore : simulate)(seed, traced ? (line) => trace.push(line) : undefined);
  parentPort.postMessage({ ...result, trace });
});
