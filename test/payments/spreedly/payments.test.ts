import { describe, expect, it } from 'vitest';
import { CARDS, customer } from '#test/support/club.js';
import { dieAfter, dieBefore, unreachable } from '#test/support/failures.js';
import {
  BOTH_READINGS,
  impatient,
  isPurchase,
  pay,
  spreedlyClub,
  tokensOf,
  vaultOf,
  watchCalls,
} from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const statusOf = async (club, { id }) => (await club.get(`/payments/${id}`)).status;

describe.each(BOTH_READINGS)('under %s reading of each open question', (_name, readings) => {
  const newClub = (settings?) => {
    world.sandbox.spreedly.readings = { ...readings };
    return spreedlyClub(world, settings);
  };

  it('charges with one call, and keeps the card for charges by the merchant', async () => {
    const club = await newClub();
    const calls = watchCalls(club);
    const { status, body: payment } = await pay(club, { card: '5555555555554444' });
    expect([status, payment.provider, payment.card.brand, payment.card.last4]).toEqual([
      201,
      'spreedly',
      'mastercard',
      '4444',
    ]);
    await world.advance({ days: 2 });
    expect((await pay(club, { source: { paymentMethodId: payment.paymentMethodId }, amount: 700 })).status).toBe(201);

    expect(calls.map(({ action, caller }) => `${caller} ${action}`)).toEqual(['charger purchase', 'charger purchase']);
    expect(calls.map(({ body }) => body.transaction)).toMatchObject([
      {
        order_id: payment.attempts[0].reference,
        stored_credential_initiator: 'cardholder',
        stored_credential_reason_type: 'unscheduled',
      },
      { stored_credential_initiator: 'merchant', stored_credential_reason_type: 'unscheduled' },
    ]);
    expect(await club.captured()).toEqual([5000, 700]);
    expect(await club.eventTypes(payment.id)).toEqual(['payment.processing', 'payment.succeeded']);
  });

  it.each([
    [CARDS.noFunds, 'insufficient_funds', 'soft'],
    [CARDS.expired, 'expired_card', 'hard'],
    ['4012888888881881', 'declined', 'unspecified'],
  ])('answers 402 for %s, and keeps no card', async (card, code, kind) => {
    const club = await newClub();
    const { status, body } = await pay(club, { card });
    expect([status, body.payment]).toMatchObject([
      402,
      { status: 'declined', paymentMethodId: null, decline: { code, kind } },
    ]);
    expect(vaultOf(club)).toMatchObject([{ storageState: 'cached' }]);
  });

  it('authorizes, captures part, and refunds no more than that, each under its own order id', async () => {
    const club = await newClub();
    const calls = watchCalls(club);
    const { id, status } = (await pay(club, { capture: 'manual' })).body;
    expect(status).toBe('authorized');
    expect(await club.post(`/payments/${id}/capture`, { amount: 3000 })).toMatchObject({
      status: 'succeeded',
      amount: 3000,
    });
    const refund = () => club.call('POST', `/payments/${id}/refunds`, { amount: 1000 });
    const replies = await Promise.all([refund(), refund(), refund(), refund(), refund()]);
    expect(replies.map((reply) => reply.status).sort()).toEqual([201, 201, 201, 422, 422]);
    expect([await club.captured(), await club.captured('refund')]).toEqual([[3000], [1000, 1000, 1000]]);
    expect(new Set(calls.map(({ body }) => body.transaction.order_id)).size).toBe(5);
  });

  it.each(['manual', 'automatic'])('voids a payment whose capture is %s', async (capture) => {
    const club = await newClub();
    const { id } = (await pay(club, { capture })).body;
    expect((await club.post(`/payments/${id}/void`)).status).toBe('voided');
    expect(await club.ledger()).toMatchObject([{ status: 'voided' }]);
  });

  it.each([
    ['lose_reply', 'succeeded', [5000]],
    ['garbled_reply', 'succeeded', [5000]],
    ['lose_request', 'failed', []],
    ['rate_limit', 'failed', []],
  ])('after %s, looks the purchase up and never sends it again', async (fault, outcome, captured) => {
    const club = await newClub();
    const calls = watchCalls(club);
    await world.fault('Purchase', fault);
    const { status, body: payment } = await pay(club, { orderId: 'o' });
    expect([status, payment.status]).toEqual([202, 'unknown']);
    expect((await pay(club, { orderId: 'o' })).body.code).toBe('order_in_progress');
    await world.advance({ minutes: 10 });
    expect(await statusOf(club, payment)).not.toBe('failed');
    await world.advance({ minutes: 20 });
    const { status: final, paymentMethodId } = await club.get(`/payments/${payment.id}`);
    expect([final, paymentMethodId !== null]).toEqual([outcome, outcome === 'succeeded']);
    expect([await club.captured(), calls.filter(isPurchase).length]).toEqual([captured, 1]);
  });

  it.each([
    ['Capture', 'capture', 'succeeded'],
    ['Void', 'void', 'voided'],
  ])('finds a %s whose reply was lost', async (message, action, outcome) => {
    const club = await newClub();
    const payment = (await pay(club, { capture: 'manual' })).body;
    await world.fault(message, 'lose_reply');
    expect((await club.call('POST', `/payments/${payment.id}/${action}`)).status).toBe(202);
    await world.advance({ minutes: 5 });
    expect(await statusOf(club, payment)).toBe(outcome);
  });

  it('holds a lost refund against the balance, and finds it beyond the first page of a busy gateway', async () => {
    const club = await newClub();
    const { id, paymentMethodId } = (await pay(club)).body;
    await world.fault('Credit', 'lose_reply');
    expect((await club.call('POST', `/payments/${id}/refunds`, {})).status).toBe(202);
    expect((await club.call('POST', `/payments/${id}/refunds`, { amount: 1 })).body.code).toBe('refund_too_large');
    await Promise.all(Array.from({ length: 25 }, () => pay(club, { source: { paymentMethodId }, amount: 100 })));
    await world.advance({ minutes: 5 });
    expect((await club.get(`/payments/${id}`)).refundedAmount).toBe(5000);
    expect(await club.captured('refund')).toEqual([5000]);
  });
});

