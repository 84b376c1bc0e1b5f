import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { onDue } from '#lib/base/records/wake.js';
import { getResult } from '#lib/gateways/sportspay/hosted.js';
import { showsAsApproved } from '#lib/gateways/sportspay/look-up.js';
import { paymentKind } from '#lib/payments/record.js';
import { capture, complete, paymentIdFor } from './capture.js';
import { confirm } from './confirm.js';
import { askPlan, isForPlan } from './for-plan.js';
import { type Checkout, checkoutKind } from './record.js';
import { isAwaitingResult, isCapturing, nextLookAt, RESCUE_INTERVAL_MS, returned, timedOut } from './rules.js';
import { askSession, lineOf, soughtOf } from './session.js';

export const checkoutWaker = onDue(checkoutKind, async (ctx, record) => {
  const { merchantId, id, status } = record.state;
  const merchant = await loadMerchant(ctx, merchantId);
  if (isAwaitingResult(record.state)) return confirm(ctx, merchant, record);
  if (isCapturing(record.state)) {
    const payment = await read(ctx, paymentKind, { merchantId, id: paymentIdFor(id) });
    return payment ? complete(ctx, merchant, record) : capture(ctx, merchant, record, true);
  }
  if (status === 'open') return watch(ctx, merchant, record);
  const written = await update(ctx, checkoutKind, record, timedOut);
  return written.changed && isCapturing(written.state) ? capture(ctx, merchant, written) : undefined;
});

/** Closed-tab rescue asks the harmless query, and reads the result only once that shows this very payment. */
async function watch(ctx: Context, merchant: Merchant, record: Stored<Checkout>): Promise<Stored<Checkout>> {
  // An instalment's reference also shows as approved when it was paid some other way, so one wrong guess is the last.
  const { amount, planId, returns } = record.state;
  const rescue = merchant.sportspay?.closedTabRescue === true && amount > 0 && !(planId && returns);
  const line = rescue ? lineOf(ctx, merchant, record.state) : undefined;
  const isPaid =
    (line !== undefined && (await showsAsApproved(line, record.state.session.server, soughtOf(record.state)))) ||
    (await stoodUnacknowledged(ctx, merchant, record.state));
  const written = await update(ctx, checkoutKind, record, (checkout, now) => {
    if (checkout.status !== 'open') return undefined;
    // It may have been approved just after the look before this one.
    if (isPaid) return returned(checkout, 'approved', now - RESCUE_INTERVAL_MS, now);
    return timedOut(checkout, now) ?? { state: { ...checkout, dueAt: nextLookAt(checkout.expiresAt, rescue, now) } };
  });
  return written.changed && isPaid ? confirm(ctx, merchant, written) : written;
}

/** At expiry, and only once its instalment shows as approved, the page is asked whether that was its doing. */
async function stoodUnacknowledged(ctx: Context, merchant: Merchant, checkout: Checkout): Promise<boolean> {
  if (!isForPlan(checkout) || checkout.instalmentId === undefined || ctx.now() < checkout.expiresAt) return false;
  if (checkout.returns !== undefined || (await askPlan(ctx, merchant, checkout)) === 'not_kept') return false;
  const { kind } = await askSession(ctx, merchant, checkout, getResult);
  return kind === 'captured' || kind === 'approved';
}

/** A checkout as it is now. An expiry is applied here too, so that no one sees it late. */
export async function current(ctx: Context, record: Stored<Checkout>): Promise<Stored<Checkout>> {
  const { merchantId, status, instalmentId, expiresAt } = record.state;
  if (status === 'open' && instalmentId !== undefined)
    return ctx.now() < expiresAt ? record : watch(ctx, await loadMerchant(ctx, merchantId), record);
  return update(ctx, checkoutKind, record, (checkout, now) =>
    checkout.status === 'open' && checkout.dueAt === checkout.expiresAt ? timedOut(checkout, now) : undefined,
  );
}
