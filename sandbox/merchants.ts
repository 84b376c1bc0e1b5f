import { generateKeyPairSync } from 'node:crypto';
import { listMerchantIds } from '#lib/accounts/merchants/directory.js';
import { onEachAccount } from '#lib/accounts/merchants/former-accounts.js';
import { findMerchant } from '#lib/accounts/merchants/merchant.js';
import { merchantRequestSchema } from '#lib/accounts/merchants/request.js';
import { saveMerchant } from '#lib/accounts/merchants/save.js';
import { notificationUrl, returnUrl } from '#lib/accounts/merchants/urls.js';
import { type Context, startContext } from '#lib/base/core/context.js';
import { PROVIDERS } from '#lib/base/core/providers.js';
import type { LocalAccount } from './aws/account.js';
import type { Simulators } from './gateways.js';
import { openAccounts } from './vendors.js';

export const DEMO_MERCHANT_ID = 'demo';

const DEMO_MERCHANT = {
  name: 'Riverside Soccer Club',
  sportspay: { terminalId: 'DEMO0001', password: 'sandbox', dynamicUrls: true },
  spreedly: {
    environmentKey: 'demo-environment',
    accessSecret: 'sandbox',
    signingSecret: 'sandbox',
    gatewayToken: 'demo-gateway',
  },
};

/** Made when the club is, and then kept encrypted like its other credentials. */
function demoCertificate(): { certificateToken: string; privateKey: string } {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return {
    certificateToken: 'demo-certificate',
    privateKey: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}

const SET_UP_MS = 60_000;
const contextOf = (account: LocalAccount): Context => startContext(account.services(), SET_UP_MS);

/** Tells the simulators of a merchant's credentials and URLs. */
export async function introduce(account: LocalAccount, simulators: Simulators, merchantId: string): Promise<void> {
  const ctx = contextOf(account);
  const merchant = await findMerchant(ctx, merchantId);
  if (merchant === undefined) return;
  const owners = PROVIDERS.flatMap((provider) => onEachAccount(merchant, provider));
  for (const owner of new Set(owners))
    openAccounts(simulators, owner, {
      returnUrl: returnUrl(ctx, merchantId),
      notificationUrl: notificationUrl(ctx, merchant, 'sportspay'),
      spreedlyCallbackUrl: notificationUrl(ctx, merchant, 'spreedly'),
    });
}

/** Makes the demo club once, and introduces every merchant again, since the sandbox's port may have changed. */
export async function setUpMerchants(account: LocalAccount, simulators: Simulators): Promise<void> {
  const ctx = contextOf(account);
  if ((await findMerchant(ctx, DEMO_MERCHANT_ID)) === undefined) {
    const spreedly = { ...DEMO_MERCHANT.spreedly, tokenization: demoCertificate() };
    await saveMerchant(ctx, DEMO_MERCHANT_ID, merchantRequestSchema.parse({ ...DEMO_MERCHANT, spreedly }));
  }
  let cursor: string | undefined;
  do {
    const page = await listMerchantIds(ctx, { limit: 100, cursor });
    await Promise.all(page.data.map((id) => introduce(account, simulators, id)));
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
}
