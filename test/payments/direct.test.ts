import { describe, expect, it } from 'vitest';
import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { CARDS, customer } from '#test/support/club.js';
import { dieAfter, dieBefore, unreachable } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const sent = (message) => world.sandbox.sportspay.received.get(message) ?? 0;

describe('a sale', () => {
  it('charges once, reports once, and saves the card for its own customer and merchant only', async () => {
    const [club, other] = [await world.club(), await world.club()];
    const { status, body: payment } = await club.charge();
    expect([status, payment.status, payment.card.last4]).toEqual([201, 'succeeded', '1111']);

    const source = { paymentMethodId: payment.paymentMethodId };
    expect((await club.charge({ source, amount: 700 })).status).toBe(201);
    expect((await club.charge({ source, customer: { email: 'else@example.com' } })).body.code).toBe(
      'payment_method_of_other_customer',
    );
    expect((await other.charge({ source })).status).toBe(404);
    expect(await club.captured()).toEqual([5000, 700]);
    expect(await club.eventTypes(payment.id)).toEqual(['payment.succeeded']);
  });

  it('answers 402 with the payment for a decline, and again for a repeat', async () => {
    const club = await world.club();
    const source = { oneTimeToken: await club.oneTimeToken(CARDS.noFunds) };
    for (let i = 0; i < 2; i += 1) {
      const { status, body } = await club.charge({ source }, { idempotencyKey: 'k' });
      expect([status, body.code]).toEqual([402, 'payment_declined']);
      expect(body.payment).toMatchObject({
        status: 'declined',
        paymentMethodId: null,
        decline: { code: 'insufficient_funds', kind: 'soft' },
      });
    }
    expect(await club.ledger()).toMatchObject([{ status: 'declined' }]);
  });

  it('charges once for one key sent 50 times at once, and refuses that key with another body', async () => {
    const club = await world.club();
    const body = { source: { oneTimeToken: await club.oneTimeToken() }, orderId: 'o' };
    const replies = await Promise.all(Array.from({ length: 50 }, () => club.charge(body, { idempotencyKey: 'k' })));
    expect(new Set(replies.map((reply) => reply.body.id)).size).toBe(1);
    expect(replies.filter(({ status }) => status !== 201 && status !== 202)).toEqual([]);
    expect((await club.charge({ ...body, amount: 1 }, { idempotencyKey: 'k' })).body.code).toBe(
      'idempotency_key_reused',
    );
    expect((await club.charge(body, { idempotencyKey: null })).body.code).toBe('idempotency_key_required');
    expect(await club.captured()).toEqual([5000]);
  });

  it('owes a repeat its payment even after the card was deleted', async () => {
    const club = await world.club();
    const { paymentMethodId } = (await club.charge()).body;
    const again = () => club.charge({ source: { paymentMethodId } }, { idempotencyKey: 'k' });
    const first = await again();
    await club.must('DELETE', `/payment-methods/${paymentMethodId}`);
    expect((await again()).body).toEqual(first.body);
    expect((await club.charge({ source: { paymentMethodId } })).body.code).toBe('payment_method_unusable');
  });

  it.each(['4111111111111111', '4111 1111 1111 1111', '4111-1111-1111-1111'])(
    'refuses the card number %s unseen',
    async (number) => {
      const club = await world.club();
      const before = sent('Sale');
      const reply = await club.charge({ source: { oneTimeToken: number } });
      expect(reply.body).toMatchObject({ status: 422, errors: [{ path: 'source.oneTimeToken' }] });
      expect(reply.text + JSON.stringify(world.logs)).not.toContain(number);
      expect([sent('Sale'), (await club.get('/payments')).data]).toEqual([before, []]);
    },
  );

  it('fits awkward text for the gateway and keeps ours intact', async () => {
    const club = await world.club();
    const awkward = {
      email: "o'brien@müller.example",
      name: 'Zoë O’Brien-Œhlenschläger 李 & Sons [the third of that name]',
    };
    const description = `U12 & "Élite" [A=1]\n${'x'.repeat(300)}`;
    expect((await club.charge({ customer: awkward, description })).body).toMatchObject({
      status: 'succeeded',
      customer: awkward,
      description,
    });
  });

  it('fails without doubt on a wrong password', async () => {
    const club = await world.club();
    await club.must('PUT', '', { ...club.settings, sportspay: { ...club.settings.sportspay, password: 'wrong' } });
    expect((await club.charge()).body.payment).toMatchObject({
      status: 'failed',
      decline: { code: 'gateway_credentials' },
    });
    expect(world.metrics).toContainEqual({ name: 'BadCredentials', value: 1 });
  });
});

