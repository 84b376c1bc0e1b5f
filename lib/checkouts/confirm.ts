// From the payer's return to a recorded approval. Nothing here can move money.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem } from '#lib/base/core/problem.js';
import { MINUTE } from '#lib/base/core/time.js';
import { update, type WriteOptions, type Written } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { storeCard } from '#lib/cards/saved/card-token.js';
import { type Approval, getResult } from '#lib/gateways/sportspay/hosted.js';
import { claimOrder } from '#lib/payments/orders/claim.js';
import { capture, complete } from './capture.js';
import { askPlan, giveCardToPlan, isForPlan } from './for-plan.js';
import { type Checkout, checkoutKind } from './record.js';
import {
  approved,
  type CheckoutDecision,
  type Ending,
  ended,
  isAwaitingResult,
  isCapturing,
  overdueMs,
  reopened,
  toBeRetried,
} from './rules.js';
import { askSession } from './session.js';

/** With no result by now, nothing was acknowledged in time, so the gateway has certainly kept nothing. */
const GIVE_UP_OVERDUE_MS = MINUTE;

export async function confirm(ctx: Context, merchant: Merchant, record: Stored<Checkout>): Promise<Stored<Checkout>> {
  const before = record.state;
  const decide = (
    rule: (checkout: Checkout, now: number) => CheckoutDecision,
    options?: WriteOptions,
  ): Promise<Written<Checkout>> =>
    update(
      ctx,
      checkoutKind,
      record,
      (checkout, now) => (isAwaitingResult(checkout) ? rule(checkout, now) : undefined),
      options,
    );
  const end = (ending: Ending): Promise<Stored<Checkout>> => decide((checkout) => ended(checkout, ending));
  const retryOr = (ending: Ending): Promise<Stored<Checkout>> =>
    decide((checkout, now) =>
      overdueMs(checkout, now) < GIVE_UP_OVERDUE_MS ? toBeRetried(checkout, now) : ended(checkout, ending),
    );
  const lapsed: Ending =
    before.returnHint === 'approved'
      ? { status: 'reversed', reversalReason: 'not_captured_in_time' }
      : { status: 'expired' };

  const answer = await askSession(ctx, merchant, before, getResult);
  switch (answer.kind) {
    case 'no_answer':
    case 'gone': {
      // The gateway may keep an instalment that was never acknowledged.
      const mayStand = before.returnHint === 'approved' && overdueMs(before, ctx.now()) >= GIVE_UP_OVERDUE_MS;
      const verdict = mayStand && isForPlan(before) ? await askPlan(ctx, merchant, before) : 'not_kept';
      if (verdict === 'kept') return complete(ctx, merchant, record);
      return verdict === 'unsure' ? decide(toBeRetried) : retryOr(lapsed);
    }
    case 'too_early':
      return decide((checkout, now) => reopened(checkout, before.returns, now));
    case 'declined': {
      const written = await end({ status: 'declined', decline: answer.decline });
      // A declined instalment stops its schedule, and the payer is about to look at the plan.
      if (isForPlan(before)) await askPlan(ctx, merchant, before);
      return written;
    }
    case 'reversed':
      return end({ status: 'reversed', reversalReason: 'not_captured_in_time' });
    case 'canceled':
    case 'expired':
      return end({ status: answer.kind });
    case 'approved':
    case 'captured':
      break;
  }

  const { held, authorizationCode, transactionId, processingFee } = answer.approval;
  const approval = { storedCard: held && storeCard(merchant.vault, held), authorizationCode, transactionId };
  const obstacle = await orderObstacle(ctx, before);
  if (isForPlan(before)) await giveCardToPlan(ctx, merchant, before, answer.approval, approval.storedCard);
  // An instalment is charged for what it is when the payer pays, which an edit may have changed.
  const amount = before.instalmentId === undefined ? before.amount : (answer.approval.amount ?? before.amount);
  if (answer.kind === 'captured') {
    // Captured without our asking, or by another process a moment ago. Either way the money has moved.
    return complete(
      ctx,
      merchant,
      await decide((checkout, now) =>
        approved({ ...checkout, amount, capture: 'automatic' }, approval, processingFee, now),
      ),
    );
  }
  if (!isForPlan(before) && !matches(before, answer.approval))
    return end({ status: 'reversed', reversalReason: 'mismatch' });
  // A payment that is in progress may yet fail, so it is worth waiting for.
  const owed =
    obstacle === undefined && before.instalmentId !== undefined && isForPlan(before)
      ? await (await import('./instalment-guard.js')).isStillOwed(ctx, merchant, before, answer.approval)
      : 'owed';
  if (obstacle !== undefined || owed !== 'owed')
    return (obstacle === 'order_already_paid' || owed === 'paid' ? end : retryOr)({
      status: 'reversed',
      reversalReason: 'order_taken',
    });

  const written = await decide((checkout, now) => approved({ ...checkout, amount }, approval, processingFee, now), {
    afterNudge: true,
  });
  return written.changed && isCapturing(written.state) ? capture(ctx, merchant, written) : written;
}

async function orderObstacle(ctx: Context, checkout: Checkout): Promise<string | undefined> {
  // Two pages for one instalment take turns as two for one order do. No order's id can be so long.
  const { merchantId, id, instalmentId, orderId = instalmentId?.padEnd(256) } = checkout;
  try {
    if (orderId !== undefined) await claimOrder(ctx, merchantId, orderId, id);
    return undefined;
  } catch (error) {
    if (error instanceof Problem) return error.code;
    throw error;
  }
}

/** Whether the gateway's amount includes a platform fee is not documented, so both pass. */
function matches({ amount, fees, session }: Checkout, approval: Approval): boolean {
  const amounts = [undefined, amount, amount + (fees.platform?.paidBy === 'payer' ? fees.platform.amount : 0)];
  return amounts.includes(approval.amount) && (approval.reference ?? session.reference) === session.reference;
}
