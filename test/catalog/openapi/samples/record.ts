// `npm run samples`: records the replies that the API reference shows.
import { writeFileSync } from 'node:fs';
import { World } from '#test/support/world.js';
import { walk } from './walk.js';

const LIST_ITEMS_SHOWN = 1;
const LONG_SECRET = /([#=/~]|^)[\w~.-]{44,}|(?<=^whsec_).+/g;

const world = new World();
await world.start();
const outcomes = await walk(world, 'curl');
await world.sandbox.close();

function shown(key: string, value) {
  if (key === 'data' && Array.isArray(value)) return value.slice(0, LIST_ITEMS_SHOWN);
  if (typeof value !== 'string') return value;
  const text = value
    .replace(world.sandbox.url, 'https://pay.example.com')
    .replace(/http:\/\/127\.0\.0\.1:\d+/, 'https://gateway.example.com');
  return /secret$/i.test(key) ? `${text.slice(0, 6)}XXXX` : text.replace(LONG_SECRET, '$1XXXX');
}

const lines = Object.entries(outcomes)
  .filter(([, { body, refusal }]) => body !== undefined && refusal === undefined)
  .map(([operation, { status, body }]) => `"${operation}": ${JSON.stringify({ status, body }, shown)}`);
writeFileSync('web/reference/replies.json', `{\n${lines.join(',\n')}\n}\n`);
for (const [operation, { refusal, detail }] of Object.entries(outcomes))
  if (refusal) process.stdout.write(`${operation} has no recorded reply. ${refusal}: ${detail}\n`);