describe('the worker', () => {
  it('lets the API answer 202 while the gateway is slow, and the repeat 201', async () => {
    const club = await spreedlyClub(world);
    let release;
    const held = new Promise((resolve) => (release = resolve));
    world.intercept = impatient((services) => ({
      ...services,
      transport: (request) => held.then(() => services.transport(request)),
    }));
    const source = { spreedlyToken: (await tokensOf(club)).spreedlyToken };
    const first = await pay(club, { source }, { idempotencyKey: 'k' });
    expect([first.status, first.body.status]).toEqual([202, 'processing']);
    expect((await pay(club, { source }, { idempotencyKey: 'k' })).status).toBe(202);
    release();
    await world.advance();
    expect((await pay(club, { source }, { idempotencyKey: 'k' })).status).toBe(201);
    expect(await club.captured()).toEqual([5000]);
  });

  it.each(['spreedlyToken', 'googlePay'])('charges %s once when every wake message comes three times', async (kind) => {
    const club = await spreedlyClub(world);
    world.intercept = (services) => ({
      ...services,
      queues: { send: (lane, bodies, delay) => services.queues.send(lane, [...bodies, ...bodies, ...bodies], delay) },
    });
    const { id } = (await pay(club, { source: { [kind]: (await tokensOf(club))[kind] } })).body;
    await club.post(`/payments/${id}/refunds`, { amount: 100 });
    await world.advance({ minutes: 10 });
    expect([await club.captured(), await club.captured('refund')]).toEqual([[5000], [100]]);
    expect(await club.eventTypes(id)).toEqual([
      'payment.processing',
      'payment.succeeded',
      'refund.processing',
      'refund.succeeded',
    ]);
  });

  it('is found by the sweep when its wake message is lost', async () => {
    const club = await spreedlyClub(world);
    world.intercept = impatient((services, name) =>
      name === 'api' ? { ...services, queues: { send: async () => {} } } : services,
    );
    const { status, body } = await pay(club);
    await world.advance({ minutes: 3 });
    expect([status, await statusOf(club, body), await club.captured()]).toEqual([202, 'succeeded', [5000]]);
  });

  const marksSent = (item) => item.pk.startsWith('payment#') && item.state.includes('"sent"');
  it.each([
    ['before it marks the charge as sent', () => dieBefore('put', marksSent), 'succeeded', [5000]],
    ['after it marks the charge as sent', () => dieAfter('put', marksSent), 'failed', []],
    ['just before the call', () => dieBefore('transport', isPurchase), 'failed', []],
    ['just after the call', () => dieAfter('transport', isPurchase), 'succeeded', [5000]],
  ])('killed %s, ends as the books do', async (_when, kill, outcome, captured) => {
    const club = await spreedlyClub(world);
    world.intercept = impatient(kill());
    const { status, body } = await pay(club, { source: { applePay: (await tokensOf(club)).applePay } });
    await world.advance({ minutes: 40 });
    expect([status, await statusOf(club, body), await club.captured()]).toEqual([202, outcome, captured]);
    expect(world.takeErrors()).toHaveLength(1);
  });

  it('does not charge a card that was deleted while the charge was queued', async () => {
    const club = await spreedlyClub(world);
    const { paymentMethodId } = (await pay(club)).body;
    world.intercept = impatient((services, name) =>
      name === 'api' ? { ...services, queues: { send: async () => {} } } : services,
    );
    const { body } = await pay(club, { source: { paymentMethodId } });
    await club.must('DELETE', `/payment-methods/${paymentMethodId}`);
    await world.advance({ minutes: 3 });
    expect((await club.get(`/payments/${body.id}`)).decline.code).toBe('card_removed');
    expect(await club.captured()).toEqual([5000]);
  });
});

