import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { idDigits } from '#lib/base/core/ids.js';
import { formatMoney } from '#lib/base/core/money.js';
import { Problem } from '#lib/base/core/problem.js';
import { isFromBackup } from '#lib/base/records/hold.js';
import { read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { storeCard } from '#lib/cards/saved/card-token.js';
import { getResult, type SessionAnswer } from '#lib/gateways/sportspay/hosted.js';
import { claimOrder } from '#lib/payments/orders/claim.js';
import { paymentIdOf } from '#lib/payments/state.js';
import { openReview } from '#lib/reviews/steps.js';
import { complete, paymentIdFor } from './capture.js';
import { type Checkout, checkoutKind } from './record.js';
import { hasEnded } from './rules.js';
import { askSession } from './session.js';

export type Recovery =
  | { kind: 'captured'; paymentId: string }
  | { kind: 'nothing_kept' | 'no_answer' }
  | { kind: 'unexplained'; checkoutId: string };

async function holdOrder(ctx: Context, { merchantId, id, orderId }: Checkout): Promise<boolean> {
  try {
    if (orderId !== undefined) await claimOrder(ctx, merchantId, orderId, id);
    return true;
  } catch (error) {
    if (error instanceof Problem && error.status === 409) return false;
    throw error;
  }
}

async function fromBackup(
  ctx: Context,
  merchant: Merchant,
  record: Stored<Checkout>,
  answer: SessionAnswer,
  listsReversed: boolean | undefined,
): Promise<Recovery> {
  const unexplained = { kind: 'unexplained', checkoutId: record.state.id } as const;
  if (answer.kind !== 'captured' && answer.kind !== 'gone') return { kind: 'nothing_kept' };
  if (answer.kind === 'gone' && listsReversed !== false) return unexplained;
  if (!(await holdOrder(ctx, record.state))) return unexplained;
  const { held, authorizationCode, transactionId } = answer.kind === 'captured' ? answer.approval : {};
  const approval = { storedCard: held && storeCard(merchant.vault, held), authorizationCode, transactionId };
  const known = await update(ctx, checkoutKind, record, (checkout) =>
    checkout.approval?.storedCard || checkout.status === 'complete' ? undefined : { state: { ...checkout, approval } },
  );
  await complete(ctx, merchant, known);
  return { kind: 'captured', paymentId: paymentIdFor(record.state.id) };
}

/**
 * For a reference that the gateway lists as approved, though it has no payment here. The list may show approvals that
 * were reversed, so the session is asked. Nothing if the reference is not a checkout's.
 */
export async function recoverCheckout(
  ctx: Context,
  merchant: Merchant,
  reference: string,
): Promise<Recovery | undefined> {
  const paymentId = paymentIdOf(reference);
  const record =
    paymentId && (await read(ctx, checkoutKind, { merchantId: merchant.id, id: `chk_${idDigits(paymentId)}` }));
  if (!record || record.state.session.reference !== reference) return undefined;
  const { id, amount, currency, capturingSince, misses, listedUncaptured } = record.state;
  // A backup knows of no return or Ack that came after it, so its watchdog would let a paid checkout lapse.
  const isBlind = capturingSince === undefined && (await isFromBackup(ctx, record.state.createdAt));
  // Its own watchdog is still at work.
  if (!hasEnded(record.state) && !isBlind) return { kind: 'nothing_kept' };

  const answer = await askSession(ctx, merchant, record.state, getResult);
  const { kind } = answer;
  if (kind === 'no_answer') return { kind };
  const listsReversed = listedUncaptured ?? ctx.config.sportspayDialect.listsReversed;
  if (isBlind) return fromBackup(ctx, merchant, record, answer, listsReversed);
  // Its absence from the list is why it was given up, so its presence now means more than the session's silence.
  const hasAppeared = misses !== undefined && kind !== 'reversed' && listsReversed !== true;
  if (kind !== 'captured' && !hasAppeared) {
    // A list that may show reversed payments explains one that got no Ack, or whose session says so. No other.
    const isExplained = listsReversed ?? (capturingSince === undefined || kind === 'reversed');
    return isExplained ? { kind: 'nothing_kept' } : { kind: 'unexplained', checkoutId: id };
  }
  await openReview(ctx, {
    merchantId: merchant.id,
    type: 'late_approval',
    subject: reference,
    objectId: id,
    reference,
    amount,
    currency,
    summary: `A checkout for ${formatMoney(amount, currency)} that was reported as not paid was captured after all, and is now complete. Check that it was not paid again meanwhile.`,
  });
  await complete(ctx, merchant, record);
  return { kind: 'captured', paymentId };
}
