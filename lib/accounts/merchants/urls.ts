import type { Context } from '#lib/base/core/context.js';
import type { Provider } from '#lib/base/core/fields.js';
import type { Vault } from '#lib/base/core/vault.js';
import type { Merchant } from './merchant.js';

export function notificationSecret(vault: Vault, generation: number): string {
  return vault.derive('notification url', String(generation)).slice(0, 40);
}

/** Where a gateway sends its notifications. Only its last part keeps strangers out. */
export function notificationUrl(ctx: Context, merchant: Merchant, provider: Provider): string {
  return `${ctx.config.publicUrl}/notifications/${provider}/${merchant.id}/${notificationSecret(merchant.vault, merchant.notificationGeneration)}`;
}

/** Where SportsPay sends the payer's browser, unless the terminal takes a URL with each session. */
export function returnUrl(ctx: Context, merchantId: string): string {
  return `${ctx.config.publicUrl}/return/${merchantId}`;
}
