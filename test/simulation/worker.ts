import { parentPort } from 'node:worker_threads';
import { simulate } from './simulate.js';

parentPort.on('message', async ({ seed, traced, bug }) => {
  globalThis.plantedBug = bug;
  const trace = [];
  const result = await simulate(seed, traced ? (line) => trace.push(line) : undefined);
  parentPort.postMessage({ ...result, trace });
});
