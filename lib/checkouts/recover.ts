import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { idDigits } from '#lib/base/core/ids.js';
import { formatMoney } from '#lib/base/core/money.js';
import { read } from '#lib/base/records/store.js';
import { getResult } from '#lib/gateways/sportspay/hosted.js';
import { paymentIdOf } from '#lib/payments/state.js';
import { openReview } from '#lib/reviews/steps.js';
import { complete } from './capture.js';
import { checkoutKind } from './record.js';
import { hasEnded } from './rules.js';
import { askSession } from './session.js';

export type Recovery =
  | { kind: 'captured'; paymentId: string }
  | { kind: 'nothing_kept' | 'no_answer' }
  | { kind: 'unexplained'; checkoutId: string };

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
  // Its own watchdog is still at work.
  if (!hasEnded(record.state)) return { kind: 'nothing_kept' };

  const { kind } = await askSession(ctx, merchant, record.state, getResult);
  if (kind === 'no_answer') return { kind };
  const listsReversed = listedUncaptured ?? ctx.config.sportspayDialect.listsReversed;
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
