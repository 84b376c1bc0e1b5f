// A thread for `memory.test.ts`. It sends the costliest bodies that API Gateway would let through to the real handlers.
import { parentPort } from 'node:worker_threads';
import { Club } from '#test/simulation/stories/club.js';
import { config, ROOT_KEY } from '#test/simulation/world/ports.js';
import { World } from '#test/simulation/world/world.js';

const JSON_BYTES = 256 * 1024;
const FILE_BYTES = 4_000_000;

/** As many of these as fit. */
const filled = (bytes: number, unit: string, before = '', after = '') =>
  before + unit.repeat((bytes - before.length - after.length) / unit.length) + after;
const keys = (count: number) => Array.from({ length: count }, (_, i) => `"${i.toString(36)}":0`).join();
const HEADER = 'email,total,count,first due,every\n';

const REQUESTS = {
  'a body of 4 MB': ['/payments', () => filled(FILE_BYTES, '[')],
  'the deepest nesting': ['/payments', () => '['.repeat(JSON_BYTES / 2) + ']'.repeat(JSON_BYTES / 2)],
  'unknown fields': ['/payments', () => `{${keys(30_000)}}`],
  'metadata keys': ['/payments', () => `{"metadata":{${keys(30_000)}}}`],
  'empty reporting lines': ['/payments', () => filled(JSON_BYTES, '{},', '{"reporting":{"players":[', '{}]}}')],
  'empty instalments': ['/plans', () => filled(JSON_BYTES, '{},', '{"instalments":[', '{}]}')],
  'numbers for plan ids': ['/plans/postpone', () => filled(JSON_BYTES, '0,', '{"planIds":[', '0]}')],
  'empty events': ['/events/batch', () => filled(JSON_BYTES, '{},', '{"events":[', '{}]}')],
  'a file of short rows': ['/imports', () => filled(FILE_BYTES, 'a,1\n', HEADER)],
  'a file of one row': ['/imports', () => filled(FILE_BYTES, 'a,', HEADER)],
  'a file of one title': ['/imports', () => filled(FILE_BYTES, 'a,')],
  'a file with an open quote': ['/imports', () => filled(FILE_BYTES, 'a\n', `${HEADER}"`)],
};

async function sendAll(world: World) {
  const club = new Club(world);
  await club.open();
  for (const [name, [path, bodyOf]] of Object.entries(REQUESTS)) {
    parentPort.postMessage({ name });
    const headers = { authorization: `Bearer ${ROOT_KEY}`, 'idempotency-key': name };
    const reply = await world.http('POST', `${config.publicUrl}/v1/merchants/${club.id}${path}`, headers, bodyOf());
    parentPort.postMessage({ name, status: reply?.statusCode, bytes: reply?.body.length });
  }
}

const world = new World(1);
await world.scheduler.run(sendAll(world));
