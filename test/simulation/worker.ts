import { parentPort } from 'node:worker_threads';
import { simulate } from './simulate.js';
import { simulateOffline } from './stories/offline.js';
import { simulateRestore } from './stories/restore.js';

parentPort.on('message', async ({ seed, traced, bug, restores, offline }) => {
  globalThis.plantedBug = bug;
  const trace = [];
  const story = restores ? simulateRestore : offline ? simulateOffline : simulate;
  const result = await story(seed, traced ? (line) => trace.push(line) : undefined);
  parentPort.postMessage({ ...result, trace });
});
