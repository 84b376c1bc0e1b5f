// An order is paid at most once: whoever is about to take money for it must hold its claim.

import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { Problem, unavailable } from '#lib/base/core/problem.js';
import { MINUTE } from '#lib/base/core/time.js';
import type { Ref } from '#lib/base/records/kind.js';
import { readPart } from '#lib/base/records/part.js';
import { create, read, update } from '#lib/base/records/store.js';
import { isInDoubt } from '../next-attempt.js';
import { paymentKind } from '../record.js';
import { statusOf } from '../state.js';
import { holdingCheckout, type OrderClaim, orderKind } from './record.js';

/**
 * A claim comes before its payment is written. If none follows, it lapses. The claimer gives up well before that,
 * so the two never overlap even when clocks differ.
 */
const CLAIM_FRESH_MS = MINUTE;
const CLAIM_LAPSES_MS = 5 * MINUTE;
const CLAIM_TRIES = 10;

export const orderProblemSchema = z.object({ paymentId: z.string().optional().describe('With `order_already_paid`.') });

export const isClaimFresh = (claimedAt: number, now: number): boolean => now - claimedAt < CLAIM_FRESH_MS;

const refOf = (merchantId: string, orderId: string): Ref => ({ merchantId, id: digest(orderId).slice(0, 32) });

/** Returns when it claimed. Throws a 409 if another holds the order. */
export async function claimOrder(ctx: Context, merchantId: string, orderId: string, holderId: string): Promise<number> {
  for (let tries = 0; tries < CLAIM_TRIES; tries += 1) {
    const mine: OrderClaim = { ...refOf(merchantId, orderId), holderId, claimedAt: ctx.now() };
    const found = await create(ctx, orderKind, { state: mine });
    const held = found.state;
    if (held.holderId === holderId && ctx.now() - held.claimedAt < CLAIM_FRESH_MS / 2) return held.claimedAt;
    const problem = held.holderId === holderId ? undefined : await obstacle(ctx, held);
    if (problem) throw problem;
    const isUnchanged = (claim: OrderClaim): boolean =>
      claim.holderId === held.holderId && claim.claimedAt === held.claimedAt;
    const taken = await update(ctx, orderKind, found, (claim) => (isUnchanged(claim) ? { state: mine } : undefined));
    if (taken.changed) return mine.claimedAt;
  }
  throw unavailable('busy', 'Too many payments for this order at once. Try again with the same Idempotency-Key.');
}

/** The payment or checkout that last tried to pay the order. */
export async function holderOfOrder(ctx: Context, merchantId: string, orderId: string): Promise<string | undefined> {
  return (await read(ctx, orderKind, refOf(merchantId, orderId)))?.state.holderId;
}

/** Throws a 409 if the order is paid or being paid, without claiming it. */
export async function checkOrderFree(ctx: Context, merchantId: string, orderId: string): Promise<void> {
  const held = await read(ctx, orderKind, refOf(merchantId, orderId));
  const problem = held && (await obstacle(ctx, held.state));
  if (problem) throw problem;
}

/** The holder's own record decides, so a claim never has to be released. */
async function obstacle(ctx: Context, claim: OrderClaim): Promise<Problem | undefined> {
  const { merchantId, holderId, claimedAt } = claim;
  const paid = (paymentId: string): Problem =>
    new Problem(409, 'order_already_paid', `This order was paid by ${paymentId}.`, { paymentId });
  const inProgress = new Problem(
    409,
    'order_in_progress',
    `${holderId} is paying this order. Wait for its outcome, or resolve it if it has a review item.`,
  );

  const checkout = holderId.startsWith('chk_')
    ? await readPart(ctx, holdingCheckout, { merchantId, id: holderId })
    : undefined;
  if (checkout && checkout.paymentId === undefined) return checkout.dueAt === undefined ? undefined : inProgress;
  const payment = await read(ctx, paymentKind, { merchantId, id: checkout?.paymentId ?? holderId });
  if (payment === undefined) return ctx.now() - claimedAt < CLAIM_LAPSES_MS ? inProgress : undefined;
  // A request that reuses an `Idempotency-Key` claims its own order, in the name of another's payment, before it is refused.
  const { orderId } = payment.state;
  if (orderId === undefined || refOf(merchantId, orderId).id !== claim.id) return undefined;
  const status = statusOf(payment.state);
  if (status === 'succeeded') return paid(payment.state.id);
  if (isInDoubt(payment.state.attempts[0])) return inProgress;
  return ['declined', 'failed', 'voided'].includes(status) ? undefined : inProgress;
}
