import * as z from 'zod';
import { cardSchema, text } from '#lib/base/core/fields.js';
import type { Vault } from '#lib/base/core/vault.js';
import type { HeldCard } from '#lib/gateways/gateway.js';

/** A gateway's token as a browser hands it over. Dues must never take, store or log a card number in its place. */
const tokenText = text(200).refine((token) => !/^[\d\s.-]{9,}$/.test(token), {
  error:
    'This looks like a card number. Turn it into a token in the browser, and send only the token. If it is a token, make another',
  abort: true,
});
const AS_GIVEN = 'Must be the token exactly as the browser library gave it';
export const browserTokenSchema = tokenText.regex(/^[A-Za-z0-9]+$/, AS_GIVEN);
export const spreedlyTokenSchema = tokenText.regex(/^[\w-]+$/, AS_GIVEN);

/** A card that can be charged or refunded, in the form that records keep. */
export const storedCardSchema = z.object({
  sealedToken: z.string(),
  card: cardSchema,
  fingerprint: z.string().optional(),
});
export type StoredCard = z.infer<typeof storedCardSchema>;

export const sealToken = (vault: Vault, token: string): string => vault.seal('card token', token);
export const unsealToken = (vault: Vault, sealed: string): string => vault.unseal('card token', sealed);

/** The gateway's own fingerprint would let two merchants match their payers. */
export const ownFingerprint = (vault: Vault, fingerprint: string | undefined): string | undefined =>
  fingerprint && vault.derive('fingerprint', fingerprint).slice(0, 16);

export function storeCard(vault: Vault, { token, card, fingerprint }: HeldCard): StoredCard {
  return { sealedToken: sealToken(vault, token), card, fingerprint: ownFingerprint(vault, fingerprint) };
}