describe('an outcome that stays open', () => {
  it('goes to a person when the gateway timed out, and is never called failed', async () => {
    const club = await spreedlyClub(world);
    await world.fault('Purchase', 'hidden_success');
    const { body } = await pay(club);
    await world.advance({ hours: 2 });
    expect(await statusOf(club, body)).toBe('unknown');
    expect(await club.openReviews()).toMatchObject([{ type: 'payment_unknown', objectId: body.id }]);
    await club.post(`/payments/${body.id}/resolve`, { outcome: 'succeeded', note: 'Seen at the gateway' });
    expect([await statusOf(club, body), await club.openReviews()]).toEqual(['succeeded', []]);
  });

  it('is asked of a gateway that can say', async () => {
    const club = await spreedlyClub(world);
    const { gatewayToken: token, ...environment } = club.settings.spreedly;
    world.sandbox.spreedly.addEnvironment({ ...environment, gateways: [{ token, type: 'worldpay' }] });
    await world.fault('Purchase', 'hidden_success');
    const { body } = await pay(club);
    await world.advance({ minutes: 1 });
    expect(await statusOf(club, body)).toBe('succeeded');
    expect(vaultOf(club)).toMatchObject([{ storageState: 'retained' }]);
  });

  it('becomes a review item when it shows up after "not charged"', async () => {
    const club = await spreedlyClub(world);
    world.sandbox.spreedly.readings.listLagSeconds = 3600;
    await world.fault('Purchase', 'lose_reply');
    const { body } = await pay(club);
    await world.advance({ minutes: 30 });
    expect(await statusOf(club, body)).toBe('failed');
    await world.advance({ hours: 25 });
    expect(await statusOf(club, body)).toBe('succeeded');
    expect(await club.openReviews()).toMatchObject([{ type: 'late_approval', amount: 5000 }]);
  });

  it('stays within 30 list calls a minute when 40 replies are lost at once', async () => {
    const club = await spreedlyClub(world);
    const calls = watchCalls(club);
    await world.fault('Purchase', 'lose_reply', 40);
    await Promise.all(Array.from({ length: 40 }, () => pay(club)));
    await world.advance({ minutes: 6 });
    const lists = calls.filter(({ action }) => action === 'transactions');
    const times = lists.map(({ at }) => at);
    // Counted by card, since the sweep may wake a payment beside its own message.
    expect(new Set(lists.map(({ pathname }) => pathname)).size).toBe(40);
    expect(
      Math.max(...times.map((from) => times.filter((at) => at >= from && at < from + 60_000).length)),
    ).toBeLessThan(30);
    expect((await club.get('/payments?status=succeeded')).data).toHaveLength(40);
  });

  it('counts a refund that the network doubled, whose second copy was declined', async () => {
    const club = await spreedlyClub(world);
    const { id } = (await pay(club)).body;
    await world.fault('Credit', 'duplicate');
    await club.call('POST', `/payments/${id}/refunds`, {});
    await world.advance({ minutes: 5 });
    expect([(await club.get(`/payments/${id}`)).refundedAmount, await club.captured('refund')]).toEqual([5000, [5000]]);
  });
});

