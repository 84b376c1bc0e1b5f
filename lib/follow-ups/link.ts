import type { Context } from '../core/context.js';
import { DAY } from '../core/time.js';
import type { Merchant } from '../merchants/merchant.js';
import { issueToken } from '../merchants/tokens.js';

export const PAYER_PAGE = 'payer page';
const LINK_LIFETIME_MS = 30 * DAY;

export function payerLink(ctx: Context, merchant: Merchant, planId: string): { url: string; expiresAt: number } {
  const expiresAt = ctx.now() + LINK_LIFETIME_MS;
  return { url: `${ctx.config.publicUrl}/plan/${issueToken(merchant, PAYER_PAGE, planId, expiresAt)}`, expiresAt };
}
