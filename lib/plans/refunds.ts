// A refund is made on a payment, and its plan is told afterwards.
import type { Context } from '#lib/base/core/context.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { read, update } from '#lib/base/records/store.js';
import { type Payment, refundsOf } from '#lib/payments/state.js';
import { planKind } from './record.js';

/** Safe to repeat, and in any order: a payment's refunds only ever grow. */
export async function tellPlanOfRefunds(ctx: Context, payment: Payment): Promise<void> {
  const { merchantId, id: paymentId, planId, instalmentId } = payment;
  const refunded = sumAmounts(refundsOf(payment).filter(({ status }) => status === 'approved'));
  const record = planId !== undefined && refunded > 0 && (await read(ctx, planKind, { merchantId, id: planId }));
  if (!record) return;
  await update({ ...ctx, trail: [] }, planKind, record, (plan) => {
    const amount = refunded - (plan.refunded?.[paymentId] ?? 0);
    if (amount <= 0) return undefined;
    return {
      state: { ...plan, refunded: { ...plan.refunded, [paymentId]: refunded } },
      events: [{ type: 'instalment.refunded', detail: { instalmentId, paymentId, amount } }],
    };
  });
}
