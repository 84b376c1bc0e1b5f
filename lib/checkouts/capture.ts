// From a recorded approval to `complete` or `reversed`. Only the gateway's answer decides which.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { idDigits } from '#lib/base/core/ids.js';
import { formatMoney } from '#lib/base/core/money.js';
import { HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { withMiss } from '#lib/gateways/misses.js';
import { invoiceFor } from '#lib/gateways/sportspay/formats.js';
import { acknowledge, getResult, type SessionAnswer } from '#lib/gateways/sportspay/hosted.js';
import { findTransaction } from '#lib/gateways/sportspay/query.js';
import { recordPayment } from '#lib/payments/start.js';
import { closeReview, openReview, type ReviewKey } from '#lib/reviews/steps.js';
import type { ReviewType } from '#lib/reviews/types.js';
import { askPlan, givePaymentToPlan, isForPlan } from './for-plan.js';
import { type Checkout, checkoutKind } from './record.js';
import { type CheckoutChange, completed, ended, isCapturing, overdueMs, toBeRetried } from './rules.js';
import { askSession, lineOf, soughtOf } from './session.js';

const NEAR_DEADLINE_MS = 90 * SECOND;

/** A query may also list payments that were reversed, so it decides alone only after the session has long been silent. */
const QUERY_ALONE_OVERDUE_MS = 15 * MINUTE;
const REVIEW_OVERDUE_MS = HOUR;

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
      storedCard,
      provider: 'sportspay',
      account: session.account,
      invoice: invoiceFor(id),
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
  const decide = async (rule: (checkout: Checkout, now: number) => CheckoutChange): Promise<Stored<Checkout>> => {
    if (!isCapturing(rule(before, ctx.now()).state)) await closeUnknown(ctx, before);
    return update(ctx, checkoutKind, record, (checkout, now) =>
      isCapturing(checkout) ? rule(checkout, now) : undefined,
    );
  };
  const reversed = (checkout: Checkout): CheckoutChange =>
    ended(checkout, { status: 'reversed', reversalReason: 'not_captured_in_time' });

  let answer = await askSession(ctx, merchant, before, acknowledge);
  if (isRetry && isSilent(answer)) answer = await askSession(ctx, merchant, before, getResult);
  const after = await (async (): Promise<Stored<Checkout>> => {
    if (answer.kind === 'captured') return complete(ctx, merchant, record);
    if (answer.kind === 'approved' || (isSilent(answer) && overdue < 0)) return decide(toBeRetried);
    if (answer.kind !== 'gone' && !isSilent(answer)) return decide(reversed);

    if (isForPlan(before)) {
      const verdict = await askPlan(ctx, merchant, before);
      return verdict === 'kept'
        ? complete(ctx, merchant, record)
        : decide(verdict === 'unsure' ? toBeRetried : reversed);
    }

    const line = lineOf(ctx, merchant, before);
    const finding = line ? await findTransaction(line, soughtOf(before)) : { kind: 'inconclusive' as const };
    // A session is gone once it is captured, but in the end also when it is forgotten.
    if (finding.kind === 'approved' && answer.kind === 'gone' && overdue < REVIEW_OVERDUE_MS)
      return complete(ctx, merchant, record);
    if (finding.kind === 'approved' && overdue >= QUERY_ALONE_OVERDUE_MS) {
      await flag(
        ctx,
        before,
        'capture_unconfirmed',
        "is in the gateway's list of approved payments, but its capture was never confirmed. It counts as paid",
      );
      return complete(ctx, merchant, record);
    }
    if (finding.kind !== 'missing' && finding.kind !== 'declined') return decide(toBeRetried);
    return decide((checkout, now) => {
      const { misses, isCertain } = withMiss(checkout.misses, now);
      return isCertain ? reversed(checkout) : toBeRetried({ ...checkout, misses }, now);
    });
  })();

  if (overdue >= REVIEW_OVERDUE_MS && isCapturing(after.state))
    await flag(ctx, before, 'checkout_unknown', 'may or may not have been captured. Dues goes on asking');
  return after;
}

const isSilent = ({ kind }: SessionAnswer): boolean => kind === 'no_answer' || kind === 'too_early';

async function flag(ctx: Context, checkout: Checkout, type: ReviewType, trouble: string): Promise<void> {
  const { id, amount, currency, session } = checkout;
  const summary = `A checkout for ${formatMoney(amount, currency)} ${trouble}. Check its reference in the gateway's portal.`;
  await openReview(ctx, {
    ...reviewOf(checkout, type),
    objectId: id,
    reference: session.reference,
    amount,
    currency,
    summary,
  });
}
