// Who pays which fee, and where a charge's money goes.
import * as z from 'zod';
import { amountSchema } from '#lib/base/core/fields.js';
import { sumAmounts } from '#lib/base/core/money.js';
import type { Fees, Reporting } from './extras.js';
import type { Quoted } from './sportspay/quotes.js';

export const platformFeeSchema = z
  .strictObject({
    amount: amountSchema,
    paidBy: z
      .enum(['payer', 'merchant', 'auto'])
      .describe(
        '`payer` adds it to the charge, `merchant` takes it out, and `auto` is `payer` only under CustomerPay.',
      ),
  })
  .meta({ id: 'PlatformFee' });

interface FeeRequest {
  platformFee?: z.infer<typeof platformFeeSchema>;
  processingFee?: number;
}

export function feesOf(
  merchant: { sportspay?: { customerPay: boolean } },
  { platformFee, processingFee }: FeeRequest,
): Fees {
  const byContract = merchant.sportspay?.customerPay ? 'payer' : 'merchant';
  const platform = platformFee && {
    ...platformFee,
    paidBy: platformFee.paidBy === 'auto' ? byContract : platformFee.paidBy,
  };
  return { processing: processingFee, platform };
}

export function quotedFor(amount: number, { platform }: Fees): Quoted {
  return { amount, payerFee: platform?.paidBy === 'payer' ? platform.amount : undefined };
}

export const breakdownSchema = z
  .object({
    payerPays: z.int(),
    merchantGets: z.int().describe("Before the gateway's own charges to the merchant."),
    platformGets: z.int(),
    processingFee: z.int(),
    splitToOthers: z.int(),
  })
  .meta({
    id: 'Breakdown',
    description: 'Where the money goes, before refunds. The other four add up to `payerPays`.',
  });

export function breakdown(
  amount: number,
  { processing = 0, platform }: Fees = {},
  reporting?: Reporting,
): z.infer<typeof breakdownSchema> {
  const platformGets = platform?.amount ?? 0;
  const splitToOthers = sumAmounts(reporting?.splits ?? []);
  const payerPays = amount + processing + (platform?.paidBy === 'payer' ? platformGets : 0);
  const merchantGets = payerPays - processing - platformGets - splitToOthers;
  return { payerPays, merchantGets, platformGets, processingFee: processing, splitToOthers };
}
