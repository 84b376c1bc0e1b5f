// The inquiries that a merchant's settings ask for. One that fails never holds a charge up.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { HOUR } from '#lib/base/core/time.js';
import type { Ref } from '#lib/base/records/kind.js';
import type { PaymentMethod } from '../saved/record.js';
import { loadCard } from '../saved/steps.js';
import { refreshCard } from './steps.js';

/** Some results are billed, and two requests to contact a cardholder can drop a card from batch updates. */
const INQUIRY_INTERVAL_MS = 12 * HOUR;

async function inquireIfDue(ctx: Context, merchant: Merchant, ref: Ref, isWanted = false): Promise<PaymentMethod> {
  const { state: method } = await loadCard(ctx, ref);
  const { storedCard, inquiredAt = -Infinity, inquiriesEnded, contactCardholder } = method;
  const region = merchant.spreedly?.cardUpdates?.region;
  const canAnswer = storedCard.card.brand === 'visa' && !inquiriesEnded && !contactCardholder;
  const isDue = isWanted && region !== undefined && canAnswer && ctx.now() - inquiredAt >= INQUIRY_INTERVAL_MS;
  return isDue ? (await refreshCard(ctx, merchant, method, region)).method : method;
}

/** The card as it is at the last moment, since it may have been closed or deleted while its charge was queued. */
export function cardBeforeCharge(ctx: Context, merchant: Merchant, ref: Ref): Promise<PaymentMethod> {
  return inquireIfDue(ctx, merchant, ref, merchant.spreedly?.cardUpdates?.beforeCharge);
}

export async function inquireAfterDecline(ctx: Context, merchant: Merchant, ref: Ref): Promise<void> {
  if (merchant.spreedly?.cardUpdates?.afterDecline) await inquireIfDue(ctx, merchant, ref, true);
}
