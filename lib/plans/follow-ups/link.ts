import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { issueToken } from '#lib/accounts/merchants/tokens.js';
import type { Context } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';
import type { Plan } from '../state.js';

export const PAYER_PAGE = 'payer page';
export const FAMILY_PAGE = 'family page';
const LINK_LIFETIME_MS = 30 * DAY;
/** A request for money has no card behind it, so its link outlasts the season. */
const REQUEST_LINK_LIFETIME_MS = 400 * DAY;
const FROM_FAMILY = 'family';

export interface Link {
  url: string;
  expiresAt: number;
}

/** A link on the family's page leads back there. Any other opens its own plan alone, since it may be passed on. */
export function planToken(
  merchant: Merchant,
  { id, linkGeneration = 0 }: Plan,
  expiresAt: number,
  fromFamily = false,
): string {
  const subject = fromFamily
    ? [id, linkGeneration, FROM_FAMILY]
    : [id, ...(linkGeneration > 0 ? [linkGeneration] : [])];
  return issueToken(merchant, PAYER_PAGE, subject.join(' '), expiresAt);
}

export function readPlanToken(subject: string): { id: string; linkGeneration: number; fromFamily: boolean } {
  const [id = '', generation = '0', from] = subject.split(' ');
  return { id, linkGeneration: Number(generation), fromFamily: from === FROM_FAMILY };
}

export function payerLink(ctx: Context, merchant: Merchant, plan: Plan): Link {
  const expiresAt = ctx.now() + (plan.autopay === false ? REQUEST_LINK_LIFETIME_MS : LINK_LIFETIME_MS);
  return { url: `${ctx.config.publicUrl}/plan/${planToken(merchant, plan, expiresAt)}`, expiresAt };
}

/** `family` is an `emailKey`. */
export function familyLink(
  ctx: Context,
  merchant: Merchant,
  family: string,
  expiresAt = ctx.now() + LINK_LIFETIME_MS,
): Link {
  return { url: `${ctx.config.publicUrl}/family/${issueToken(merchant, FAMILY_PAGE, family, expiresAt)}`, expiresAt };
}
