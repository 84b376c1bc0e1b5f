import * as z from 'zod';
import { cardSchema, customerSchema, instantSchema, providerSchema } from '#lib/base/core/fields.js';
import { hintsSchema } from '#lib/base/core/hints.js';
import { digest } from '#lib/base/core/ids.js';
import { earliest, instant } from '#lib/base/core/time.js';
import { addsFields, byCreation, type Kind } from '#lib/base/records/kind.js';
import { storedCardSchema } from './card-token.js';

const statusSchema = z.enum(['active', 'closed', 'deleted']);

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  status: statusSchema,
  provider: providerSchema,
  /** The terminal or environment that knows its token. The first release did not note it. */
  account: z.string().optional(),
  customer: customerSchema,
  /** A deleted card keeps no token. */
  storedCard: storedCardSchema.partial({ sealedToken: true }),
  deletedAt: z.number().optional(),
  /** The token of a deleted card, until its gateway has erased it too. */
  toForget: z.object({ sealedToken: z.string(), since: z.number(), dueAt: z.number() }).optional(),
  /** The card's network has asked that the payer be contacted for new details. */
  contactCardholder: z.boolean().optional(),
  inquiredAt: z.number().optional(),
  /** The network will never answer for this number, so no policy asks again. */
  inquiriesEnded: z.boolean().optional(),
  hints: hintsSchema.optional(),
  /** When to read the card back from its gateway, after a callback that could not be followed up at once. */
  syncAt: z.number().optional(),
});
export type PaymentMethod = z.infer<typeof stateSchema>;

export const paymentMethodSchema = z
  .object({
    id: z.string(),
    status: statusSchema.describe('`closed`: its network reported the account closed, and it is never charged again.'),
    provider: providerSchema,
    customer: customerSchema,
    card: cardSchema,
    contactCardholder: z.boolean().describe("The card's network advises asking the payer for new details."),
    fingerprint: z.string().nullable().describe('The same for the same card number, within one merchant and provider.'),
    createdAt: instantSchema,
  })
  .meta({ id: 'PaymentMethod' });

export function paymentMethodView(method: PaymentMethod): z.infer<typeof paymentMethodSchema> {
  const { id, status, provider, customer, storedCard, contactCardholder = false } = method;
  const { card, fingerprint = null } = storedCard;
  return { id, status, provider, customer, card, contactCardholder, fingerprint, createdAt: instant(method.createdAt) };
}

/** Index keys hold a digest, so that no address or id of a person lies in them. */
export const customerKey = (emailOrId: string): string => digest(emailOrId).slice(0, 24);

const EVENTS = {
  'payment_method.saved':
    "A card was saved without a charge. One saved by a payment is reported in that payment's event.",
  'payment_method.updated':
    "The card's network gave it a new number or expiry date, or its plan's address was corrected.",
  'payment_method.closed': "The card's account is closed. Ask for another card.",
  'payment_method.contact_cardholder': "The card's network advises asking the payer for new details.",
  'payment_method.deleted': 'A saved card was deleted.',
  'payment_method.erased': "The customer's personal details were erased. Erase your own copies too.",
};
export type PaymentMethodEvent = keyof typeof EVENTS;

export const paymentMethodKind: Kind<PaymentMethod, PaymentMethodEvent> = {
  name: 'payment-method',
  schema: stateSchema,
  migrations: [addsFields],
  timeline: true,
  dueAt: ({ toForget, syncAt }) => earliest(toForget?.dueAt, syncAt),
  // The list is ordered by address first, which makes one address's cards a range of it.
  listOrder: (method) => `${customerKey(method.customer.email.toLowerCase())}${byCreation(method)}`,
  group: (method) =>
    method.customer.id === undefined ? undefined : { name: customerKey(method.customer.id), order: byCreation(method) },
  published: { schema: paymentMethodSchema, view: paymentMethodView, events: EVENTS },
};