describe('an order', () => {
  it('is paid once among simultaneous keys', async () => {
    const club = await world.club();
    const replies = await Promise.all(Array.from({ length: 10 }, () => club.charge({ orderId: 'o' })));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, ...Array(9).fill(409)]);
    expect((await club.charge({ orderId: 'o' })).body.code).toBe('order_already_paid');
    expect(await club.captured()).toEqual([5000]);
  });

  it('is free after a decline, and held while an outcome is open', async () => {
    const club = await world.club();
    await club.charge({ orderId: 'o', source: { oneTimeToken: await club.oneTimeToken(CARDS.noFunds) } });
    await world.fault('Sale', 'lose_request');
    expect((await club.charge({ orderId: 'o' })).status).toBe(202);
    expect((await club.charge({ orderId: 'o' })).body.code).toBe('order_in_progress');
    await world.advance({ minutes: 20 });
    expect((await club.charge({ orderId: 'o' })).status).toBe(201);
    expect(await club.captured()).toEqual([5000]);
  });

  it('is freed in time when its claimer dies before recording anything', async () => {
    const club = await world.club();
    world.intercept = dieAfter('put', (item) => item.pk.startsWith('order#'));
    expect((await club.charge({ orderId: 'o' })).status).toBe(500);
    expect(world.takeErrors()).toHaveLength(1);
    expect((await club.charge({ orderId: 'o' })).body.code).toBe('order_in_progress');
    await world.advance({ minutes: 6 });
    expect((await club.charge({ orderId: 'o' })).status).toBe(201);
  });
});

describe.each([
  ['assumed', DEFAULT_READINGS],
  ['alternative', ALTERNATIVE_READINGS],
  [
    'ignored filter',
    { ...DEFAULT_READINGS, queryReferenceFilter: 'neither', serverLagSeconds: 30, queryDelaySeconds: 60 },
  ],
])('a lost answer, under the %s readings', (_name, readings) => {
  it.each([
    ['lose_reply', 'succeeded', [5000]],
    ['garbled_reply', 'succeeded', [5000]],
    ['hidden_success', 'succeeded', [5000]],
    ['duplicate', 'succeeded', [5000]],
    ['lose_request', 'failed', []],
    ['outage', 'failed', []],
  ])('after %s ends as %s, never resent', async (fault, status, captured) => {
    world.sandbox.sportspay.readings = readings;
    const club = await world.club();
    await club.charge({ amount: 1 });
    const before = sent('Sale');
    await world.fault('Sale', fault);
    const { body } = await club.charge();
    const id = (body.payment ?? body).id;
    await world.advance({ minutes: 14 });
    expect((await club.get(`/payments/${id}`)).status).toBe(status === 'failed' ? 'unknown' : status);
    await world.advance({ minutes: 6 });
    expect((await club.get(`/payments/${id}`)).status).toBe(status);
    expect(sent('Sale') - before).toBeLessThanOrEqual(fault === 'duplicate' ? 2 : 1);
    expect(await club.captured()).toEqual([1, ...captured]);
    expect((await club.eventTypes(id)).at(-1)).toBe(`payment.${status}`);
  });
});

