// The review items that an attempt's result opens or closes.

import type { Context } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import { instant } from '#lib/base/core/time.js';
import { nameOfKind } from '#lib/gateways/gateway.js';
import { reviewSetUp } from '#lib/reviews/set-up.js';
import { closeReview, openReview, type ReviewKey } from '#lib/reviews/steps.js';
import type { ReviewType } from '#lib/reviews/types.js';
import {
  DOUBT_REVIEW_AFTER_MS,
  isOpenTry,
  isUnsettled,
  mergedTries,
  nextAttempt,
  REVIEW_AFTER_MS,
} from './next-attempt.js';
import { isVerdict, type Result } from './result.js';
import { type Attempt, isOpen, isRefused, type Payment } from './state.js';

export const unknownReviewOf = (payment: Payment, { kind, reference }: Attempt): ReviewKey => ({
  merchantId: payment.merchantId,
  type: kind === 'refund' ? 'refund_unknown' : 'payment_unknown',
  subject: reference,
});

/** What is wrong with the merchant's account is one item, however many payments show it. */
async function reviewAccount(ctx: Context, { merchantId, id: objectId }: Payment, result: Result): Promise<void> {
  if (!isVerdict(result)) return;
  const day = instant(ctx.now()).slice(0, 10);
  if (result.kind === 'failed') await reviewSetUp(ctx, merchantId, result.decline, objectId);
  if (result.recoverNote !== undefined) {
    const summary = `Spreedly did not use the backup gateways as asked: "${result.recoverNote}" Have Spreedly enable Recover for these gateways, or change the recover setting.`;
    await openReview(ctx, { merchantId, objectId, type: 'recover_limited', subject: day.slice(0, 7), summary });
  }
}

export async function reviewResult(ctx: Context, payment: Payment, attempt: Attempt, result: Result): Promise<void> {
  const { reference, amount } = attempt;
  const what = (): string => `${nameOfKind(attempt.kind)} of ${formatMoney(amount, payment.currency)}`;
  const keyOf = (type: ReviewType): ReviewKey => ({ merchantId: payment.merchantId, type, subject: reference });
  const open = (type: ReviewType, summary: string): Promise<string> =>
    openReview(ctx, { ...keyOf(type), objectId: payment.id, reference, amount, currency: payment.currency, summary });

  await reviewAccount(ctx, payment, result);
  if (result.kind === 'approved' && isRefused(attempt)) {
    await open(
      'late_approval',
      `A ${what()} that was reported as not made did go through, and is now corrected. Check that it was not made again meanwhile.`,
    );
  }
  // By its age too, since whoever opened an item may have died before marking the attempt.
  const isOld = ctx.now() - attempt.createdAt >= (isOpen(attempt) ? REVIEW_AFTER_MS : DOUBT_REVIEW_AFTER_MS);
  const mayBeInReview = isUnsettled(attempt) && (attempt.inReview === true || isOld);
  if (mayBeInReview && !isUnsettled(nextAttempt(attempt, result, ctx.now()) ?? attempt)) {
    await closeReview(ctx, unknownReviewOf(payment, attempt), result.note ?? "The gateway's books have answered.");
  }

  const tries = mergedTries(attempt, result) ?? [];
  const winners = tries.filter(({ status }) => status === 'succeeded').map(({ transactionId }) => transactionId);
  if (winners.length > 1) {
    await open(
      'double_charge',
      `A ${what()} went through ${winners.length} times, as the transactions ${winners.join(' and ')}. The payment counts only the one that it names. Reverse the rest at the gateway.`,
    );
  }
  // An open try gets one more look before a person is asked, since it may only have been unreadable.
  if (attempt.status !== 'approved' || !attempt.tries?.some(isOpenTry)) return;
  const undecided = tries.filter(isOpenTry).map(({ transactionId }) => transactionId);
  if (undecided.length === 0) return closeReview(ctx, keyOf('possible_double_charge'), 'Every gateway has answered.');
  await open(
    'possible_double_charge',
    `A ${what()} went through on one gateway after another had given no answer. Check the transaction ${undecided.join(' and ')} in that gateway's portal, and reverse it if it went through too.`,
  );
}
