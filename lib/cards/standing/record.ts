// One card can pay several of a merchant's plans. What its issuer has said is pooled here, for them all.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { type Decline, declineSchema } from '#lib/base/core/fields.js';
import { addsFields, type Kind, type Ref } from '#lib/base/records/kind.js';
import { upsert } from '#lib/base/records/store.js';
import { CAP_MEMORY_MS, cardDeclinesSchema, merged } from './caps.js';

/** The card networks forbid, and fine, any further try after these. */
const NEVER_AGAIN = ['suspected_fraud', 'closed_account', 'invalid_card', 'not_permitted'];

export const barsCard = ({ code }: Decline): boolean => NEVER_AGAIN.includes(code);

const stateSchema = z.object({
  merchantId: z.string(),
  /** The card's fingerprint, or a saved card's id. */
  id: z.string(),
  declines: cardDeclinesSchema,
  /** Retries that are under way, each under the id that its decline would have. */
  reserved: cardDeclinesSchema,
  bar: z.object({ decline: declineSchema, at: z.number() }).optional(),
  /** The payments whose chargebacks stop it, until a person releases each. */
  disputes: z.array(z.object({ paymentId: z.string(), at: z.number() })).optional(),
  /** Set while the card's plans have yet to hear that it is stopped or released. `after` is the last that has. */
  alert: z.object({ dueAt: z.number(), after: z.string().optional() }).optional(),
});
export type Standing = z.infer<typeof stateSchema>;

export const sharedCardKind: Kind<Standing> = {
  name: 'shared-card',
  schema: stateSchema,
  migrations: [addsFields],
  punctual: true,
  dueAt: ({ alert }) => alert?.dueAt,
  discardAt: ({ declines, reserved, bar, disputes, alert }) =>
    (bar ?? disputes ?? alert) ? undefined : (merged(declines, reserved).at(-1)?.at ?? 0) + CAP_MEMORY_MS,
};

export const cleanStanding = (ref: Ref): Standing => ({ ...ref, declines: [], reserved: [] });

/** Nothing for a card that cannot be told from others. */
export function standingRef(
  merchantId: string,
  card?: { fingerprint?: string; paymentMethodId?: string },
): Ref | undefined {
  const id = card?.fingerprint ?? card?.paymentMethodId;
  return id === undefined ? undefined : { merchantId, id };
}

/** Stops every plan that this card pays. Safe to repeat. */
export async function barCard(ctx: Context, ref: Ref, decline: Decline): Promise<void> {
  await upsert(ctx, sharedCardKind, ref, (standing = cleanStanding(ref), now) =>
    standing.bar ? undefined : { state: { ...standing, bar: { decline, at: now }, alert: { dueAt: now } } },
  );
}

/** Has every plan of this card look at it again. */
export async function alertPlans(ctx: Context, ref: Ref, dueAt: number): Promise<void> {
  await upsert(ctx, sharedCardKind, ref, (standing = cleanStanding(ref)) => ({
    state: { ...standing, alert: { dueAt } },
  }));
}
