// Writes a sample of what this release stores, and of what the API then shows. A sample is never changed once released.
import { existsSync, writeFileSync } from 'node:fs';
import { listen } from '#sandbox/simulators/listen.js';
import { tour } from '#test/support/tour.js';
import { World } from '#test/support/world.js';

const [name] = process.argv.slice(2);
const file = new URL(`fixtures/${name}.json`, import.meta.url);
if (name === undefined || existsSync(file)) throw new Error('Give a name that no sample has yet, such as format-2');

const world = new World();
await world.start();
const refusing = await listen(async () => new Response(null, { status: 500 }));
const { club, key, endpoint } = await tour(world, refusing.url);
// An import keeps its rows only while it runs.
await world.fault('GS', 'outage', 100);
await club.post('/imports', Buffer.from('schedule id\nOLD-SCHEDULE-2\n'));
await world.advance();

const lists = ['payments', 'plans', 'review-items', 'reconciliations', 'card-exports', 'imports', 'consumers'];
const paths = [
  ...lists.map((list) => `/${list}`),
  ...['/events?offset=-25', '/overview', '/search?q=parent', '/payment-methods?email=parent@example.com'],
  `/webhook-endpoints/${endpoint.id}/deliveries`,
];
const replies = {};
for (const path of paths) replies[path] = await club.get(path);
const items = [];
for await (const item of world.sandbox.account.dynamo.scan()) if (!item.pk.includes('demo')) items.push(item);

// The KMS stand-in's key and the API key were made for this sample, and open nothing else.
const head = {
  now: world.sandbox.now(),
  merchantId: club.id,
  apiKey: key.secret,
  kmsKey: world.sandbox.standIns.secret('kms'),
};
const lines = (entries) => entries.map((entry) => JSON.stringify(entry)).join(',\n');
writeFileSync(
  file,
  `{"head": ${JSON.stringify(head)},\n"replies": [\n${lines(Object.entries(replies))}\n],\n"items": [\n${lines(items)}\n]}\n`,
);
await Promise.all([refusing.close(), world.sandbox.close()]);
process.exit(0);
