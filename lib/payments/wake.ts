import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import { MINUTE } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { onDue } from '#lib/base/records/wake.js';
import { nameOfKind } from '#lib/gateways/gateway.js';
import { closeReview, openReview } from '#lib/reviews/steps.js';
import { lookUpAttempt } from './look-up.js';
import {
  BANK_TIME_MAX_MS,
  DOUBT_REVIEW_AFTER_MS,
  isInDoubt,
  isUnsettled,
  nextAttempt,
  REVIEW_AFTER_MS,
} from './next-attempt.js';
import { attemptOf, replaceAttempt } from './outcomes.js';
import { sendQueued } from './queued.js';
import { paymentKind } from './record.js';
import { recordResult } from './record-result.js';
import { isVerdict, type Result } from './result.js';
import { unknownReviewOf } from './reviews.js';
import { type Attempt, isOpen, type Payment } from './state.js';

/** Past the time in which look-ups normally settle it. */
const OLD_UNKNOWN_MS = 30 * MINUTE;

/** Does one thing. If more is due, the write that ends it wakes the payment again. */
export const paymentWaker = onDue(paymentKind, async (ctx, record) => {
  const payment = record.state;
  const due = payment.attempts.filter(({ dueAt }) => dueAt !== undefined && dueAt <= ctx.now());
  const attempt = due.find(({ status }) => status === 'queued') ?? due[0];
  if (attempt === undefined) return undefined;
  const merchant = await loadMerchant(ctx, payment.merchantId);
  return (attempt.status === 'queued' ? sendQueued : lookUp)(ctx, merchant, record, attempt);
});

/** For how long the outcome has been owed. A payer may take any time, and a bank two weeks. */
function overdueMs(attempt: Attempt, result: Result, now: number): number {
  if (isInDoubt(attempt) && isInDoubt(nextAttempt(attempt, result, now) ?? attempt)) return now - attempt.createdAt;
  if (!isOpen(attempt) || isVerdict(result)) return 0;
  const { waiting, sentAt = attempt.createdAt } = attempt;
  if (waiting === undefined) return result.kind === 'pending' ? 0 : now - sentAt;
  return waiting.for === 'bank' ? now - waiting.since - BANK_TIME_MAX_MS : 0;
}

function troubleOf({ currency, orderId }: Payment, attempt: Attempt): string {
  const { kind, amount, refusal } = attempt;
  const what = `a ${nameOfKind(kind)} of ${formatMoney(amount, currency)}`;
  const held = orderId !== undefined && kind !== 'refund' ? ' Its order is held meanwhile.' : '';
  if (isInDoubt(attempt))
    return `The gateway refused ${what} as it would refuse a second copy, and its books cannot say if there was a first.${held}`;
  const words = refusal ? ` It answered ${refusal.code} ${refusal.said}, which it does not document.` : '';
  return `The gateway has not said whether ${what} went through.${words}${held}`;
}

async function lookUp(ctx: Context, merchant: Merchant, known: Stored<Payment>, attempt: Attempt): Promise<unknown> {
  const { reference, amount } = attempt;
  const result = await lookUpAttempt(ctx, merchant, known.state, attempt);
  const ageMs = overdueMs(attempt, result, ctx.now());
  if (ageMs >= OLD_UNKNOWN_MS) ctx.metric('OldUnknownPayments');
  if (
    ageMs < (isOpen(attempt) ? REVIEW_AFTER_MS : DOUBT_REVIEW_AFTER_MS) ||
    result.kind === 'missing' ||
    attempt.inReview
  )
    return recordResult(ctx, known, reference, result);

  await openReview(ctx, {
    ...unknownReviewOf(known.state, attempt),
    objectId: known.state.id,
    reference,
    amount,
    currency: known.state.currency,
    summary: `${troubleOf(known.state, attempt)} Find its reference in the gateway's portal, then resolve the payment.`,
  });
  const flagged = await update(
    ctx,
    paymentKind,
    known,
    (payment) => {
      const current = attemptOf(payment, reference);
      return current && isUnsettled(current)
        ? { state: replaceAttempt(payment, { ...current, inReview: true }) }
        : undefined;
    },
    { selfDriven: true },
  );
  return flagged.changed
    ? recordResult(ctx, flagged, reference, result)
    : closeReview(ctx, unknownReviewOf(known.state, attempt), "The gateway's books have answered.");
}
