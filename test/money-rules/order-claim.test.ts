import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import { toItem } from '#lib/base/records/envelope.js';
import { enclose } from '#lib/base/records/stored.js';
import { checkOrderFree, claimOrder, holderOfOrder, isClaimFresh } from '#lib/payments/orders/claim.js';
import { paymentKind } from '#lib/payments/record.js';
import { MemoryTable } from '#test/simulation/world/memory-table.js';
import { NOW, PAYMENT_ID, paymentWith } from './support.js';

function setUp() {
  const clock = { now: NOW };
  const ctx = {
    table: new MemoryTable(),
    now: () => clock.now,
    randomBytes,
    trail: [],
    actor: 'test',
    deadline: Infinity,
    pause: async () => undefined,
  };
  const put = (kind, state) => ctx.table.writeMany({ put: [toItem(enclose(ctx, kind, { state }, {}))] });
  return {
    ctx,
    clock,
    claim: (holderId: string, orderId = 'order') =>
      claimOrder(ctx, 'club', orderId, holderId).then(
        (at) => at - NOW,
        (problem) => problem.code,
      ),
    putPayment: (attempts, orderId = 'order') =>
      put(paymentKind, paymentWith(attempts, { orderId: orderId ?? undefined })),
    putCheckout: (fields) => put({ name: 'checkout' }, { merchantId: 'club', id: 'chk_1', ...fields }),
  };
}

describe("an order's claim", () => {
  it.each([
    ['succeeded', [{}], 'order_already_paid'],
    ['succeeded and was refunded', [{}, { kind: 'refund' }], 'order_already_paid'],
    ['is on its way', [{ status: 'sent' }], 'order_in_progress'],
    ['is unknown', [{ status: 'unknown' }], 'order_in_progress'],
    ['is a hold', [{ kind: 'authorize' }], 'order_in_progress'],
    ['failed, but is to be looked up again', [{ status: 'failed', dueAt: NOW }], 'order_in_progress'],
    ['failed', [{ status: 'failed' }], 60 * MINUTE],
    ['was declined', [{ status: 'declined' }], 60 * MINUTE],
    ['was voided', [{}, { kind: 'void' }], 60 * MINUTE],
  ])('is decided, an hour on, by a payment that %s', async (_, attempts, outcome) => {
    const { claim, clock, putPayment } = setUp();
    await claim(PAYMENT_ID);
    await putPayment(attempts);
    clock.now += 60 * MINUTE;

    expect(await claim('pay_other')).toBe(outcome);
  });

  it.each([
    ['is open', { dueAt: NOW }, 'order_in_progress'],
    ['has ended unpaid', {}, 0],
    ['was paid', { paymentId: PAYMENT_ID }, 'order_already_paid'],
  ])('is decided by a checkout that %s', async (_, checkout, outcome) => {
    const { claim, putCheckout, putPayment } = setUp();
    await claim('chk_1');
    await Promise.all([putCheckout(checkout), putPayment([{}])]);

    expect(await claim('pay_other')).toBe(outcome);
  });

  it('lapses after five minutes with no payment, long after its holder must have given up', async () => {
    const { claim, clock } = setUp();
    await claim('pay_a');
    clock.now = NOW + 5 * MINUTE - 1;
    expect(await claim('pay_b')).toBe('order_in_progress');
    clock.now += 1;
    expect([await claim('pay_b'), await claim('pay_a')]).toEqual([5 * MINUTE, 'order_in_progress']);
    expect([isClaimFresh(NOW, NOW + MINUTE - 1), isClaimFresh(NOW, NOW + MINUTE)]).toEqual([true, false]);
  });

  it('is renewed for its own holder once half its time is gone', async () => {
    const { claim, clock } = setUp();
    await claim('pay_a');
    clock.now = NOW + 30 * SECOND - 1;
    expect(await claim('pay_a')).toBe(0);
    clock.now += 1;
    expect(await claim('pay_a')).toBe(30 * SECOND);
  });

  it.each(['another', null])('is not held by a payment whose own order is %s', async (orderId) => {
    const { claim, putPayment } = setUp();
    await claim(PAYMENT_ID);
    await putPayment([{}], orderId);

    expect(await claim('pay_other')).toBe(0);
  });

  it.each([false, true])('goes to one of several at once (after a decline: %s)', async (isAfterDecline) => {
    const { claim, putPayment } = setUp();
    if (isAfterDecline) await Promise.all([claim(PAYMENT_ID), putPayment([{ status: 'declined' }])]);
    const outcomes = await Promise.all(['pay_a', 'pay_b', 'pay_c'].map((id) => claim(id)));

    expect(outcomes.sort()).toEqual([0, 'order_in_progress', 'order_in_progress']);
  });

  it('is not taken from a holder that renews it while another finds it lapsed', async () => {
    const { ctx, claim, clock } = setUp();
    await claim('pay_a');
    clock.now += 5 * MINUTE;
    const get = ctx.table.get.bind(ctx.table);
    ctx.table.get = async (key) => {
      if (!key.pk.includes('pay_a')) return get(key);
      ctx.table.get = get;
      await claim('pay_a');
      return undefined;
    };

    expect(await claim('pay_b')).toBe('order_in_progress');
  });

  it('is given up as busy, and never taken, by one who loses ten races for it', async () => {
    const { ctx, claim, clock } = setUp();
    await claim('pay_a');
    const get = ctx.table.get.bind(ctx.table);
    let races = 0;
    clock.now += 5 * MINUTE;
    ctx.table.get = async (key) => {
      if (!key.pk.includes('pay_a') || races > 20) return get(key);
      races += 1;
      await claim('pay_a');
      clock.now += 5 * MINUTE;
      return undefined;
    };

    expect([await claim('pay_b'), races]).toEqual(['busy', 10]);
  });

  it('is for one order, and can be asked about without taking it', async () => {
    const { ctx, claim, putPayment } = setUp();
    await checkOrderFree(ctx, 'club', 'order');
    expect(await holderOfOrder(ctx, 'club', 'order')).toBeUndefined();
    await claim(PAYMENT_ID);
    await putPayment([{}]);

    expect([await holderOfOrder(ctx, 'club', 'order'), await claim('pay_b', 'second')]).toEqual([PAYMENT_ID, 0]);
    const problem = await checkOrderFree(ctx, 'club', 'order').catch((thrown) => thrown);
    expect(problem).toMatchObject({ status: 409, message: `This order was paid by ${PAYMENT_ID}.` });
    expect(Object.values(problem)).toContainEqual({ paymentId: PAYMENT_ID });
  });
});
