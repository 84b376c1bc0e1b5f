import { expect, it } from 'vitest';
import { cleanEmail } from '#lib/base/core/email.js';
import { update } from '#lib/base/records/store.js';
import { paymentMethodKind } from '#lib/cards/saved/record.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

it.each([
  'pat@example.com;',
  ' pat@example.com, ',
  'pat@example.com.',
  'MAILTO:pat@example.com?subject=Fees',
  'pat@example.com (mom)',
  '"Morgan, Pat" <pat@example.com>;',
  "'pat@example.com'",
  '(pat@example.com)',
  '\u200bpat@exam\u00adple.com\u202c\u00a0',
])('cleans the address %j', (typed) => expect(cleanEmail(typed)).toBe('pat@example.com'));

it("cleans a customer's address, and stops no payment", async () => {
  const club = await world.club();
  const charged = async (email, more = {}) => (await club.charge({ customer: { email }, ...more })).body;
  const first = await charged('\u200bpat@example.com;');
  expect(first).toMatchObject({ status: 'succeeded', customer: { email: 'pat@example.com' } });
  for (const email of ['pat@example..com', "o'neil+u11@exämple.com", 'pat@example.;'])
    expect(await charged(email)).toMatchObject({ status: 'succeeded', customer: { email } });

  await world.advance();
  const { paymentMethodId } = first;
  const listed = async () => (await club.get('/payment-methods?email=pat@example.com;')).data.map(({ id }) => id);
  expect(await listed()).toEqual([paymentMethodId]);
  const asStoredBefore = (card) => ({ state: { ...card, customer: { email: 'pat@example.com;' } } });
  await update(world.ctx, paymentMethodKind, { merchantId: club.id, id: paymentMethodId }, asStoredBefore);
  expect(await listed()).toEqual([paymentMethodId]);
  expect((await charged('pat@example.com;', { source: { paymentMethodId } })).status).toBe('succeeded');
});

it("takes Canada's meaning of a time zone's abbreviation, or names the doubt", async () => {
  const zoneOf = async (timeZone) => {
    const { body } = await world.call('PUT', '/v1/merchants/zones', { name: 'Zones', timeZone });
    return body.timeZone ?? body.detail;
  };
  expect(await zoneOf('AST')).toBe('America/Halifax');
  expect(await zoneOf('nst')).toBe('America/St_Johns');
  expect(await zoneOf('EST')).toBe('America/Toronto');
  expect(await zoneOf('HNP')).toBe('America/Vancouver');
  expect(await zoneOf('UTC')).toBe('UTC');
  expect(await zoneOf('BST')).toContain('several zones');
});

it("refuses a filter given twice, and another list's cursor", async () => {
  const [club, other] = [await world.club(), await world.club()];
  await club.charge();
  await club.charge();
  const refusal = async (asker, path) => (await asker.call('GET', path)).body.errors?.[0].path;
  expect(await refusal(club, '/plans?status=active&status=paused')).toBe('status');
  expect(await refusal(club, '/plans?status=active&status=active')).toBeUndefined();
  const { nextCursor } = await club.get('/payments?limit=1');
  expect(await refusal(club, `/plans?cursor=${nextCursor}`)).toBe('cursor');
  expect(await refusal(other, `/payments?cursor=${nextCursor}`)).toBe('cursor');
  const untagged = Buffer.from(
    Buffer.from(nextCursor, 'base64url')
      .toString()
      .replace(/\n\w+$/, ''),
  );
  for (const cursor of [nextCursor, untagged.toString('base64url')])
    expect((await club.get(`/payments?cursor=${cursor}`)).data).toHaveLength(1);
});

it.each([
  [100_000_000, 'at most 99999999'],
  [1e21, 'at most 99999999'],
  [0, 'above zero'],
  [12.5, 'whole number'],
])('says what is wrong with the amount %d', async (amount, message) => {
  const { body } = await (await world.club()).charge({ amount });
  expect(body.errors).toEqual([{ path: 'amount', message: expect.stringContaining(message) }]);
});

it('warns of a webhook type that no event has', async () => {
  const club = await world.club();
  const types = ['payment.succeded', 'plan.*', 'custom.anything', 'payments.*', 'instalment.paid'];
  const { id, warnings } = await club.post('/webhook-endpoints', { url: `${world.sandbox.url}/nowhere`, types });
  expect(warnings).toMatchObject([
    { path: 'types.0', message: expect.stringContaining('payment.succeeded') },
    { path: 'types.3' },
  ]);
  const change = async (type) => (await club.must('PATCH', `/webhook-endpoints/${id}`, { types: [type] })).warnings;
  expect(await change('plan.cancelled')).toHaveLength(1);
  expect(await change('plan.canceled')).toEqual([]);
});
