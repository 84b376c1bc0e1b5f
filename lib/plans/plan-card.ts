import * as z from 'zod';
import { cardSchema, declineSchema } from '#lib/base/core/fields.js';
import type { StoredCard } from '#lib/cards/saved/card-token.js';

export const planCardSchema = z.object({
  card: cardSchema,
  /** Absent for a card that reached the gateway without passing through Dues. */
  sealedToken: z.string().optional(),
  fingerprint: z.string().optional(),
  paymentMethodId: z.string().optional(),
  checkoutId: z.string().optional(),
  expiryWarned: z.boolean().optional(),
  /** It is not charged again, unless it is `disputed` and then released. The plan keeps it, so that a charge that was too quick for that can be refunded. */
  unusable: z
    .object({
      reason: z.enum(['deleted', 'closed', 'barred', 'disputed']),
      since: z.number(),
      decline: declineSchema.optional(),
      /** The one that was charged back. */
      paymentId: z.string().optional(),
    })
    .optional(),
  /** Its latest try was declined for a reason that waiting does not mend. */
  refused: z.boolean().optional(),
  /** It came with a payment whose 3-D Secure has not yet been passed. */
  unconfirmed: z.boolean().optional(),
  /** The ids under which `card-plans.ts` lists the plan. */
  listedAs: z.string().optional(),
});
export type PlanCard = z.infer<typeof planCardSchema>;

export const isDisputed = (card: PlanCard | undefined): boolean => card?.unusable?.reason === 'disputed';

/** A person has let a disputed card be charged again. */
export const isReleased = (was: PlanCard | undefined, card: PlanCard | undefined): boolean =>
  isDisputed(was) && card !== undefined && !card.unusable && card.listedAs === was?.listedAs;

/** Nothing unless Dues has the card's token. */
export function storedCardOf(planCard: PlanCard | undefined): StoredCard | undefined {
  if (planCard?.sealedToken === undefined) return undefined;
  const { sealedToken, card, fingerprint } = planCard;
  return { sealedToken, card, fingerprint };
}
