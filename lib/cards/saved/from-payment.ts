// The card that a payment brought becomes a saved card after the request, and before the payment's event is told.

import pMap from 'p-map';
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { customerSchema, providerSchema } from '#lib/base/core/fields.js';
import { idDigits } from '#lib/base/core/ids.js';
import type { Envelope } from '#lib/base/records/envelope.js';
import { parseRecordKey } from '#lib/base/records/keys.js';
import { partOf, readParts } from '#lib/base/records/part.js';
import { create } from '#lib/base/records/store.js';
import { type Stored } from '#lib/base/records/stored.js';
import type { Prepare } from '#lib/events/log/append.js';
import { storedCardSchema } from './card-token.js';
import { type PaymentMethod, paymentMethodKind } from './record.js';

const APPROVALS = ['payment.succeeded', 'payment.authorized'];
const CARDS_AT_ONCE = 50;

/** All that a saved card takes from its payment. */
export const cardBringer = {
  kindName: 'payment',
  schema: z.object({
    merchantId: z.string(),
    createdAt: z.number(),
    provider: providerSchema,
    account: z.string(),
    customer: customerSchema,
    storedCard: storedCardSchema.optional(),
    paymentMethodId: z.string().optional(),
    /** The card is new, and an approval makes it a saved card. */
    saveCard: z.boolean().optional(),
  }),
};
type Bringer = z.infer<typeof cardBringer.schema>;

function cardSavedBy(payment: Bringer): PaymentMethod | undefined {
  const { merchantId, saveCard, paymentMethodId: id, createdAt, provider, account, customer, storedCard } = payment;
  if (!saveCard || id === undefined || storedCard === undefined) return undefined;
  return { merchantId, id, createdAt, status: 'active', provider, account, customer, storedCard };
}

/** Safe to repeat. */
async function saveCardOf(ctx: Context, payment: Bringer): Promise<Stored<PaymentMethod> | undefined> {
  const state = cardSavedBy(payment);
  return state && create(ctx, paymentMethodKind, { state });
}

/** A payment names its card before that is saved, so a quick caller may have to finish the step for it. */
export async function saveNamedCards(
  ctx: Context,
  merchantId: string,
  ids: string[],
): Promise<Stored<PaymentMethod>[]> {
  const refs = ids.map((id) => ({ merchantId, id: `pay_${idDigits(id)}` }));
  const named = new Set<string | undefined>(ids);
  const naming = (await readParts(ctx, cardBringer, refs)).filter(({ paymentMethodId }) => named.has(paymentMethodId));
  const saved = await pMap(naming, (payment) => saveCardOf(ctx, payment), { concurrency: CARDS_AT_ONCE });
  return saved.filter((card) => card !== undefined);
}

const tellsOfApproval = ({ pk, outbox }: Envelope): boolean =>
  parseRecordKey(pk).kindName === cardBringer.kindName &&
  outbox.some(({ events }) => events.some(({ type }) => APPROVALS.includes(type)));

/** The outbox sees to it that this is done, so the payment needs no timer, message or write of its own for it. */
export const saveNewCards: Prepare = async (ctx, envelopes) => {
  const payments = envelopes.filter(tellsOfApproval).map((envelope) => partOf(cardBringer, envelope));
  await pMap(payments, (payment) => saveCardOf(ctx, payment), { concurrency: CARDS_AT_ONCE });
};
