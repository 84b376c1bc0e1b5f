import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { text } from '#lib/base/core/fields.js';
import { wrongState } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { isReplay, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { declineOf } from '#lib/gateways/declines.js';
import { closeReview } from '#lib/reviews/steps.js';
import { lookUpAttempt } from './look-up.js';
import { isInDoubt } from './next-attempt.js';
import { attemptOf, settle } from './outcomes.js';
import { paymentKind } from './record.js';
import { recordResult } from './record-result.js';
import { isVerdict, type Result } from './result.js';
import { unknownReviewOf } from './reviews.js';
import { type Attempt, type Payment, refundIdOf } from './state.js';

export const resolutionSchema = z.strictObject({
  outcome: z.enum(['succeeded', 'failed']),
  note: text(300),
  refundId: text(100).optional().describe('Decides this refund instead of the payment itself.'),
});

/** While a bank is at work only the gateway can say, unless that has taken so long that a person was asked. */
function isUndecided(attempt: Attempt): boolean {
  const { status, waiting, inReview } = attempt;
  return (
    status === 'unknown' ||
    isInDoubt(attempt) ||
    (status === 'pending' && (waiting?.for === 'payer' || inReview === true))
  );
}

export async function resolveByHand(
  ctx: Context,
  merchant: Merchant,
  known: Stored<Payment>,
  { outcome, note, refundId }: z.infer<typeof resolutionSchema>,
  request: RequestMark | undefined,
): Promise<Payment> {
  if (isReplay(known, request)) return known.state;
  const notUnknown = wrongState('Nothing here has an unknown outcome. Read the payment again.');
  const attempt = known.state.attempts.findLast(
    (entry) =>
      isUndecided(entry) && (entry.kind === 'refund' ? refundIdOf(known.state, entry) : undefined) === refundId,
  );
  if (attempt === undefined) throw notUnknown;

  const found = await lookUpAttempt(ctx, merchant, known.state, attempt);
  // A refusal that is found again settles no doubt about it.
  if (isVerdict(found) && (found.kind === 'approved' || !isInDoubt(attempt))) {
    const { state } = await recordResult(ctx, known, attempt.reference, found);
    if ((found.kind === 'approved') === (outcome === 'succeeded')) return state;
    throw wrongState("The gateway's books say otherwise, and the payment now follows them.", 'gateway_disagrees');
  }
  if (found.kind === 'pending' && !attempt.inReview && (outcome === 'succeeded' || found.waitingFor === 'bank')) {
    await recordResult(ctx, known, attempt.reference, found);
    throw wrongState('The gateway says that this payment is still under way.', 'gateway_disagrees');
  }
  const decided: Result =
    outcome === 'succeeded'
      ? { kind: 'approved', note }
      : {
          kind: 'failed',
          decline: declineOf(attempt.waiting?.for === 'payer' ? 'abandoned' : 'not_received'),
          doubtful: true,
          note,
        };
  const { state } = await update(
    ctx,
    paymentKind,
    known,
    (payment, now) =>
      attemptOf(payment, attempt.reference)?.status === attempt.status
        ? settle(payment, attempt.reference, decided, now)
        : notUnknown,
    { request },
  );
  await closeReview(ctx, unknownReviewOf(state, attempt), note);
  return state;
}
