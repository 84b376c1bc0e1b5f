import { closeReview, openReview, type ReviewKey } from '#lib/reviews/steps.js';
import type { ReviewType } from '#lib/reviews/types.js';
import { enlistIfOnHold } from '../restores/items.js';
import { firstDay } from './days.js';
import { type Difference, noteDifference } from './differences.js';
import type { Counts, Report } from './record.js';
import type { Run } from './step.js';

interface Trouble {
  type: ReviewType;
  /** The default is the reference and the field that differs. */
  subject?: string;
  summary: string;
  objectId?: string;
  reference: string;
  amount?: number;
  /** The default is the merchant's, which is the only one that SportsPay takes. */
  currency?: string;
  difference: Pick<Difference, 'field'> & Partial<Difference>;
}

/** A difference in the payments that only a person can settle. */
export async function flag(
  { ctx, merchant, report }: Run,
  { difference, subject, ...item }: Trouble,
): Promise<Partial<Counts>> {
  const { objectId, reference, currency = merchant.currency } = item;
  const id = await openReview(ctx, {
    merchantId: report.merchantId,
    subject: subject ?? `${reference} ${difference.field}`,
    ...item,
    currency,
  });
  await enlistIfOnHold(ctx, { merchantId: report.merchantId, id });
  return {
    flagged: Number(await noteDifference(ctx, report, { objectId, reference, ...difference, repaired: false })),
  };
}

export async function flagCredentials({ ctx, merchant }: Run): Promise<void> {
  await openReview(ctx, {
    merchantId: merchant.id,
    type: 'gateway_credentials',
    // One item for each set of credentials, however many days it is refused.
    subject: merchant.sealedSecrets,
    summary:
      "The gateway refuses this merchant's credentials, so its plans and payments cannot be checked. Correct them.",
  });
}

/** One item for as long as the comparison is stuck at one day. */
const stuckAt = ({ merchantId, paymentsThrough }: Report): ReviewKey => ({
  merchantId,
  type: 'transactions_unreadable',
  subject: paymentsThrough,
});

export async function flagUnreadable({ ctx, report }: Run, cause: string): Promise<void> {
  const summary = `SportsPay's list of transactions ${cause}. The days from ${firstDay(report)} stay open, and a refund made in the portal since then may not count yet. Run dues verify-gateway, and deploy the dialect that it writes.`;
  await openReview(ctx, { ...stuckAt(report), summary });
}

export const closeUnreadable = ({ ctx, report }: Run): Promise<void> =>
  closeReview(ctx, stuckAt(report), 'Those days have now been compared.');
