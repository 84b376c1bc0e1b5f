import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, it, onTestFinished } from 'vitest';
import { bundle } from '#test/support/bundle.js';

/** A quarter of a function's memory, which here holds the code of all of them too. */
const HEAP_MB = 128;
const REPLY_BYTES_MAX = 10_000;

it(`refuses the costliest oversized requests in short, within a heap of ${HEAP_MB} MB`, async () => {
  const { file, remove } = await bundle('test/e2e/limits/oversized.ts', { packages: 'external' });
  onTestFinished(remove);
  const worker = new Worker(file, { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: HEAP_MB } });
  const replies = new Map();
  worker.on('message', (reply) => replies.set(reply.name, reply));
  await once(worker, 'exit').catch((cause) => {
    throw new Error(`The thread died at ${[...replies.keys()].at(-1)}`, { cause });
  });
  const isShortRefusal = ({ status, bytes }) => [400, 413, 422].includes(status) && bytes < REPLY_BYTES_MAX;
  expect([...replies.values()].filter((reply) => !isShortRefusal(reply))).toEqual([]);
  expect(replies.size).toBeGreaterThan(10);
});
