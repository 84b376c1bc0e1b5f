import type { Context } from '../core/context.js';
import { formatMoney } from '../core/money.js';
import { MINUTE } from '../core/time.js';
import { gatewayOf } from '../merchants/gateways.js';
import { loadMerchant, type Merchant } from '../merchants/merchant.js';
import { saveCardOf } from '../payment-methods/steps.js';
import { update } from '../records/store.js';
import type { Stored } from '../records/stored.js';
import { onDue } from '../records/wake.js';
import { openReview } from '../reviews/steps.js';
import { attemptOf, isVerdict, replaceAttempt, REVIEW_AFTER_MS } from './outcomes.js';
import { paymentKind } from './record.js';
import { asSent } from './rules.js';
import { lookUpAttempt, recordResult, sendAttempt, unknownReviewOf } from './send.js';
import { type Attempt, isOpen, type Payment } from './state.js';

/** Past the time in which look-ups normally settle it. */
const OLD_UNKNOWN_MS = 30 * MINUTE;

/** Does one thing. If more is due, the write that ends it wakes the payment again. */
export const paymentWaker = onDue(paymentKind, async (ctx, record) => {
  const payment = record.state;
  const due = payment.attempts.filter(({ dueAt }) => dueAt !== undefined && dueAt <= ctx.now());
  const attempt = due.find(({ status }) => status === 'queued') ?? due[0];
  if (attempt === undefined) {
    await saveCardOf(ctx, payment);
    return update(ctx, paymentKind, record, (state) =>
      state.cardToSave && payment.paymentMethodId ? { state: { ...state, cardToSave: undefined } } : undefined,
    );
  }
  const merchant = await loadMerchant(ctx, payment.merchantId);
  return (attempt.status === 'queued' ? sendQueued : lookUp)(ctx, merchant, record, attempt);
});

async function sendQueued(
  ctx: Context,
  merchant: Merchant,
  record: Stored<Payment>,
  queued: Attempt,
): Promise<unknown> {
  const { provider, account } = record.state;
  const gateway = merchant[provider] && gatewayOf(ctx, merchant, provider);
  const pace = gateway ?? { slow: true, callTimeMaxMs: MINUTE };
  const won = await update(ctx, paymentKind, record, (payment, now) =>
    attemptOf(payment, queued.reference)?.status === 'queued'
      ? { state: replaceAttempt(payment, asSent(queued, pace, now)) }
      : undefined,
  );
  const attempt = attemptOf(won.state, queued.reference);
  if (!won.changed || attempt === undefined) return undefined;
  if (gateway?.account !== account) return recordResult(ctx, won, attempt.reference, { kind: 'not_sent' });
  return sendAttempt(ctx, merchant, gateway, won, attempt);
}

async function lookUp(ctx: Context, merchant: Merchant, known: Stored<Payment>, attempt: Attempt): Promise<unknown> {
  const { reference, amount, kind } = attempt;
  const result = await lookUpAttempt(ctx, merchant, known.state, attempt);
  const ageMs = isOpen(attempt) && !isVerdict(result) ? ctx.now() - (attempt.sentAt ?? attempt.createdAt) : 0;
  if (ageMs >= OLD_UNKNOWN_MS) ctx.metric('OldUnknownPayments');
  if (ageMs < REVIEW_AFTER_MS || result.kind === 'missing' || attempt.inReview)
    return recordResult(ctx, known, reference, result);

  await openReview(ctx, {
    ...unknownReviewOf(known.state, attempt),
    objectId: known.state.id,
    reference,
    amount,
    summary: `The gateway has not said whether a ${kind} of ${formatMoney(amount, known.state.currency)} went through. Find its reference in the gateway's portal, then resolve the payment.`,
  });
  const flagged = await update(
    ctx,
    paymentKind,
    known,
    (payment) => {
      const current = attemptOf(payment, reference);
      return current && isOpen(current)
        ? { state: replaceAttempt(payment, { ...current, inReview: true }) }
        : undefined;
    },
    { selfDriven: true },
  );
  return recordResult(ctx, flagged, reference, result);
}
