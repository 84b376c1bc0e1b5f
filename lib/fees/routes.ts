import * as z from 'zod';
import { amountSchema } from '../core/fields.js';
import { quoteProcessingFee } from '../gateways/sportspay/quotes.js';
import { ok } from '../http/route.js';
import { sportspayOf } from '../merchants/gateways.js';
import { merchantRoute } from '../merchants/merchant-route.js';
import { breakdown, breakdownSchema, feesOf, platformFeeSchema, quotedFor } from './fees.js';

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
