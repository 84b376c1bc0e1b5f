import * as z from 'zod';
import type { Kind } from '#lib/base/records/kind.js';

const stateSchema = z.object({
  merchantId: z.string(),
  /** A digest of the platform's `orderId`. */
  id: z.string(),
  /** The payment or checkout that may take money for the order. */
  holderId: z.string(),
  claimedAt: z.number(),
});
export type OrderClaim = z.infer<typeof stateSchema>;

export const orderKind: Kind<OrderClaim> = { name: 'order', schema: stateSchema };

/** All that a claim needs to know of a checkout that holds it. */
export const holdingCheckout = {
  kindName: 'checkout',
  schema: z.object({
    /** Absent once the checkout has ended. */
    dueAt: z.number().optional(),
    paymentId: z.string().optional(),
  }),
};
