import type * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { invalid, unavailable } from '#lib/base/core/problem.js';
import { isSame } from '#lib/base/core/same.js';
import { Vault } from '#lib/base/core/vault.js';
import { parseInput } from '#lib/base/http/input.js';
import { patched } from '#lib/base/http/patch.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { read, update, upsert } from '#lib/base/records/store.js';
import { MERCHANT_ID_PATTERN } from './address.js';
import { startCardWatch } from './card-watch.js';
import { addToDirectory } from './directory.js';
import { formerAfter, formerWithout } from './former-accounts.js';
import { spreedlySettingsOf } from './gateways.js';
import { forgetMerchant, type Merchant, sealSecrets, unlock } from './merchant.js';
import { presentationAfter } from './presentation.js';
import { type MerchantState, merchantKind, merchantSnapshot } from './record.js';
import { type MerchantRequest, merchantRequestSchema } from './request.js';
import { sportspaySecretsSchema, sportspaySettingsSchema } from './sportspay-settings.js';
import { spreedlySecretsSchema, spreedlySettingsSchema } from './spreedly-settings.js';
import { notificationSecret } from './urls.js';

function notificationFields(
  vault: Vault,
  generation: number,
): Pick<MerchantState, 'notificationGeneration' | 'notificationSecretDigest'> {
  return {
    notificationGeneration: generation,
    notificationSecretDigest: digest(notificationSecret(vault, generation)),
  };
}

export async function rotateNotificationUrl(
  ctx: Context,
  { id, vault }: Merchant,
  request?: RequestMark,
): Promise<Merchant> {
  const { state } = await update(
    ctx,
    merchantKind,
    { merchantId: id, id },
    (current) => ({
      state: { ...current, ...notificationFields(vault, current.notificationGeneration + 1) },
      events: ['merchant.updated'],
    }),
    { request },
  );
  forgetMerchant(ctx, id);
  return unlock(state, vault);
}

export async function forgetFormerAccount(ctx: Context, { id, vault }: Merchant, account: string): Promise<Merchant> {
  const { state } = await update(ctx, merchantKind, { merchantId: id, id }, (current) => {
    if (!current.formerAccounts?.some((one) => one.account === account)) return undefined;
    const before = unlock(current, vault);
    const { formerAccounts, former } = formerWithout(before, account);
    const sealedSecrets = sealSecrets(vault, { ...before.secrets, former });
    return { state: { ...current, formerAccounts, sealedSecrets }, events: ['merchant.updated'] };
  });
  forgetMerchant(ctx, id);
  return unlock(state, vault);
}

/** The request that would make this merchant as it is. */
function requestFor(merchant: Merchant): Record<string, unknown> {
  const { sportspay, spreedly, secrets } = merchant;
  return {
    ...Object.fromEntries(Object.entries(merchant).filter(([name]) => name in merchantRequestSchema.shape)),
    sportspay: sportspay && { ...sportspay, ...secrets.sportspay },
    spreedly: spreedly && spreedlySettingsOf(merchant),
  };
}

/** Applied inside the write, so that two patches of different fields both hold. */
export function patchMerchant(ctx: Context, id: string, patch: unknown, mark?: RequestMark): Promise<Merchant> {
  const requestOf = (before: Merchant | undefined): MerchantRequest =>
    parseInput(merchantRequestSchema, patched(merchantRequestSchema, before && requestFor(before), patch));
  return writeMerchant(ctx, id, requestOf, mark);
}

export function saveMerchant(ctx: Context, id: string, request: MerchantRequest): Promise<Merchant> {
  return writeMerchant(ctx, id, () => request);
}

async function writeMerchant(
  ctx: Context,
  id: string,
  requestOf: (before: Merchant | undefined) => MerchantRequest,
  mark?: RequestMark,
): Promise<Merchant> {
  if (!MERCHANT_ID_PATTERN.test(id)) {
    throw invalid(
      'merchantId',
      'Must be 1 to 64 letters, digits, dots, hyphens or underscores, starting with a letter or digit',
    );
  }
  const ref = { merchantId: id, id };
  const existing = await read(ctx, merchantKind, ref);
  if (existing === undefined) await addToDirectory(ctx, id);
  const offered = existing?.state.wrappedKey ?? (await ctx.kms.generate(id)).wrapped;
  const vault = await Vault.open(ctx, id, offered);

  const { state } = await upsert(
    ctx,
    merchantKind,
    ref,
    (current, now) => {
      if (current !== undefined && current.wrappedKey !== offered) {
        return unavailable('busy', 'Another request was creating this merchant. Send this one again.');
      }
      const before = current && unlock(current, vault);
      const { settings, secrets: credentials } = merge(requestOf(before), before);
      const { formerAccounts, former } = formerAfter(before, settings, now);
      const secrets = { ...credentials, former };
      const next: MerchantState = {
        ...ref,
        ...settings,
        formerAccounts,
        receiptsSince: settings.payerMail?.oneOffReceipts ? (current?.receiptsSince ?? now) : undefined,
        createdAt: current?.createdAt ?? now,
        wrappedKey: offered,
        sealedSecrets: sealSecrets(vault, secrets),
        ...notificationFields(vault, current?.notificationGeneration ?? 0),
      };
      // A merchant's log begins with what happens to it, so its creation has no event.
      if (before === undefined) return { state: next };
      const isUnchanged = isSame([merchantSnapshot(next), secrets], [merchantSnapshot(before), before.secrets]);
      return isUnchanged ? undefined : { state: next, events: ['merchant.updated'] };
    },
    { request: mark },
  );
  forgetMerchant(ctx, id);
  if (state.spreedly?.cardUpdates) await startCardWatch(ctx, id);
  return unlock(state, vault);
}

/** Credentials are never returned, so a caller that leaves a gateway out cannot mean to erase it. */
function merge(
  { accounts, contact, sportspay, spreedly, logoUrl, refundPolicy, signInUrl, payerMail, ...rest }: MerchantRequest,
  before: Merchant | undefined,
): { settings: Pick<MerchantState, keyof MerchantRequest>; secrets: Merchant['secrets'] } {
  const part = <Part>(
    schema: z.ZodType<Part>,
    sent: object | null | undefined,
    kept: Part | undefined,
  ): Part | undefined => {
    if (sent === undefined) return kept;
    return sent === null ? undefined : schema.parse(sent);
  };
  return {
    settings: {
      ...rest,
      accounts: accounts === null ? undefined : (accounts ?? before?.accounts),
      ...presentationAfter({ logoUrl, refundPolicy, signInUrl, payerMail }, before),
      contact: contact === null ? undefined : (contact ?? before?.contact),
      sportspay: part(sportspaySettingsSchema, sportspay, before?.sportspay),
      spreedly: part(spreedlySettingsSchema, spreedly, before?.spreedly),
    },
    secrets: {
      sportspay: part(sportspaySecretsSchema, sportspay, before?.secrets.sportspay),
      spreedly: part(spreedlySecretsSchema, spreedly, before?.secrets.spreedly),
    },
  };
}
