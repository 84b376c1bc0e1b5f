import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openApiDocument } from '#lib/catalog/openapi/document.js';
import { checkReply } from '#test/support/contract.js';
import { useWorld } from '#test/support/world.js';
import { Reference } from '../../../../web/reference/document.js';
import { TOKEN_CURL } from '../../../../web/reference/requests.js';
import { REFUSALS } from './scene.js';
import { runInShell, walk } from './walk.js';

const world = useWorld();

it.each(['curl', 'client'])(
  'runs every %s sample of the reference as it is shown',
  { timeout: 240_000 },
  async (way) => {
    const refused = Object.entries(await walk(world, way)).filter(([, { refusal }]) => refusal);
    expect(Object.fromEntries(refused.map(([operation, { refusal }]) => [operation, refusal]))).toEqual(REFUSALS);
  },
);

it('shows how to make a token that pays', async () => {
  const club = await world.club();
  const { url, apiKey } = world.sandbox;
  const { body } = await runInShell(TOKEN_CURL, { DUES_URL: url, DUES_API_KEY: apiKey, DUES_MERCHANT: club.id });
  await club.charge({ source: { oneTimeToken: body.oneTimeToken } });
  expect(await club.captured()).toEqual([5000]);
});

it('shows a reply of today’s shape for each sample that has one. Run npm run samples if not', () => {
  const replies = JSON.parse(readFileSync('web/reference/replies.json', 'utf8'));
  const headers = new Headers({ 'content-type': 'application/json' });
  for (const { operationId, method, path, responses } of new Reference(openApiDocument('/')).entries) {
    const isJson = ['200', '201', '202'].some((status) => responses[status]?.content?.['application/json']);
    if (method === 'event' || !isJson || operationId in REFUSALS) continue;
    expect(replies, operationId).toHaveProperty(operationId);
    checkReply(method.toUpperCase(), path, { ...replies[operationId], headers });
  }
});
