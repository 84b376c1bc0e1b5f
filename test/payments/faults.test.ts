import { describe, expect, it } from 'vitest';
import { dieAfter } from '../support/failures.js';
import { useWorld } from '../support/world.js';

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
