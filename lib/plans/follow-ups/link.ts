import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { issueToken } from '#lib/accounts/merchants/tokens.js';
import type { Context } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';

export const PAYER_PAGE = 'payer page';
const LINK_LIFETIME_MS = 30 * DAY;

export function payerLink(ctx: Context, merchant: Merchant, planId: string): { url: string; expiresAt: number } {
  const expiresAt = ctx.now() + LINK_LIFETIME_MS;
  return { url: `${ctx.config.publicUrl}/plan/${issueToken(merchant, PAYER_PAGE, planId, expiresAt)}`, expiresAt };
}