describe('a request', () => {
  it('fails without doubt when nothing was sent or Spreedly refused it', async () => {
    const club = await spreedlyClub(world);
    await world.fault('Purchase', 'outage');
    expect((await pay(club)).body).toMatchObject({ status: 503, payment: { status: 'failed' } });
    await world.fault('Purchase', 'bad_credentials');
    expect((await pay(club)).body.payment.decline.code).toBe('gateway_credentials');
    expect((await pay(club, { source: { spreedlyToken: 'unheard' } })).body.payment.decline.code).toBe('invalid_token');
    world.intercept = unreachable(world.sandbox.spreedly.origin);
    expect((await pay(club)).status).toBe(503);
    expect(await club.ledger()).toEqual([]);
  });

  it.each([['JPY'], ['KWD']])('passes minor units of %s on unchanged', async (currency) => {
    const club = await spreedlyClub(world);
    const { id } = (await pay(club, { currency, amount: 1234 })).body;
    await club.post(`/payments/${id}/refunds`, { amount: 34 });
    expect(await club.ledger()).toMatchObject([
      { amount: 1234, currency },
      { amount: 34, currency },
    ]);
  });

  it("is refused by name for the other provider's options, and asks SportsPay for no fee", async () => {
    const club = await spreedlyClub(world, {}, { sportspay: { customerPay: true } });
    const paths = (reply) => reply.body.errors.map(({ path }) => path);
    const reporting = { programs: [{ description: 'U12', amount: 1 }] };
    const platformFee = { amount: 1, paidBy: 'payer' };
    expect(paths(await pay(club, { platformFee, reporting }))).toEqual(['platformFee', 'reporting']);
    expect(paths(await club.charge({ recover: { gatewayTokens: ['b'] }, ip: '::1' }))).toEqual(['recover']);
    const { id, breakdown } = (await pay(club)).body;
    expect(breakdown.payerPays).toBe(5000);
    expect(paths(await club.call('POST', `/payments/${id}/refunds`, { platformFee: 1 }))).toEqual(['platformFee']);
    expect(paths(await pay(club, { source: { spreedlyToken: CARDS.approves } }))).toEqual(['source.spreedlyToken']);
  });

  it('gets a SportsPay token from the sandbox for a number that Spreedly refuses', async () => {
    const both = await spreedlyClub(world, {}, { sportspay: {} });
    expect(Object.keys(await tokensOf(both, '4242424242424242'))).toEqual(['oneTimeToken']);
    await expect(tokensOf(await spreedlyClub(world), '4242424242424242')).rejects.toThrow('422');
    const sportspayOnly = await world.club();
    const reply = await sportspayOnly.call('POST', '/payments', {
      amount: 1,
      customer,
      source: { spreedlyToken: 'a' },
    });
    expect(reply.body.code).toBe('gateway_not_configured');
  });
});
