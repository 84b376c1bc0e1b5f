import * as z from 'zod';
import { spreedlySettingsOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { objectSchema } from '#lib/base/core/json.js';
import { googlePayMethod } from '#lib/gateways/spreedly/browser.js';

export const walletsSchema = z
  .object({
    googlePay: z
      .object({
        environment: z.enum(['TEST', 'PRODUCTION']).describe("For Google's `PaymentsClient`."),
        request: objectSchema.describe('A `PaymentDataRequest`, but for its `transactionInfo`.'),
      })
      .nullable()
      .describe("Null where real money moves, until the merchant's settings have Google's merchant id."),
    applePay: z
      .object({
        merchantIdentifier: z.string(),
        displayName: z.string(),
        request: objectSchema.describe('An `ApplePayPaymentRequest`, but for its `total`.'),
      })
      .nullable(),
  })
  .meta({ id: 'Wallets' });
type Wallets = z.infer<typeof walletsSchema>;

export function walletsView(ctx: Context, merchant: Merchant): Wallets {
  const { environmentKey, googlePay, applePay } = spreedlySettingsOf(merchant);
  const google: Wallets['googlePay'] = {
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
  return { googlePay: googlePay || !ctx.config.live ? google : null, applePay: apple ?? null };
}
