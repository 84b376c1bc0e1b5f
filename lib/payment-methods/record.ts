import * as z from 'zod';
import { cardSchema, customerSchema, instantSchema, providerSchema } from '../core/fields.js';
import { digest } from '../core/ids.js';
import { instant } from '../core/time.js';
import { byCreation, type Kind } from '../records/kind.js';
import { storedCardSchema } from './card-token.js';

const statusSchema = z.enum(['active', 'deleted']);

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  status: statusSchema,
  provider: providerSchema,
  customer: customerSchema,
  /** A deleted card keeps no token. */
  storedCard: storedCardSchema.partial({ sealedToken: true }),
});
export type PaymentMethod = z.infer<typeof stateSchema>;

export const paymentMethodSchema = z
  .object({
    id: z.string(),
    status: statusSchema,
    provider: providerSchema,
    customer: customerSchema,
    card: cardSchema,
    fingerprint: z.string().nullable().describe('The same for the same card number, within one merchant and provider.'),
    createdAt: instantSchema,
  })
  .meta({ id: 'PaymentMethod' });

export function paymentMethodView(method: PaymentMethod): z.infer<typeof paymentMethodSchema> {
  const { id, status, provider, customer, storedCard } = method;
  const { card, fingerprint = null } = storedCard;
  return { id, status, provider, customer, card, fingerprint, createdAt: instant(method.createdAt) };
}

/** Index keys hold a digest, so that no address or id of a person lies in them. */
export const customerKey = (emailOrId: string): string => digest(emailOrId).slice(0, 24);

export const paymentMethodKind: Kind<PaymentMethod, 'payment_method.saved' | 'payment_method.deleted'> = {
  name: 'payment-method',
  schema: stateSchema,
  timeline: true,
  // The list is ordered by address first, which makes one address's cards a range of it.
  listOrder: (method) => `${customerKey(method.customer.email.toLowerCase())}${byCreation(method)}`,
  group: (method) =>
    method.customer.id === undefined ? undefined : { name: customerKey(method.customer.id), order: byCreation(method) },
  published: {
    schema: paymentMethodSchema,
    view: paymentMethodView,
    events: {
      'payment_method.saved':
        "A card was saved without a charge. One saved by a payment is reported in that payment's event.",
      'payment_method.deleted': 'A saved card was deleted.',
    },
  },
};
