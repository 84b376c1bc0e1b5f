import * as z from 'zod';
import { cardSchema } from '#lib/base/core/fields.js';
import type { StoredCard } from '#lib/cards/saved/card-token.js';

export const planCardSchema = z.object({
  card: cardSchema,
  /** Absent for a card that reached the gateway without passing through Dues. */
  sealedToken: z.string().optional(),
  fingerprint: z.string().optional(),
  paymentMethodId: z.string().optional(),
  checkoutId: z.string().optional(),
  expiryWarned: z.boolean().optional(),
});
export type PlanCard = z.infer<typeof planCardSchema>;

/** Nothing unless Dues has the card's token. */
export function storedCardOf(planCard: PlanCard | undefined): StoredCard | undefined {
  if (planCard?.sealedToken === undefined) return undefined;
  const { sealedToken, card, fingerprint } = planCard;
  return { sealedToken, card, fingerprint };
}
