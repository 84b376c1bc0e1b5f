import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { notFound } from '#lib/base/core/problem.js';
import { Vault } from '#lib/base/core/vault.js';
import { read } from '#lib/base/records/store.js';
import { MERCHANT_ID_PATTERN, secretCacheKey } from './address.js';
import { type MerchantState, merchantKind } from './record.js';
import { sportspaySecretsSchema, sportspaySettingsSchema } from './sportspay-settings.js';
import { spreedlySecretsSchema, spreedlySettingsSchema } from './spreedly-settings.js';

const credentialsSchema = z.object({
  sportspay: sportspaySecretsSchema.optional(),
  spreedly: spreedlySecretsSchema.optional(),
});

/** Both halves of one gateway's settings, as they were when its account was replaced. */
const formerSchema = z.object({
  settings: z.object({ sportspay: sportspaySettingsSchema.optional(), spreedly: spreedlySettingsSchema.optional() }),
  secrets: credentialsSchema,
});

const secretsSchema = credentialsSchema.extend({ former: z.record(z.string(), formerSchema).optional() });
type Secrets = z.infer<typeof secretsSchema>;

/** A merchant with its key open. Never log, store or return one. */
export interface Merchant extends MerchantState {
  vault: Vault;
  secrets: Secrets;
}

export const sealSecrets = (vault: Vault, secrets: Secrets): string =>
  vault.seal('credentials', JSON.stringify(secrets));

export function unlock(state: MerchantState, vault: Vault): Merchant {
  return {
    ...state,
    vault,
    secrets: secretsSchema.parse(JSON.parse(vault.unseal('credentials', state.sealedSecrets))),
  };
}

/** The settings alone, which need no access to KMS. Cached. */
export async function findSettings(ctx: Context, id: string): Promise<MerchantState | undefined> {
  if (!MERCHANT_ID_PATTERN.test(id)) return undefined;
  return ctx.cache.get(`settings ${id}`, async () => (await read(ctx, merchantKind, { merchantId: id, id }))?.state);
}

/** Lives exactly as long as the cached settings. */
const unlocked = new WeakMap<MerchantState, Merchant>();

export async function findMerchant(ctx: Context, id: string): Promise<Merchant | undefined> {
  const state = await findSettings(ctx, id);
  if (state === undefined) return undefined;
  const merchant = unlocked.get(state) ?? unlock(state, await Vault.open(ctx, id, state.wrappedKey));
  unlocked.set(state, merchant);
  return merchant;
}

export async function loadMerchant(ctx: Context, id: string): Promise<Merchant> {
  const merchant = await findMerchant(ctx, id);
  if (merchant === undefined) throw notFound('merchant');
  return merchant;
}

export function forgetMerchant(ctx: Context, id: string): void {
  ctx.cache.forget(`settings ${id}`);
  ctx.cache.forget(secretCacheKey(id));
}
