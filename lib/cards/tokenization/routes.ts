import * as z from 'zod';
import { sportspayOf, spreedlySettingsOf } from '#lib/accounts/merchants/gateways.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { amountSchema, text } from '#lib/base/core/fields.js';
import { created, ok } from '#lib/base/http/route.js';
import { breakdown, breakdownSchema, feesOf, platformFeeSchema, quotedFor } from '#lib/gateways/fees.js';
import { getBrowserKey } from '#lib/gateways/sportspay/quotes.js';
import { recacheArguments, recacheSchema, signedValues, signedValuesSchema } from '#lib/gateways/spreedly/browser.js';
import { unsealToken } from '../saved/card-token.js';
import { loadSpreedlyCard } from '../saved/save.js';
import { walletsSchema, walletsView } from './wallets.js';

const tag = 'Spreedly';

export const tokenizationRoutes = [
  merchantRoute(
    {
      operation: 'createSportsPayTokenizationKey',
      method: 'POST',
      path: '/sportspay/tokenization-keys',
      tag: 'Payments',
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
      operation: 'createSpreedlyTokenization',
      method: 'POST',
      path: '/spreedly/tokenizations',
      tag,
      summary: "Sign the values that Spreedly's card forms need",
      description:
        'A set serves one try, even one that fails. Every call gives a new set, whatever its `Idempotency-Key`.',
      scope: 'write',
      body: z.strictObject({
        paymentMethodId: text(100).optional().describe('To ask for the security code of this saved card again.'),
      }),
      replies: { 201: signedValuesSchema.extend({ recache: recacheSchema.nullable() }).meta({ id: 'Tokenization' }) },
    },
    async ({ ctx, merchant, body: { paymentMethodId: id } }) => {
      const { environmentKey, tokenization } = spreedlySettingsOf(merchant);
      const saved =
        id === undefined ? undefined : (await loadSpreedlyCard(ctx, { merchantId: merchant.id, id })).storedCard;
      const recache = saved ? recacheArguments(unsealToken(merchant.vault, saved.sealedToken), saved.card) : null;
      return created({ ...signedValues(ctx, environmentKey, tokenization), recache });
    },
  ),
  merchantRoute(
    {
      operation: 'getSpreedlyWallets',
      method: 'GET',
      path: '/spreedly/wallets',
      tag,
      summary: 'Read what a page needs to offer Google Pay and Apple Pay',
      scope: 'read',
      replies: { 200: walletsSchema },
    },
    ({ ctx, merchant }) => Promise.resolve(ok(walletsView(ctx, merchant))),
  ),
];
