import * as z from 'zod';
import { sportspayOf } from '#lib/accounts/merchants/gateways.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { amountSchema } from '#lib/base/core/fields.js';
import { ok } from '#lib/base/http/route.js';
import { breakdown, breakdownSchema, feesOf, platformFeeSchema, quotedFor } from '#lib/gateways/fees.js';
import { quoteProcessingFee } from '#lib/gateways/sportspay/quotes.js';

export const feeRoutes = [
  merchantRoute(
    {
      operation: 'quoteSportsPayFees',
      method: 'POST',
      path: '/sportspay/fee-quotes',
      tag: 'Payments',
      summary: 'Work out what a payer would pay, fees included',
      scope: 'write',
      body: z.strictObject({ amount: amountSchema, platformFee: platformFeeSchema.optional() }),
      replies: { 200: breakdownSchema },
    },
    async ({ ctx, merchant, body: { amount, platformFee } }) => {
      const fees = feesOf(merchant, { platformFee });
      const processing = await quoteProcessingFee(sportspayOf(ctx, merchant), quotedFor(amount, fees));
      return ok(breakdown(amount, { ...fees, processing }));
    },
  ),
];
