import type { Context } from '#lib/base/core/context.js';
import { closeReview, openReview } from '#lib/reviews/steps.js';
import type { MailState } from './record.js';

const summary =
  'The mail that tells the payer of a change to this plan may not have reached them. Tell them another way, then resolve this item. The charge waits for that, unless the mail first seemed to have arrived: then pause the plan to stop it.';

/** For a mail that a charge depends on. Gives the id of its one review item. */
export function reportNotTold(
  ctx: Context,
  { merchantId, id, objectId }: Pick<MailState, 'merchantId' | 'id' | 'objectId'>,
): Promise<string> {
  return openReview(ctx, { merchantId, type: 'payer_not_told', subject: id, objectId, summary });
}

/** Only once nothing waits for this mail any more, since resolving its item would let the charge go. */
export function withdrawNotTold(ctx: Context, { merchantId, id }: Pick<MailState, 'merchantId' | 'id'>): Promise<void> {
  return closeReview(ctx, { merchantId, type: 'payer_not_told', subject: id }, 'A later mail has taken its place.');
}
