// What a withdrawal gives back. The preview and the real thing both ask here.
import type { Context } from '#lib/base/core/context.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { readMany } from '#lib/base/records/list.js';
import { paymentKind } from '#lib/payments/record.js';
import { type Payment, refundableOf } from '#lib/payments/state.js';
import type { Plan } from '../state.js';
import type { Share } from './state.js';

export const paymentIdsOf = ({ instalments }: Plan): string[] =>
  instalments.flatMap(({ paymentId }) => paymentId ?? []);

export const paymentsOf = (ctx: Context, plan: Plan): Promise<Payment[]> =>
  readMany(ctx, paymentKind, plan.merchantId, paymentIdsOf(plan));

/** The newest payments go back first, and of one moment the later instalment. */
export function sharesOf(payments: Payment[], wanted: number): Share[] {
  let left = wanted;
  return payments
    .toReversed()
    .sort((a, b) => b.createdAt - a.createdAt)
    .flatMap((payment) => {
      const amount = Math.min(left, refundableOf(payment));
      left -= amount;
      return amount > 0 ? [{ paymentId: payment.id, amount, leave: refundableOf(payment) - amount }] : [];
    });
}

/** Cards come first, which leaves the club the least to do by hand. Earlier refunds and chargebacks count as given back. */
export function givingBack(plan: Plan, payments: Payment[], keep: number): { shares: Share[]; refundOffline: number } {
  const byCard = sumAmounts(payments.map((payment) => ({ amount: refundableOf(payment) })));
  const received = sumAmounts((plan.offlinePayments ?? []).filter(({ reversal }) => reversal === undefined));
  const excess = Math.max(0, byCard + received - sumAmounts(plan.offlineRefunds ?? []) - keep);
  const shares = sharesOf(payments, excess);
  return { shares, refundOffline: excess - sumAmounts(shares) };
}
