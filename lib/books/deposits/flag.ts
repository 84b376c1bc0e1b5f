import type { Context } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import { dayOrder } from '#lib/base/records/day-order.js';
import { list } from '#lib/base/records/list.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { reviewKind } from '#lib/reviews/record.js';
import { openReview } from '#lib/reviews/steps.js';
import type { ReviewType } from '#lib/reviews/types.js';
import type { Deposit } from './record.js';

const ITEMS_READ = 100;

/** What each of the reconciliation's findings does to a deposit. */
const SIGNS: Partial<Record<ReviewType, number>> = {
  unmatched_charge: 1,
  double_charge: 1,
  unmatched_refund: -1,
  missing_at_gateway: -1,
};

/** A person is asked unless the reconciliation has already asked them about just this much. */
export async function flagUnexplained(ctx: Context, deposit: Deposit): Promise<void> {
  const { merchantId, id, number, date, currency, week } = deposit;
  const left = deposit.amount - deposit.expected;
  if (left === 0) return;
  const from = dayOrder(GATEWAY_TIME_ZONE, week?.from ?? date);
  const { data } = await list(ctx, reviewKind, { merchantId, from, oldestFirst: true, limit: ITEMS_READ });
  // The last of them may be about the next deposit's days.
  let known = 0;
  for (const { type, amount = 0 } of data) {
    known += (SIGNS[type] ?? 0) * amount;
    if (known === left) return;
  }
  const amount = Math.abs(left);
  const summary = `The deposit of ${formatMoney(deposit.amount, currency)} on ${date} is ${formatMoney(amount, currency)} ${left > 0 ? 'more' : 'less'} than its payments and refunds come to. Look in the gateway's portal for a sale, refund, transfer or chargeback that Dues does not have.`;
  await openReview(ctx, {
    merchantId,
    type: 'deposit_unexplained',
    subject: id,
    objectId: id,
    reference: number,
    amount,
    currency,
    summary,
  });
}
