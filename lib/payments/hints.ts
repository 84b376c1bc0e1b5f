// A callback or a returning payer says only that it is worth asking the gateway now.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { withHint } from '#lib/base/core/hints.js';
import { formatMoney } from '#lib/base/core/money.js';
import { read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { nameOfKind } from '#lib/gateways/gateway.js';
import { openReview } from '#lib/reviews/steps.js';
import { lookUpAttempt } from './look-up.js';
import { attemptOf, replaceAttempt } from './outcomes.js';
import { paymentKind } from './record.js';
import { recordResult } from './record-result.js';
import { isVerdict } from './result.js';
import { type Payment, paymentIdOf } from './state.js';

/** Looks an attempt up at once or, if it has been hinted at too often, has it looked up when the minute is over. */
export async function lookUpOnHint(
  ctx: Context,
  merchant: Merchant,
  known: Stored<Payment>,
  reference: string,
): Promise<void> {
  let isAllowed = false;
  const record = await update(ctx, paymentKind, known, (payment, now) => {
    const attempt = attemptOf(payment, reference);
    isAllowed = false;
    // While its sender is still at work, the reply is the better source.
    if (attempt === undefined || attempt.status === 'queued' || attempt.status === 'sent') return undefined;
    const hints = withHint(attempt.hints, now);
    isAllowed = hints !== undefined;
    const dueAt = hints ? attempt.dueAt : Math.min(attempt.dueAt ?? Infinity, attempt.hints?.until ?? now);
    if (hints === undefined && dueAt === attempt.dueAt) return undefined;
    return { state: replaceAttempt(payment, { ...attempt, hints: hints ?? attempt.hints, dueAt }) };
  });
  const attempt = attemptOf(record.state, reference);
  if (!isAllowed || attempt === undefined) return;

  const result = await lookUpAttempt(ctx, merchant, record.state, attempt);
  if (attempt.status === 'approved' && isVerdict(result) && result.kind !== 'approved') {
    const { merchantId, id: objectId, currency } = record.state;
    const { kind, amount } = attempt;
    const summary = `The gateway now says that a ${nameOfKind(kind)} of ${formatMoney(amount, currency)} failed after it had succeeded, as when a bank takes a debit back. Dues still counts it as made.`;
    await openReview(ctx, {
      merchantId,
      type: 'late_failure',
      subject: reference,
      objectId,
      reference,
      amount,
      currency,
      summary,
    });
  }
  await recordResult(ctx, record, reference, result);
}

export async function hintAtPayment(
  ctx: Context,
  merchant: Merchant,
  { reference, transactionId, claimsFailure }: { reference: string; transactionId: string; claimsFailure: boolean },
): Promise<void> {
  const id = paymentIdOf(reference);
  const record = id === undefined ? undefined : await read(ctx, paymentKind, { merchantId: merchant.id, id });
  const attempt = record?.state.provider === 'spreedly' ? attemptOf(record.state, reference) : undefined;
  if (record === undefined || attempt === undefined || (attempt.transactionId ?? transactionId) !== transactionId)
    return;
  if (attempt.status !== 'approved' || claimsFailure) await lookUpOnHint(ctx, merchant, record, reference);
}
