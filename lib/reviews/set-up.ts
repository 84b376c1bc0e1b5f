import type { Context } from '#lib/base/core/context.js';
import type { Decline } from '#lib/base/core/fields.js';
import { instant } from '#lib/base/core/time.js';
import { openReview } from './steps.js';

/** Tells the club, once a day, of a refusal that is about its own account at Spreedly's gateway. */
export async function reviewSetUp(
  ctx: Context,
  merchantId: string,
  decline: Decline,
  objectId?: string,
): Promise<void> {
  if (decline.code !== 'merchant_setup') return;
  const summary = `The gateway refuses payments over the merchant's own account: "${decline.gatewayCode}". Check the account, and its credentials at Spreedly. No payer is blamed, and plans are tried again.`;
  const subject = `spreedly ${instant(ctx.now()).slice(0, 10)}`;
  await openReview(ctx, { merchantId, objectId, type: 'merchant_setup', subject, summary });
}
