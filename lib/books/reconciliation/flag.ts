import { openReview } from '#lib/reviews/steps.js';
import type { ReviewType } from '#lib/reviews/types.js';
import { type Difference, noteDifference } from './differences.js';
import type { Counts } from './record.js';
import type { Run } from './step.js';

interface Trouble {
  type: ReviewType;
  summary: string;
  objectId?: string;
  reference: string;
  amount?: number;
  /** The default is the merchant's, which is the only one that SportsPay takes. */
  currency?: string;
  difference: Pick<Difference, 'field'> & Partial<Difference>;
}

/** A difference in the payments that only a person can settle. */
export async function flag({ ctx, merchant, report }: Run, { difference, ...item }: Trouble): Promise<Partial<Counts>> {
  const { objectId, reference, currency = merchant.currency } = item;
  await openReview(ctx, {
    merchantId: report.merchantId,
    subject: `${reference} ${difference.field}`,
    ...item,
    currency,
  });
  return {
    flagged: Number(await noteDifference(ctx, report, { objectId, reference, ...difference, repaired: false })),
  };
}
