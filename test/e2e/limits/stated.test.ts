// The figures of docs/integrating/limits.md, spelled out: each is taken at its limit and refused one past it.
import { expect, it } from 'vitest';
import { newPlan } from '#test/plans/support.js';
import { customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const text = (length: number) => 'a'.repeat(length);
const many = (count: number, make) => Array.from({ length: count }, (_, i) => make(i));
const nested = (levels: number) => (levels === 0 ? 1 : { a: nested(levels - 1) });
const RETURN_URL = 'https://club.example/';

const checkOut = (club, body, options?) =>
  club.call('POST', '/checkouts', { amount: 5000, customer, returnUrl: RETURN_URL, ...body }, options);
const append = (club, data) => club.call('POST', '/events', { type: 'custom.noted', data });
const split = { terminalId: 'LEAGUE01', group: 'LEAGUE', amount: 1, message: 'Levy' };

const LIMITS = {
  'bytes of JSON': [256 * 1024, (club, n) => club.call('PUT', '', Buffer.from('{"name":"Club"}'.padEnd(n)))],
  'levels of nesting': [16, (club, n) => append(club, nested(n - 1))],
  'bytes of a notification': [
    160 * 1024,
    (club, n) => fetch(club.merchant.notificationUrl, { method: 'POST', body: text(n) }),
  ],
  'characters of an Idempotency-Key': [255, (club, n) => checkOut(club, {}, { idempotencyKey: text(n) })],
  'objects in a page': [100, (club, n) => club.call('GET', `/payments?limit=${n}`)],
  'events in a page': [1_000, (club, n) => club.call('GET', `/events?limit=${n}`)],
  'characters of a merchant id': [64, (_club, n) => world.call('PUT', `/v1/merchants/${text(n)}`, { name: 'Club' })],
  'characters of an email': [254, (club, n) => checkOut(club, { customer: { email: `${text(n - 5)}@a.ca` } })],
  'characters of a name': [200, (club, n) => checkOut(club, { customer: { ...customer, name: text(n) } })],
  "characters of a customer's id": [100, (club, n) => checkOut(club, { customer: { ...customer, id: text(n) } })],
  'characters of an orderId': [200, (club, n) => checkOut(club, { orderId: text(n) })],
  'characters of a description': [1_000, (club, n) => checkOut(club, { description: text(n) })],
  'characters of a reason': [
    200,
    async (club, n) => club.call('POST', `/payments/${(await club.charge()).body.id}/refunds`, { reason: text(n) }),
  ],
  'characters of a returnUrl': [2_000, (club, n) => checkOut(club, { returnUrl: RETURN_URL.padEnd(n, 'a') })],
  'metadata keys': [20, (club, n) => checkOut(club, { metadata: Object.fromEntries(many(n, (i) => [`k${i}`, 'x'])) })],
  'characters of a metadata key': [40, (club, n) => checkOut(club, { metadata: { [text(n)]: 'x' } })],
  'characters of a metadata value': [500, (club, n) => checkOut(club, { metadata: { k: text(n) } })],
  'reporting lines': [
    20,
    (club, n) => checkOut(club, { reporting: { players: many(n, () => ({ description: 'a', amount: 1 })) } }),
  ],
  splits: [9, (club, n) => checkOut(club, { reporting: { splits: many(n, () => split) } })],
  'plans postponed': [
    100,
    async (club, n) => {
      const { id } = await newPlan(club, [300], { card: null });
      const planIds = many(n, (i) => id.slice(0, -3) + String(i).padStart(3, '0'));
      return club.call('POST', '/plans/postpone', { planIds, days: 1 });
    },
  ],
  'custom events in a call': [
    100,
    (club, n) => club.call('POST', '/events/batch', { events: many(n, () => ({ type: 'custom.noted', data: {} })) }),
  ],
  'bytes of a custom event': [32_000, (club, n) => append(club, { a: text(n - '{"a":""}'.length) })],
};

it.each(Object.entries(LIMITS).map(([what, [limit, ask]]) => [limit, what, ask]))(
  'takes %i %s, and no more',
  async (limit, _what, ask) => {
    const club = await world.club();
    expect([413, 422]).toContain((await ask(club, limit + 1)).status);
    const taken = await ask(club, limit);
    expect(taken.status, taken.body.detail).toBeLessThan(300);
  },
);

it('takes 20 webhook endpoints for a merchant, and no more', async () => {
  const club = await world.club();
  const add = () => club.call('POST', '/webhook-endpoints', { url: `${world.sandbox.url}/hook`, types: ['custom.*'] });
  for (let made = 0; made < 20; made += 1) expect((await add()).status).toBe(201);
  expect((await add()).status).toBe(409);
});

it('takes 10 attempts on a payment besides its refunds, and no more', async () => {
  const club = await world.club();
  const { id } = (await club.charge({ capture: 'manual' })).body;
  await world.fault('Completion', 'bad_credentials', 100);
  const capture = () => club.call('POST', `/payments/${id}/capture`, {});
  for (let made = 1; made < 10; made += 1) await capture();
  expect((await capture()).body.code).toBe('too_many_attempts');
  expect((await club.get(`/payments/${id}`)).attempts).toHaveLength(10);
});