describe('an open outcome', () => {
  it('finds a decline whose reply was lost', async () => {
    const club = await world.club();
    await world.fault('Sale', 'lose_reply');
    const { body } = await club.charge({ source: { oneTimeToken: await club.oneTimeToken(CARDS.expired) } });
    await world.advance({ minutes: 1 });
    expect(await club.get(`/payments/${body.id}`)).toMatchObject({
      status: 'declined',
      decline: { code: 'expired_card' },
    });
  });

  it.each([
    ['after', dieAfter, 'succeeded', [5000]],
    ['before', dieBefore, 'failed', []],
  ])('is settled when the function dies just %s sending', async (_when, die, status, captured) => {
    const club = await world.club();
    const body = { source: { oneTimeToken: await club.oneTimeToken() } };
    world.intercept = die('transport', (request) => request.body.includes('"TYPE":"S"'));
    expect((await club.charge(body, { idempotencyKey: 'k' })).status).toBe(500);
    expect(world.takeErrors()).toHaveLength(1);
    const repeat = await club.charge(body, { idempotencyKey: 'k' });
    expect(repeat.status).toBe(202);
    await world.advance({ minutes: 25 });
    expect([(await club.get(`/payments/${repeat.body.id}`)).status, await club.captured()]).toEqual([status, captured]);
  });

  it('is found across the midnight batch close', async () => {
    const club = await world.club();
    await world.fault('Sale', 'lose_reply');
    await world.fault('Query', 'outage', 1e6);
    const { body } = await club.charge();
    await world.advance({ hours: 26 });
    expect(await club.openReviews()).toContainEqual(
      expect.objectContaining({ type: 'payment_unknown', objectId: body.id, amount: 5000 }),
    );
    world.sandbox.faults.clear();
    await world.advance({ hours: 13 });
    expect((await club.get(`/payments/${body.id}`)).status).toBe('succeeded');
    expect((await club.openReviews()).filter(({ type }) => type === 'payment_unknown')).toEqual([]);
    expect(await club.captured()).toEqual([5000]);
  });

  it('can be decided by a person, and is corrected if that was wrong', async () => {
    const club = await world.club();
    await world.fault('Sale', 'lose_reply');
    await world.fault('Query', 'outage', 1e6);
    const { body } = await club.charge();
    await world.advance({ minutes: 70 });
    const decided = await club.post(`/payments/${body.id}/resolve`, { outcome: 'failed', note: 'Not in the portal.' });
    expect(decided).toMatchObject({ status: 'failed', attempts: [{ note: 'Not in the portal.' }] });
    expect(await club.openReviews()).toEqual([]);
    world.sandbox.faults.clear();
    await world.advance({ minutes: 3 });
    expect((await club.get(`/payments/${body.id}`)).status).toBe('succeeded');
    expect(await club.openReviews()).toMatchObject([{ type: 'late_approval' }]);
  });

  it('goes to the other server only when nothing left, and is a 503 when neither can be reached', async () => {
    const club = await world.club();
    const [a, b] = world.sandbox.sportspay.origins;
    world.intercept = unreachable(a);
    expect((await club.charge()).status).toBe(201);
    world.intercept = unreachable(a, b);
    expect((await club.charge()).body).toMatchObject({
      status: 503,
      code: 'gateway_unreachable',
      payment: { status: 'failed' },
    });
    expect(await club.captured()).toEqual([5000]);
  });
});

describe('saved cards', () => {
  it('saves without charging, lists by customer, and deletes', async () => {
    const club = await world.club();
    const save = async (who, card) =>
      club.call('POST', '/payment-methods', { customer: who, source: { oneTimeToken: await club.oneTimeToken(card) } });
    const { body: saved } = await save({ ...customer, id: 'c1' });
    await save({ email: 'else@example.com' });
    expect((await save(customer, CARDS.expired)).status).toBe(402);
    expect((await club.get('/payment-methods?email=Parent@Example.com')).data).toEqual([saved]);
    expect((await club.get('/payment-methods?customerId=c1')).data).toEqual([saved]);
    await club.must('DELETE', `/payment-methods/${saved.id}`);
    expect((await club.get('/payment-methods?customerId=c1')).data).toEqual([]);
    expect(await club.captured()).toEqual([]);
  });

  it('lists the card of a payment unless saveCard was false', async () => {
    const club = await world.club();
    const { body } = await club.charge();
    expect((await club.charge({ saveCard: false })).body.paymentMethodId).toBeNull();
    await world.advance();
    expect((await club.get(`/payment-methods?email=${customer.email}`)).data).toMatchObject([
      { id: body.paymentMethodId },
    ]);
  });
});
