// A refund is made on a payment, and its plan is told afterwards.
import { findSettings } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { DAY } from '#lib/base/core/time.js';
import { read, update } from '#lib/base/records/store.js';
import { type Attempt, type Payment, refundIdOf, refundsOf } from '#lib/payments/state.js';
import { withRefundNotice } from './follow-ups/refund-notices.js';
import { withFollowUp } from './follow-ups/timer.js';
import { planKind } from './record.js';

/** What is older comes from an upgrade or a restore, and is no news to the payer. */
const NEWS_MS = 3 * DAY;

/** The refunds that make up a rise of this much: one of exactly that amount, or else the latest. */
function latestOf(approved: Attempt[], amount: number): Attempt[] {
  const exact = approved.findLast((refund) => refund.amount === amount);
  return exact ? [exact] : approved.filter((_, i) => sumAmounts(approved.slice(i)) <= amount);
}

/** Safe to repeat, and in any order: a payment's refunds only ever grow. */
export async function tellPlanOfRefunds(ctx: Context, payment: Payment): Promise<void> {
  const { merchantId, id: paymentId, planId, instalmentId } = payment;
  const approved = refundsOf(payment).filter(({ status }) => status === 'approved');
  const refunded = sumAmounts(approved);
  const record = planId !== undefined && refunded > 0 && (await read(ctx, planKind, { merchantId, id: planId }));
  const merchant = record && (await findSettings(ctx, merchantId));
  if (!record || !merchant) return;
  await update({ ...ctx, trail: [] }, planKind, record, (plan, now) => {
    const amount = refunded - (plan.refunded?.[paymentId] ?? 0);
    if (amount <= 0) return undefined;
    const news = latestOf(approved, amount)
      .filter(({ createdAt }) => createdAt > now - NEWS_MS)
      .map((refund) => ({ id: refundIdOf(payment, refund), amount: refund.amount }));
    const next = withRefundNotice(
      { ...plan, refunded: { ...plan.refunded, [paymentId]: refunded } },
      news,
      merchant,
      now,
    );
    return {
      state: news.length > 0 ? withFollowUp(plan, next, merchant, now) : next,
      events: [{ type: 'instalment.refunded', detail: { instalmentId, paymentId, amount } }],
    };
  });
}
