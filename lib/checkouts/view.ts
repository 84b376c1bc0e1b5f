import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { type Checkout, checkoutSnapshot, checkoutSnapshotSchema } from './record.js';
import { hostedUrlOf } from './session.js';

export const checkoutSchema = checkoutSnapshotSchema
  .extend({ url: z.string().describe("Where the payer's browser goes, or what `Dues.mount` shows in its frame.") })
  .meta({ id: 'Checkout' });

/** Without a return URL of its own, a checkout starts at a page of ours, whose cookie says later who is coming back. */
export function payerUrlOf(ctx: Context, merchant: Merchant, checkout: Checkout): string {
  return checkout.session.ownReturnUrl
    ? hostedUrlOf(merchant, checkout)
    : `${ctx.config.publicUrl}/checkout/${merchant.id}/${checkout.id}`;
}

export function checkoutView(ctx: Context, merchant: Merchant, checkout: Checkout): z.infer<typeof checkoutSchema> {
  return { ...checkoutSnapshot(checkout), url: payerUrlOf(ctx, merchant, checkout) };
}
