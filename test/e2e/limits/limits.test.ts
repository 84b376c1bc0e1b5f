import { describe, expect, it } from 'vitest';
import { AMOUNT_MAX } from '#lib/base/core/fields.js';
import { REFUNDS_MAX } from '#lib/payments/rules.js';
import { customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const lines = (count, description) => Array(count).fill({ description, amount: 1 });
const metadata = (keys, value = 'x') => Object.fromEntries(Array.from({ length: keys }, (_, i) => [`k${i}`, value]));

describe('one past a limit', () => {
  it.each([
    ['amount', { amount: AMOUNT_MAX + 1 }],
    ['amount', { amount: 0 }],
    ['amount', { amount: 12.5 }],
    ['customer.email', { customer: { email: `${'a'.repeat(250)}@a.ca` } }],
    ['customer.email', { customer: { email: `a@${'a.'.repeat(100_000)} ` } }],
    ['customer.name', { customer: { ...customer, name: 'a'.repeat(201) } }],
    ['description', { description: 'a'.repeat(1_001) }],
    ['orderId', { orderId: 'a'.repeat(201) }],
    ['metadata', { metadata: metadata(21) }],
    ['metadata', { metadata: metadata(11, '€'.repeat(500)) }],
    ['metadata.k0', { metadata: metadata(1, 'a'.repeat(501)) }],
    ['reporting.players', { reporting: { players: lines(21, 'a') } }],
    ['reporting', { reporting: { players: lines(20, '€'.repeat(200)) } }],
  ])('of %s is refused by name, with nothing stored or sent', async (path, body) => {
    const club = await world.club();
    const { status, body: problem } = await club.charge(body);
    expect([status, problem.errors[0].path]).toEqual([422, path]);
    expect([(await club.get('/payments')).data, await club.ledger()]).toEqual([[], []]);
  });

  it('of refunds is refused, after as many as the limit with the longest reasons', async () => {
    const club = await world.club();
    const { id } = (await club.charge()).body;
    const refund = () => club.call('POST', `/payments/${id}/refunds`, { amount: 1, reason: 'é'.repeat(200) });
    for (let i = 0; i < REFUNDS_MAX; i += 1) {
      expect((await refund()).status).toBe(201);
      await world.advance();
    }
    expect((await refund()).body.code).toBe('too_many_attempts');
    expect(await club.captured('refund')).toHaveLength(REFUNDS_MAX);
  });
});

it('keeps a payment with every field at its largest within its item, by refusing a refund before sending it', async () => {
  const club = await world.club();
  // JSON spends six bytes on each of these.
  const wide = (length) => '\u0001'.repeat(length);
  const largest = {
    customer: { email: `${'€'.repeat(240)}@a.ca`, name: wide(200), id: wide(100) },
    orderId: wide(200),
    description: wide(1_000),
    metadata: metadata(20, wide(131)),
    reporting: { players: lines(6, wide(200)) },
  };
  const checkout = await club.post('/checkouts', {
    ...largest,
    amount: 5000,
    returnUrl: `https://platform.example/${'a'.repeat(1_970)}`,
  });
  const { paymentId } = await club.payCheckout(checkout);
  const splits = Array(6).fill({ terminalId: 'LEAGUE01', group: 'LEAGUE', amount: 1, message: wide(200) });
  await world.fault('Refund', 'lose_request', 1e6);
  const refunds = [];
  for (;;) {
    await world.advance();
    const { body } = await club.call('POST', `/payments/${paymentId}/refunds`, {
      amount: 10,
      reason: wide(200),
      reporting: { splits },
    });
    if (body.code === 'object_too_large') break;
    refunds.push(body.id);
  }
  for (const refundId of refunds) {
    await club.post(`/payments/${paymentId}/resolve`, { refundId, outcome: 'failed', note: wide(300) });
    await world.advance();
  }
  expect(refunds.length).toBeGreaterThan(3);
  expect((await club.eventTypes(paymentId)).filter((type) => type === 'refund.failed')).toHaveLength(refunds.length);
});
