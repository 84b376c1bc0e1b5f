import { describe, expect, it } from 'vitest';
import { unpacked } from '#lib/base/records/packing.js';
import { customer } from '#test/support/club.js';
import { dieAfter, dieBefore } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

describe('a spent token', () => {
  it('keeps the order from being paid again when a doubled request had in fact charged', async () => {
    world.sandbox.sportspay.readings.resendChecksFirst = 'token';
    const club = await world.club();
    await world.fault('Sale', 'duplicate');
    expect((await club.charge({ orderId: 'order' })).status).toBe(402);
    expect((await club.charge({ orderId: 'order' })).body.code).toBe('order_in_progress');
    await world.advance({ minutes: 3 });
    expect((await club.charge({ orderId: 'order' })).body.code).toBe('order_already_paid');
    expect(await club.captured()).toEqual([5000]);
  });

  it('keeps the order for as long as the gateway cannot be asked', async () => {
    world.sandbox.sportspay.readings.resendChecksFirst = 'token';
    const club = await world.club();
    await world.fault('Sale', 'duplicate');
    await world.fault('Query', 'outage', 1e6);
    await club.charge({ orderId: 'order' });
    await world.advance({ hours: 2 });
    expect((await club.charge({ orderId: 'order' })).body.code).toBe('order_in_progress');
    expect(await club.captured()).toEqual([5000]);
  });

  it('frees the order once a look-up has found no charge', async () => {
    const club = await world.club();
    const source = { oneTimeToken: await club.oneTimeToken() };
    await world.advance({ minutes: 11 });
    expect((await club.charge({ orderId: 'order', source })).body.payment.decline.code).toBe('invalid_token');
    await world.advance({ minutes: 3 });
    expect((await club.charge({ orderId: 'order' })).status).toBe(201);
  });
});

describe('the review item of an unknown payment', () => {
  async function unknownPayment(fault: string) {
    const club = await world.club();
    await world.fault('Sale', fault);
    await world.fault('Query', 'outage', 10_000);
    await club.charge();
    return club;
  }

  it('is closed although its opener died before marking the payment', async () => {
    const club = await unknownPayment('lose_reply');
    world.intercept = dieAfter('put', ({ pk }) => pk.startsWith('review-item#') && !world.sandbox.faults.clear());
    await world.advance({ minutes: 90 });
    expect(world.takeErrors()).toHaveLength(1);
    expect((await club.get('/review-items')).data).toMatchObject([{ type: 'payment_unknown', status: 'resolved' }]);
  });

  it('is closed although the function died as it recorded the failure', async () => {
    const club = await unknownPayment('lose_request');
    await world.advance({ minutes: 70 });
    world.sandbox.faults.clear();
    world.intercept = dieAfter('put', ({ outbox }) => outbox?.includes('payment.failed'));
    await world.advance({ hours: 2 });
    expect(world.takeErrors()).toHaveLength(1);
    expect((await club.get('/review-items')).data).toMatchObject([{ type: 'payment_unknown', status: 'resolved' }]);
  });
});

it('does not credit a lost capture with the one that was made in its place', async () => {
  const club = await world.club();
  const { id } = (await club.charge({ capture: 'manual' })).body;
  await world.fault('Completion', 'lose_request');
  await club.post(`/payments/${id}/capture`, {});
  await world.advance({ minutes: 30 });
  await club.post(`/payments/${id}/capture`, { amount: 3000 });
  await world.advance({ hours: 25 });
  const { amount, attempts } = await club.get(`/payments/${id}`);
  expect([amount, attempts.map(({ status }) => status)]).toEqual([3000, ['succeeded', 'failed', 'succeeded']]);
  expect([await club.captured(), await club.openReviews()]).toEqual([[3000], []]);
});

it('does not refund a charge that a doubled void has undone', async () => {
  const club = await world.club();
  const { id } = (await club.charge()).body;
  await world.fault('Void', 'duplicate');
  expect((await club.call('POST', `/payments/${id}/void`)).status).toBe(402);
  expect((await club.call('POST', `/payments/${id}/refunds`, {})).status).toBe(409);
  await world.advance({ minutes: 3 });
  expect([(await club.get(`/payments/${id}`)).status, await club.captured('refund')]).toEqual(['voided', []]);
});

describe("a payment's new card", () => {
  const cardsOf = async (club) => (await club.get(`/payment-methods?email=${customer.email}`)).data;

  it.each([dieBefore, dieAfter])('is saved once although the publisher dies at that write', async (die) => {
    const club = await world.club();
    const crash = die('put', (item) => item.pk.startsWith('payment-method#'));
    world.intercept = (services, name) => (name === 'publisher' ? crash(services) : services);
    const { body: payment } = await club.charge();
    expect(await club.events()).toEqual([]);
    expect(world.takeErrors()).not.toEqual([]);
    await world.advance({ minutes: 2 });
    expect(await club.eventTypes(payment.id)).toEqual(['payment.succeeded']);
    expect(await cardsOf(club)).toMatchObject([{ id: payment.paymentMethodId, status: 'active' }]);
  });

  it('stays deleted when the payment is published after that', async () => {
    const club = await world.club();
    world.intercept = (services) => ({ ...services, queues: { send: async () => undefined } });
    const { body: payment } = await club.charge();
    world.intercept = undefined;
    const { table } = world.ctx;
    const pk = `payment#${club.id}#${payment.id}`;
    await club.must('DELETE', `/payment-methods/${payment.paymentMethodId}`);
    expect(unpacked(await table.get({ pk, sk: '-' })).outbox).toContain('payment.succeeded');
    await world.advance({ minutes: 2 });
    expect(await club.eventTypes(payment.id)).toEqual(['payment.succeeded']);
    expect((await club.get(`/payment-methods/${payment.paymentMethodId}`)).status).toBe('deleted');
  });
});
