import * as z from 'zod';
import { sportspayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { AMOUNT_MAX } from '#lib/base/core/fields.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { invalid, type Problem } from '#lib/base/core/problem.js';
import type { Fees, Reporting } from '#lib/gateways/extras.js';
import { platformFeeSchema, quotedFor } from '#lib/gateways/fees.js';
import { quoteProcessingFee } from '#lib/gateways/sportspay/quotes.js';

/** Spread into a request's schema. */
export const feeRequestFields = {
  platformFee: platformFeeSchema.optional(),
  processingFee: z.int().min(0).max(AMOUNT_MAX).optional().describe('The CustomerPay quote that the payer was shown.'),
};

/** A direct charge under CustomerPay must state the fee, so a missing one is asked for. */
export async function withProcessingFee(ctx: Context, merchant: Merchant, amount: number, fees: Fees): Promise<Fees> {
  if (fees.processing !== undefined || !merchant.sportspay?.customerPay) return fees;
  return { ...fees, processing: await quoteProcessingFee(sportspayOf(ctx, merchant), quotedFor(amount, fees)) };
}

const REPORTING_BYTES_MAX = 8_000;

/** Nothing may take more out of an amount than is in it. */
export function extrasProblem(amount: number, { platform }: Fees = {}, reporting: Reporting = {}): Problem | undefined {
  if (jsonBytes(reporting) > REPORTING_BYTES_MAX)
    return invalid('reporting', `At most ${REPORTING_BYTES_MAX} bytes in all`);
  const taken = platform?.paidBy === 'merchant' ? platform.amount : 0;
  if (taken > amount) return invalid('platformFee', 'A fee that the merchant pays cannot be more than the amount');
  for (const [name, lines] of Object.entries(reporting)) {
    const room = name === 'splits' ? amount - taken : amount;
    if (sumAmounts(lines ?? []) > room) return invalid(`reporting.${name}`, `Must not add up to more than ${room}`);
  }
  return undefined;
}
