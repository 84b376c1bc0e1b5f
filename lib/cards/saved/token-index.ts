// Spreedly reports news of a card by its token, which Dues keeps only sealed. This leads from a token to its cards.

import * as z from 'zod';
import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { readMany } from '#lib/base/records/list.js';
import { read, upsert } from '#lib/base/records/store.js';
import { GATEWAY_TRAITS } from '#lib/gateways/traits.js';
import { unsealToken } from './card-token.js';
import { type PaymentMethod, paymentMethodKind } from './record.js';

/** A token has several cards only if a platform saves it for several customers. */
const CARDS_MAX = 20;

const entrySchema = z.object({ merchantId: z.string(), id: z.string(), paymentMethodIds: z.array(z.string()) });

/** Its list is that of the merchant's Spreedly cards. */
export const cardTokenKind: Kind<z.infer<typeof entrySchema>> = {
  name: 'card-token',
  schema: entrySchema,
  listOrder: ({ id }) => id,
};

const refOf = ({ id, vault }: Merchant, token: string): Ref => ({ merchantId: id, id: vault.id('tok', token) });

/** Comes before the card's own record, so that no card is ever missing here. Safe to repeat. */
export async function indexToken(
  ctx: Context,
  { merchantId, id, provider, storedCard }: Pick<PaymentMethod, 'merchantId' | 'id' | 'provider' | 'storedCard'>,
): Promise<void> {
  if (!GATEWAY_TRAITS[provider].reportsCardsByToken || storedCard.sealedToken === undefined) return;
  const merchant = await loadMerchant(ctx, merchantId);
  const ref = refOf(merchant, unsealToken(merchant.vault, storedCard.sealedToken));
  await upsert(ctx, cardTokenKind, ref, (entry) => {
    const known = entry?.paymentMethodIds ?? [];
    return known.includes(id) ? undefined : { state: { ...ref, paymentMethodIds: [...known, id].slice(-CARDS_MAX) } };
  });
}

export async function cardsWithToken(ctx: Context, merchantId: string, token: string): Promise<PaymentMethod[]> {
  const entry = await read(ctx, cardTokenKind, refOf(await loadMerchant(ctx, merchantId), token));
  return entry ? readMany(ctx, paymentMethodKind, merchantId, entry.state.paymentMethodIds) : [];
}
