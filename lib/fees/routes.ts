import * as z from 'zod';
import { amountSchema } from '../core/fields.js';
import { getBrowserKey, quoteProcessingFee } from '../gateways/sportspay/quotes.js';
import { created, ok } from '../http/route.js';
import { sportspayOf } from '../merchants/gateways.js';
import { merchantRoute } from '../merchants/merchant-route.js';
import { breakdown, breakdownSchema, feesOf, platformFeeSchema, quotedFor } from './fees.js';

const tag = 'Payments';

export const feeRoutes = [
  merchantRoute(
    {
      operation: 'createSportsPayTokenizationKey',
      method: 'POST',
      path: '/sportspay/tokenization-keys',
      tag,
      summary: "Get a key for SportsPay's browser library",
      description: 'Each key serves one checkout and is never cached, so a repeated request gets a new one.',
      scope: 'write',
      body: z.strictObject({ amount: amountSchema.optional(), platformFee: platformFeeSchema.optional() }),
      replies: {
        201: z.object({
          apiKey: z.string(),
          host: z.string(),
          scriptUrl: z.string(),
          quote: breakdownSchema.nullable().describe('Present when an amount was given.'),
        }),
      },
    },
    async ({ ctx, merchant, body: { amount, platformFee } }) => {
      const fees = feesOf(merchant, { platformFee });
      const quoted = amount === undefined ? {} : quotedFor(amount, fees);
      const { processingFee: processing, ...key } = await getBrowserKey(sportspayOf(ctx, merchant), quoted);
      return created({ ...key, quote: amount === undefined ? null : breakdown(amount, { ...fees, processing }) });
    },
  ),
  merchantRoute(
    {
      operation: 'quoteSportsPayFees',
      method: 'POST',
      path: '/sportspay/fee-quotes',
      tag,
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
