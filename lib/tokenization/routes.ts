import * as z from 'zod';
import { text } from '../core/fields.js';
import {
  googlePayMethod,
  recacheArguments,
  recacheSchema,
  signedValues,
  signedValuesSchema,
} from '../gateways/spreedly/browser.js';
import { created, ok } from '../http/route.js';
import { spreedlySettingsOf } from '../merchants/gateways.js';
import { merchantRoute } from '../merchants/merchant-route.js';
import { unsealToken } from '../payment-methods/card-token.js';
import { loadSpreedlyCard } from '../payment-methods/save.js';

const tag = 'Spreedly';

const walletsSchema = z
  .object({
    googlePay: z
      .object({
        environment: z.enum(['TEST', 'PRODUCTION']).describe("For Google's `PaymentsClient`."),
        request: z.record(z.string(), z.unknown()).describe('A `PaymentDataRequest`, but for its `transactionInfo`.'),
      })
      .nullable()
      .describe("Null where real money moves, until the merchant's settings have Google's merchant id."),
    applePay: z
      .object({
        merchantIdentifier: z.string(),
        displayName: z.string(),
        request: z.record(z.string(), z.unknown()).describe('An `ApplePayPaymentRequest`, but for its `total`.'),
      })
      .nullable(),
  })
  .meta({ id: 'Wallets' });

export const tokenizationRoutes = [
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
    ({ ctx, merchant }) => {
      const { environmentKey, googlePay, applePay } = spreedlySettingsOf(merchant);
      const google = {
        environment: ctx.config.live ? 'PRODUCTION' : 'TEST',
        request: {
          apiVersion: 2,
          apiVersionMinor: 0,
          allowedPaymentMethods: [googlePayMethod(environmentKey)],
          merchantInfo: { merchantName: merchant.name, merchantId: googlePay?.merchantId },
        },
      };
      const apple = applePay && {
        merchantIdentifier: applePay.merchantIdentifier,
        displayName: merchant.name,
        request: {
          countryCode: applePay.countryCode,
          currencyCode: merchant.currency,
          supportedNetworks: ['amex', 'discover', 'jcb', 'masterCard', 'visa'],
          merchantCapabilities: ['supports3DS'],
        },
      };
      return Promise.resolve(ok({ googlePay: googlePay || !ctx.config.live ? google : null, applePay: apple ?? null }));
    },
  ),
];
