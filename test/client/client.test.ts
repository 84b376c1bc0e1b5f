import { readFileSync } from 'node:fs';
import { Webhook } from 'standardwebhooks';
import { describe, expect, it } from 'vitest';
import { createClient, DuesError, verifyWebhook } from '#lib/client/index.js';
import { listen } from '#sandbox/simulators/listen.js';
import { clientSource } from '#scripts/client-source.js';
import { CARDS, customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

/** `meddle` gets each request's number, and a function that really sends it. */
async function setUp({ meddle = (_count, send) => send(), ...options } = {}) {
  const club = await world.club();
  const sent = [];
  const dues = createClient({
    url: `${world.sandbox.url}/`,
    apiKey: world.sandbox.apiKey,
    fetch: (url, init) => {
      sent.push({ url, key: init.headers.get('idempotency-key') });
      return meddle(sent.length, () => fetch(url, init));
    },
    ...options,
  });
  const order = async (card = CARDS.approves) => ({
    amount: 5000,
    customer,
    source: { oneTimeToken: await club.oneTimeToken(card) },
  });
  return { club, dues, api: dues.merchant(club.id), sent, order };
}

const loseReply = async (send) => {
  await send();
  throw new TypeError('fetch failed');
};
const failure = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );
const problem = (status, code) => Response.json({ status, code, detail: code }, { status });

async function collect(entries) {
  const all = [];
  for await (const entry of entries) all.push(entry);
  return all;
}

it('is the one generated from the committed OpenAPI document', () => {
  const baseline = JSON.parse(readFileSync('test/catalog/openapi/fixtures/baseline.json', 'utf8'));
  expect(readFileSync('lib/client/api.ts', 'utf8') === clientSource(baseline), 'Run `npm run openapi`').toBe(true);
});

describe('retries', () => {
  it('charges once when replies are lost or garbled, and again for a new call', async () => {
    const garbled = async (send) => new Response((await (await send()).text()).slice(0, 40), { status: 201 });
    const meddle = (count, send) => [loseReply, garbled][count - 1]?.(send) ?? send();
    const { club, api, sent, order } = await setUp({ meddle });
    const payment = await api.createPayment(await order());
    expect(payment.status).toBe('succeeded');
    expect(sent.map(({ key }) => key)).toEqual(Array(3).fill(sent[0].key));
    expect(await club.captured()).toEqual([5000]);

    await api.createRefund(payment.id, { amount: 100 });
    await api.createRefund(payment.id, { amount: 100 });
    expect(await club.captured('refund')).toEqual([100, 100]);
  });

  it('throws a decline with its payment, and does not try again', async () => {
    const { api, sent, order } = await setUp();
    const error = await failure(api.createPayment(await order(CARDS.noFunds)));
    expect(error).toBeInstanceOf(DuesError);
    expect(error).toMatchObject({ status: 402, code: 'payment_declined', outcomeUnknown: false });
    expect(error.payment.decline.code).toBe('insufficient_funds');
    expect(sent).toHaveLength(1);
  });

  it('takes a 503 that holds a failed payment as final', async () => {
    const { club, api, sent, order } = await setUp();
    const request = await order();
    world.intercept = (services) => ({ ...services, transport: async () => ({ kind: 'not_sent' }) });
    const error = await failure(api.createPayment(request));
    expect(error).toMatchObject({ status: 503, payment: { status: 'failed' }, outcomeUnknown: false });
    expect(sent).toHaveLength(1);
    expect(await club.ledger()).toEqual([]);
  });

  it.each([
    ['a 429 from API Gateway', () => Response.json({ message: 'Too Many Requests' }, { status: 429 })],
    ['a 503 that sent nothing', () => problem(503, 'busy')],
    ['a 500', () => problem(500, 'internal_error')],
    ["a proxy's page", () => new Response('<h1>Bad gateway</h1>', { status: 502 })],
  ])('tries again after %s', async (_name, reply) => {
    const { club, api, order } = await setUp({ meddle: (count, send) => (count === 1 ? reply() : send()) });
    await api.createPayment(await order());
    expect(await club.captured()).toEqual([5000]);
  });

  it('says that the outcome is unknown even when the last try was turned away, and gives the key', async () => {
    const meddle = (count, send) => (count === 1 ? loseReply(send) : count === 2 ? problem(503, 'busy') : send());
    const { club, api, order } = await setUp({ meddle, maxRetries: 1 });
    const request = await order();
    const { outcomeUnknown, idempotencyKey } = await failure(api.createPayment(request));
    expect(outcomeUnknown).toBe(true);
    expect(await api.createPayment(request, { idempotencyKey })).toMatchObject({ status: 'succeeded' });
    expect(await club.captured()).toEqual([5000]);
  });

  it('gives up on a server that never answers, and stops when aborted', async () => {
    const server = await listen(() => new Promise(() => undefined));
    const dues = createClient({ url: server.url, apiKey: 'key', maxRetries: 0 });
    const timedOut = await failure(dues.listKeys({}, { timeoutMs: 20 }));
    const aborted = await failure(dues.listKeys({}, { signal: AbortSignal.abort(), maxRetries: 5 }));
    await server.close();
    expect(timedOut).toMatchObject({ code: 'connection_failed', outcomeUnknown: false });
    expect(aborted.name).toBe('AbortError');
  });
});

