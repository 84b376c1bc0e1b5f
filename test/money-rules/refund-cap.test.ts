import { describe, expect, it } from 'vitest';
import { DAY } from '#lib/base/core/time.js';
import { refundIntent, voidIntent } from '#lib/payments/rules.js';
import { isRefused, refundableOf } from '#lib/payments/state.js';
import { dispute, NOW, paymentWith, platformFee, refund } from './support.js';

const SALE = {};
const refusal = (code: string, words: string) => ({ code, message: expect.stringContaining(words) });

describe('of a payment of $100, what is left to refund', () => {
  it.each([
    ['is all of it at first', [SALE], [], 10_000],
    ['falls by each refund', [SALE, refund(3000), refund(500)], [], 6500],
    ...['queued', 'sent', 'pending', 'unknown'].map((status) => [
      `falls by a refund that is ${status}`,
      [SALE, refund(3000, status)],
      [],
      7000,
    ]),
    ...['declined', 'failed'].map((status) => [
      `does not fall by one that is ${status}`,
      [SALE, refund(3000, status)],
      [],
      10_000,
    ]),
    ['falls by open and lost chargebacks', [SALE], [dispute(1000), dispute(200, 'lost')], 8800],
    ['does not fall by a chargeback that was won', [SALE], [dispute(1000, 'won')], 10_000],
    ['is never less than nothing', [SALE, refund(6000)], [dispute(10_000)], 0],
    ['is only what was captured of a hold', [{ kind: 'authorize' }, { kind: 'capture', amount: 4000 }], [], 4000],
    ['is nothing of a hold', [{ kind: 'authorize' }], [], 0],
    [
      'is nothing of a hold whose capture was declined',
      [{ kind: 'authorize' }, { kind: 'capture', status: 'declined' }],
      [],
      0,
    ],
    ['is nothing after a void', [SALE, { kind: 'void' }], [], 0],
    ['is nothing while a void is undecided', [SALE, { kind: 'void', status: 'unknown' }], [], 0],
    ['is all of it after a refused void', [SALE, { kind: 'void', status: 'failed' }], [], 10_000],
    ...['unknown', 'declined'].map((status) => [`is nothing if the sale is ${status}`, [{ status }], [], 0]),
  ])('%s', (_, attempts, disputes, left) => {
    expect(refundableOf(paymentWith(attempts, { disputes }))).toBe(left);
  });
});

it('takes only a declined or failed attempt as refused', () => {
  const statuses = ['queued', 'sent', 'pending', 'unknown', 'approved', 'declined', 'failed'];
  expect(statuses.filter((status) => isRefused({ status }))).toEqual(['declined', 'failed']);
  expect(isRefused(undefined)).toBe(false);
});

describe('a refund', () => {
  const partly = paymentWith([SALE, refund(3000)]);

  it('takes the rest by default, and may take it to the cent', () => {
    expect(refundIntent(partly, { reason: 'Moved' })).toEqual({ kind: 'refund', amount: 7000, reason: 'Moved' });
    expect(refundIntent(partly, { amount: 7000 })).toEqual({ kind: 'refund', amount: 7000 });
    expect(refundIntent(partly, { amount: 1 })).toEqual({ kind: 'refund', amount: 1 });
  });

  it('is refused for one cent more, with what is left and why', () => {
    expect(refundIntent(partly, { amount: 7001 })).toMatchObject(
      refusal('refund_too_large', 'amount: Only $70.00 is left'),
    );
    expect(refundIntent(partly, { amount: 7001 }).message).not.toContain('chargeback');
    const disputed = paymentWith([SALE], { disputes: [dispute(1)] });
    expect(refundIntent(disputed, { amount: 10_000 })).toMatchObject(refusal('refund_too_large', 'and chargebacks'));
  });

  it('is refused when nothing is left, or nothing was taken', () => {
    expect(refundIntent(paymentWith([SALE, refund(10_000)]), {})).toMatchObject(refusal('refund_too_large', '$0.00'));
    expect(refundIntent(paymentWith([{ status: 'declined' }]), {})).toMatchObject({
      status: 409,
      message: 'This payment is declined, so it cannot be refunded.',
    });
  });

  it("gives back no more of the platform's fee than is left of it", () => {
    const payment = paymentWith([
      platformFee(300),
      refund(1000, 'unknown', platformFee(100)),
      refund(1000, 'declined', platformFee(100)),
      refund(50),
    ]);

    expect(refundIntent(payment, { amount: 1000, platformFee: 200 })).toEqual({
      kind: 'refund',
      amount: 1000,
      ...platformFee(200),
    });
    expect(refundIntent(payment, { amount: 1000 })).toEqual({ kind: 'refund', amount: 1000 });
    expect(refundIntent(payment, { amount: 1000, platformFee: 201 })).toMatchObject(
      refusal('refund_too_large', 'platformFee: Only $2.00'),
    );
    expect(refundIntent(partly, { platformFee: 1 })).toMatchObject({ code: 'refund_too_large' });
  });

  it('waits while a SportsPay void of the same day may have gone through after all', () => {
    const doubtful = { kind: 'void', status: 'failed', dueAt: NOW };
    const isAllowed = (voiding, fields?) =>
      refundIntent(paymentWith([SALE, voiding, refund(1, 'declined')], fields), {}).kind === 'refund';

    expect(isAllowed(doubtful)).toBe(false);
    expect(isAllowed({ ...doubtful, dueAt: undefined })).toBe(true);
    expect(isAllowed({ ...doubtful, createdAt: NOW + DAY })).toBe(true);
    expect(isAllowed(doubtful, { provider: 'spreedly' })).toBe(true);
  });
});

describe('a void, which gives back everything,', () => {
  it.each([[[SALE]], [[{ kind: 'authorize' }]], [[SALE, refund(1, 'declined')]]])(
    'is allowed while nothing has gone back',
    (attempts) => {
      expect(voidIntent(paymentWith(attempts))).toEqual({ kind: 'void', amount: 10_000 });
    },
  );

  it.each([
    ['has a refund', [SALE, refund(1, 'unknown')], {}],
    ['has a chargeback', [SALE], { disputes: [dispute(1)] }],
    ['is voided, so it cannot be voided', [SALE, { kind: 'void' }], {}],
    ['instalment', [SALE], { planId: 'plan_1' }],
  ])('is refused with the words "%s"', (words, attempts, fields) => {
    expect(voidIntent(paymentWith(attempts, fields))).toMatchObject({
      status: 409,
      message: expect.stringContaining(words),
    });
  });
});
