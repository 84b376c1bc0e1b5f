import type { Provider } from '#lib/base/core/fields.js';

/** How a gateway behaves, for rules that have a record in hand but no credentials. */
interface GatewayTraits {
  /** It sends news of a saved card by the card's token, so Dues must be able to find the card from that. */
  reportsCardsByToken: boolean;
  /** It lists every capture of a payment, and every void, under one reference. */
  listsTriesAsOne: boolean;
}

export const GATEWAY_TRAITS: Record<Provider, GatewayTraits> = {
  sportspay: { reportsCardsByToken: false, listsTriesAsOne: true },
  spreedly: { reportsCardsByToken: true, listsTriesAsOne: false },
};
