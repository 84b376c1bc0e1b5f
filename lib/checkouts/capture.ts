// From a recorded approval to `complete` or `reversed`. Only the gateway's answer decides which.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { idDigits } from '#lib/base/core/ids.js';
import { formatMoney } from '#lib/base/core/money.js';
import { wrongState } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { isReplay, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { withMiss } from '#lib/gateways/misses.js';
import { invoiceFor } from '#lib/gateways/sportspay/formats.js';
import { recordPayment } from '#lib/payments/start.js';
import { closeReview, openReview, type ReviewKey } from '#lib/reviews/steps.js';
import type { ReviewType } from '#lib/reviews/types.js';
import { acknowledged, REVIEW_OVERDUE_MS } from './acknowledge.js';
import { givePaymentToPlan, isForPlan } from './for-plan.js';
import { type Checkout, checkoutKind } from './record.js';
import {
  type CheckoutChange,
  type CheckoutDecision,
  completed,
  ended,
  isCapturing,
  overdueMs,
  toBeRetried,
} from './rules.js';

const NEAR_DEADLINE_MS = 90 * SECOND;

export const paymentIdFor = (checkoutId: string): string => `pay_${idDigits(checkoutId)}`;

const reviewOf = ({ merchantId, id }: Checkout, type: ReviewType): ReviewKey => ({ merchantId, type, subject: id });

/** The payment comes first, so that a complete checkout always has one. */
export async function complete(ctx: Context, merchant: Merchant, record: Stored<Checkout>): Promise<Stored<Checkout>> {
  const { state } = record;
  if (state.status === 'complete') return record;
  const paymentId = await (isForPlan(state) ? givePaymentToPlan(ctx, merchant, state) : recordPaymentOf(ctx, state));
  await closeUnknown(ctx, state);
  return update(ctx, checkoutKind, record, (checkout) => completed(checkout, paymentId));
}

/** Comes before the write that ends the checkout, after which nothing would wake it to do this. */
async function closeUnknown(ctx: Context, checkout: Checkout): Promise<void> {
  if (overdueMs(checkout, ctx.now()) >= REVIEW_OVERDUE_MS)
    await closeReview(ctx, reviewOf(checkout, 'checkout_unknown'), 'The gateway has answered.');
}

async function recordPaymentOf(ctx: Context, checkout: Checkout): Promise<string> {
  const { merchantId, id, amount, currency, customer, orderId, description, metadata } = checkout;
  const { fees, reporting, session, approval } = checkout;
  const { storedCard, ...codes } = approval ?? {};
  const paymentId = paymentIdFor(id);
  await recordPayment(
    // The exchanges belong to the checkout's timeline.
    { ...ctx, trail: [] },
    {
      merchantId,
      id: paymentId,
      checkoutId: id,
      currency,
      customer,
      orderId,
      description,
      metadata,
      program: checkout.program,
      participant: checkout.participant,
      storedCard,
      provider: 'sportspay',
      account: session.account,
      invoice: checkout.session.invoice ?? invoiceFor(id),
      saveCard: checkout.saveCard,
    },
    { reference: session.reference, amount, fees, reporting, ...codes },
  );
  return paymentId;
}

/** Sends the Ack. Pass `isRetry` when an earlier one may have arrived. */
export async function capture(
  ctx: Context,
  merchant: Merchant,
  record: Stored<Checkout>,
  isRetry = false,
): Promise<Stored<Checkout>> {
  const before = record.state;
  const overdue = overdueMs(before, ctx.now());
  if (overdue > -NEAR_DEADLINE_MS && overdue < 0 && isRetry) ctx.metric('AckNearDeadline');
  const verdict = await acknowledged(ctx, merchant, before, isRetry);
  if (verdict.kind === 'kept') {
    const trouble =
      "is in the gateway's list of approved payments, but its capture was never confirmed. It counts as paid";
    if (verdict.isUnconfirmed) await flag(ctx, before, 'capture_unconfirmed', trouble);
    return complete(ctx, merchant, record);
  }

  const rule = (checkout: Checkout, now: number): CheckoutChange => {
    const { misses, isCertain } = withMiss(checkout.misses, now);
    if (verdict.kind === 'reversed' || (verdict.kind === 'missing' && isCertain))
      return ended(checkout, { status: 'reversed', reversalReason: 'not_captured_in_time' });
    if (verdict.kind === 'missing') return toBeRetried({ ...checkout, misses }, now);
    return toBeRetried(verdict.kind === 'listed_uncaptured' ? { ...checkout, listedUncaptured: true } : checkout, now);
  };
  if (!isCapturing(rule(before, ctx.now()).state)) await closeUnknown(ctx, before);
  const after = await update(ctx, checkoutKind, record, (checkout, now) =>
    isCapturing(checkout) ? rule(checkout, now) : undefined,
  );
  if (overdue >= REVIEW_OVERDUE_MS && isCapturing(after.state))
    await flag(
      ctx,
      before,
      'checkout_unknown',
      'may or may not have been captured, and its order is held until that is known',
      ', then resolve the checkout',
    );
  return after;
}

/** For a person who has looked in the portal. If the gateway gives an answer after all, that wins. */
export async function resolveCheckout(
  ctx: Context,
  merchant: Merchant,
  known: Stored<Checkout>,
  { outcome, note }: { outcome: 'succeeded' | 'failed'; note: string },
  request: RequestMark | undefined,
): Promise<Checkout> {
  if (isReplay(known, request)) return known.state;
  const notUnknown = wrongState('This checkout has no unknown outcome. Read it again.');
  if (!isCapturing(known.state)) throw notUnknown;
  if (overdueMs(known.state, ctx.now()) < 0) throw wrongState('It can still be captured. Wait three minutes.');
  let record = await capture(ctx, merchant, known, true);
  if (isCapturing(record.state)) {
    await closeReview(ctx, reviewOf(record.state, 'checkout_unknown'), note);
    const rule = (checkout: Checkout): CheckoutDecision =>
      isCapturing(checkout)
        ? ended(checkout, { status: 'reversed', reversalReason: 'not_captured_in_time' })
        : undefined;
    record = await (outcome === 'failed' ? update(ctx, checkoutKind, record, rule) : complete(ctx, merchant, record));
  }
  if ((record.state.status === 'complete') !== (outcome === 'succeeded'))
    throw wrongState("The gateway's books say otherwise, and the checkout now follows them.", 'gateway_disagrees');
  return (await update(ctx, checkoutKind, record, (state) => request && { state }, { request })).state;
}

async function flag(ctx: Context, checkout: Checkout, type: ReviewType, trouble: string, then = ''): Promise<void> {
  const { id, amount, currency, session } = checkout;
  const summary = `A checkout for ${formatMoney(amount, currency)} ${trouble}. Check its reference in the gateway's portal${then}.`;
  await openReview(ctx, {
    ...reviewOf(checkout, type),
    objectId: id,
    reference: session.reference,
    amount,
    currency,
    summary,
  });
}
