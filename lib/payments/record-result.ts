// The second "record" of record, call, record.

import assert from 'node:assert';
import type { Context } from '#lib/base/core/context.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { indexToken } from '#lib/cards/saved/token-index.js';
import { barCard, barsCard, standingRef } from '#lib/cards/standing/record.js';
import { noteControl } from './controls.js';
import { attemptOf, isSuperseded, type PaymentChange, savedCardIdOf, settle } from './outcomes.js';
import { paymentKind } from './record.js';
import { noteRecovery } from './recoveries/record.js';
import { isVerdict, type Result } from './result.js';
import { reviewResult } from './reviews.js';
import { isRecovered, isRefused, type Payment } from './state.js';

/** Writes what became of an attempt, after the other records that it calls for, so that a crash loses neither. */
export async function recordResult(
  ctx: Context,
  record: Stored<Payment>,
  reference: string,
  found: Result,
): Promise<Stored<Payment>> {
  const payment = record.state;
  const wasSuperseded = isSuperseded(payment, reference);
  const result: Result = wasSuperseded ? { kind: 'missing' } : found;
  const attempt = attemptOf(payment, reference);
  assert(attempt);
  await reviewResult(ctx, payment, attempt, result);
  if (result.kind === 'approved' && isRecovered({ ...attempt, status: 'approved', tries: result.tries })) {
    await noteRecovery(ctx, payment);
  }
  if (payment.saveCard && payment.paymentMethodId === undefined && result.storedCard && !result.isCardTemporary) {
    // Done here, because the publisher, which writes the card itself, cannot open its token.
    await indexToken(ctx, { ...payment, id: savedCardIdOf(payment.id), storedCard: result.storedCard });
  }
  if (result.kind === 'declined' && barsCard(result.decline) && attempt === payment.attempts[0]) {
    const card = standingRef(payment.merchantId, { ...payment.storedCard, paymentMethodId: payment.paymentMethodId });
    if (card) await barCard(ctx, card, result.decline);
  }
  let isStale = false;
  const rule = (state: Payment, now: number): PaymentChange | undefined => {
    const current = attemptOf(state, reference);
    // Which review items are called for depends on these, and another process may have changed them since.
    isStale =
      current?.inReview !== attempt.inReview ||
      isRefused(current) !== isRefused(attempt) ||
      isSuperseded(state, reference) !== wasSuperseded;
    const change = isStale ? undefined : settle(state, reference, result, now);
    // Of two look-ups side by side, only one sets the next timer. Otherwise each round would have more of them.
    const isRepeat = !isVerdict(result) && current?.dueAt !== attempt.dueAt && !change?.events?.length;
    return isRepeat ? undefined : change;
  };
  const written = await update(ctx, paymentKind, record, rule, { wakesEarly: true });
  if (isStale) return recordResult(ctx, written, reference, result);
  if (written.changed && result.kind === 'approved') await noteControl(ctx, payment, attempt);
  return written;
}