it('names the bad field, and refuses an id that would reach another route', async () => {
  const { api, sent } = await setUp();
  const error = await failure(api.createCheckout({ amount: 12.5, customer, returnUrl: 'http://localhost/done' }));
  expect(error.problem.errors).toMatchObject([{ path: 'amount' }]);
  for (const id of ['', '..', undefined]) expect(() => api.getPayment(id)).toThrow('id must be an id');
  expect(await failure(api.getPayment('../checkouts'))).toMatchObject({ status: 404 });
  expect(sent).toHaveLength(2);
  expect(() => createClient({ url: world.sandbox.url })).toThrow('apiKey');
  expect(() => createClient({ url: 'localhost:4010', apiKey: 'key' })).toThrow('url');
});

it('gives one page when awaited, and every entry when looped over', async () => {
  const { api, order } = await setUp();
  const ids = [];
  for (let i = 0; i < 5; i += 1) ids.push((await api.createPayment(await order())).id);
  expect((await api.listPayments({ limit: 2, status: undefined })).data).toHaveLength(2);
  expect((await collect(api.listPayments({ limit: 2 }))).map(({ id }) => id).sort()).toEqual(ids.sort());
});

it('reads the feed to its end over several pages, and follows it past the end', async () => {
  const { club, api } = await setUp();
  const events = Array.from({ length: 100 }, (_, n) => ({ type: 'custom.drill', data: { n } }));
  for (let i = 0; i < 6; i += 1) await api.appendEventBatch({ events });
  const expected = await club.events();
  expect(await collect(api.events())).toEqual(expected);

  const feed = api.events({ offset: expected.length - 1, follow: true });
  expect((await feed.next()).value).toEqual(expected.at(-1));
  const next = feed.next();
  await api.appendEvent({ type: 'custom.late', data: {} });
  expect((await next).value).toMatchObject({ type: 'custom.late', offset: expected.length });
  await feed.return();
});

it('verifies a real webhook, and refuses an altered, foreign or old one', async () => {
  const { api, order } = await setUp();
  const received = [];
  const server = await listen(async (request) => {
    received.push({ body: Buffer.from(await request.arrayBuffer()), headers: request.headers });
    return new Response('');
  });
  const { secret } = await api.createWebhookEndpoint({ url: server.url, types: ['payment.succeeded'] });
  const payment = await api.createPayment(await order());
  await world.advance();
  await server.close();

  const [{ body, headers }] = received;
  const shouted = Object.fromEntries([...headers].map(([name, value]) => [name.toUpperCase(), value]));
  expect(verifyWebhook({ body, headers, secret })).toMatchObject({
    type: 'payment.succeeded',
    data: { id: payment.id },
  });
  expect(verifyWebhook({ body: body.toString(), headers: shouted, secret }).objectId).toBe(payment.id);

  const old = {
    'webhook-id': 'old',
    'webhook-timestamp': '1000',
    'webhook-signature': new Webhook(secret).sign('old', new Date(1_000_000), body),
  };
  const forgeries = [
    { body: body.toString().replace('5000', '1'), headers, secret },
    { body, headers, secret: `whsec_${Buffer.alloc(32, 1).toString('base64')}` },
    { body, headers: old, secret },
    { body, headers: {}, secret },
  ];
  for (const forgery of forgeries) {
    expect(() => verifyWebhook(forgery)).toThrow(expect.objectContaining({ code: 'invalid_signature' }));
  }
  expect(() => verifyWebhook({ body: JSON.parse(body), headers, secret })).toThrow('not parsed JSON');
});
