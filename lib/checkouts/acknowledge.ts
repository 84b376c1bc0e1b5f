// Whether the gateway kept the money. A repeated Ack may be refused for being a repeat, so a refusal is checked.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { HOUR, MINUTE } from '#lib/base/core/time.js';
import { acknowledge, getResult, type SessionAnswer } from '#lib/gateways/sportspay/hosted.js';
import { findTransaction, showsAsApproved } from '#lib/gateways/sportspay/look-up.js';
import { controlsFor } from '#lib/payments/controls.js';
import { askPlan, isForPlan } from './for-plan.js';
import type { Checkout } from './record.js';
import { overdueMs } from './rules.js';
import { askSession, lineOf, soughtOf } from './session.js';

/** A query may also list payments that were reversed, so it decides alone only after the session has long been silent. */
const QUERY_ALONE_OVERDUE_MS = 15 * MINUTE;
export const REVIEW_OVERDUE_MS = HOUR;

export type AckVerdict =
  | { kind: 'kept'; isUnconfirmed?: boolean }
  | { kind: 'reversed' | 'unsure' }
  /** The books lack it, this once. */
  | { kind: 'missing' }
  /** The books show it while the session says that it is not captured, so they prove nothing about it. */
  | { kind: 'listed_uncaptured' };

const isSilent = ({ kind }: SessionAnswer): boolean => kind === 'no_answer' || kind === 'too_early';

async function byTheBooks(
  ctx: Context,
  merchant: Merchant,
  checkout: Checkout,
  answer: SessionAnswer,
): Promise<AckVerdict> {
  const line = lineOf(ctx, merchant, checkout);
  if (line === undefined) return { kind: 'unsure' };
  const overdue = overdueMs(checkout, ctx.now());
  const listsReversed = checkout.listedUncaptured ?? line.dialect.listsReversed;
  const saysReversed = answer.kind === 'reversed';
  const sought = { ...soughtOf(checkout), likeness: { kind: 'sale', amount: checkout.amount } as const };
  const controls = controlsFor(ctx, merchant, { ...sought, account: line.terminalId });
  const finding = await findTransaction(line, sought, controls);
  if (finding.kind === 'approved') {
    if (saysReversed) return { kind: listsReversed === undefined ? 'unsure' : listsReversed ? 'reversed' : 'kept' };
    // A session is gone once it is captured, but in the end also when it is forgotten.
    if (!isSilent(answer) && overdue < REVIEW_OVERDUE_MS) return { kind: 'kept' };
    return overdue >= QUERY_ALONE_OVERDUE_MS ? { kind: 'kept', isUnconfirmed: true } : { kind: 'unsure' };
  }
  const isMiss = finding.kind === 'missing' || finding.kind === 'declined';
  // Past the three minutes the books have had time, and with the session's own word one look at them is enough.
  const isUnlisted = isMiss || (finding.kind === 'inconclusive' && finding.uncontrolled === true);
  if (saysReversed && isUnlisted) return { kind: overdue >= 0 ? 'reversed' : 'unsure' };
  return { kind: isMiss ? 'missing' : 'unsure' };
}

/** Sends the Ack, and judges its answer. */
export async function acknowledged(
  ctx: Context,
  merchant: Merchant,
  checkout: Checkout,
  isRetry: boolean,
): Promise<AckVerdict> {
  const overdue = overdueMs(checkout, ctx.now());
  let answer = await askSession(ctx, merchant, checkout, acknowledge);
  const isRefusal = !isSilent(answer) && !['captured', 'approved', 'gone'].includes(answer.kind);
  if (isRefusal || (isRetry && isSilent(answer))) {
    const result = await askSession(ctx, merchant, checkout, getResult);
    // The one refusal that is believed by itself: of the first Ack, as too late, and borne out by the result.
    if (answer.kind === 'reversed' && !isRetry && !answer.isRepeat && result.kind === 'reversed') return result;
    // The network can double any Ack, so a refusal that the session has not borne out may be that of the copy.
    if (isRefusal && isSilent(result)) return { kind: 'unsure' };
    if (!isRefusal || ['captured', 'approved', 'gone'].includes(result.kind)) answer = result;
  }
  if (answer.kind === 'captured') return { kind: 'kept' };
  if (answer.kind === 'approved') {
    const line = isForPlan(checkout) || checkout.listedUncaptured ? undefined : lineOf(ctx, merchant, checkout);
    const isListed = line && (await showsAsApproved(line, checkout.session.server, soughtOf(checkout)));
    return { kind: isListed ? 'listed_uncaptured' : 'unsure' };
  }
  if (isSilent(answer) && overdue < 0) return { kind: 'unsure' };
  if (!isForPlan(checkout)) return byTheBooks(ctx, merchant, checkout, answer);
  const kinds = { kept: 'kept', not_kept: 'reversed', unsure: 'unsure' } as const;
  return { kind: kinds[await askPlan(ctx, merchant, checkout)] };
}
