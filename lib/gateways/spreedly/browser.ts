// What a page or an app needs to turn a card or a wallet into a token, without Dues seeing a number.

import { sign } from 'node:crypto';
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { type Card, instantSchema } from '#lib/base/core/fields.js';
import { objectSchema } from '#lib/base/core/json.js';
import { instant, MINUTE, SECOND } from '#lib/base/core/time.js';
import { vendorBrand } from './replies.js';

const SIGNATURE_LIFETIME_MS = 30 * MINUTE;

/** Spreedly's libraries refuse an empty value, and check none until secure tokenization is switched on. */
const UNSIGNED = 'unsigned';

const HOSTED_FIELDS_VERSION = '1.3.1';

const values = { nonce: z.string(), timestamp: z.string(), signature: z.string() };

export const signedValuesSchema = z.object({
  environmentKey: z.string(),
  certificateToken: z.string(),
  ...values,
  signed: z.boolean().describe('False without a certificate. Such values work only while secure tokenization is off.'),
  expiresAt: instantSchema,
  auth: z
    .object({ environment_key: z.string(), certificate_token: z.string(), ...values })
    .describe('The same five values, as Hosted Fields and Express Checkout take them.'),
  scripts: z.object({
    hostedFields: z.string(),
    hostedFieldsIntegrity: z
      .string()
      .nullable()
      .describe('For the `integrity` of its tag, with `crossorigin="anonymous"`.'),
    expressCheckout: z.string(),
    iframe: z.string(),
  }),
});
export type SignedValues = z.infer<typeof signedValuesSchema>;

/** Good for one try, even one that fails. */
export function signedValues(
  ctx: Context,
  environmentKey: string,
  certificate: { certificateToken: string; privateKey: string } | undefined,
): SignedValues {
  const nonce = ctx
    .randomBytes(16)
    .toString('hex')
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');
  const seconds = Math.floor(ctx.now() / SECOND);
  const timestamp = String(seconds);
  const certificateToken = certificate?.certificateToken ?? UNSIGNED;
  const signature = certificate
    ? sign('sha256', Buffer.from(`${nonce}${timestamp}${certificateToken}`), certificate.privateKey).toString('base64')
    : UNSIGNED;
  const origin = ctx.config.spreedlyUrl;
  const { version = HOSTED_FIELDS_VERSION, integrity = null } = ctx.config.spreedlyScript;
  return {
    environmentKey,
    certificateToken,
    nonce,
    timestamp,
    signature,
    signed: certificate !== undefined,
    expiresAt: instant(seconds * SECOND + SIGNATURE_LIFETIME_MS),
    auth: { environment_key: environmentKey, certificate_token: certificateToken, nonce, timestamp, signature },
    scripts: {
      hostedFields: `${origin}/checkout/sdk/${version}/index.js`,
      hostedFieldsIntegrity: integrity,
      expressCheckout: `${origin}/checkout/elements/stable/express-checkout.js`,
      iframe: `${origin}/iframe/iframe-v1.min.js`,
    },
  };
}

export const recacheSchema = z
  .object({ token: z.string(), options: objectSchema })
  .describe("The two arguments of the library's `setRecache`.");

export function recacheArguments(token: string, card: Card): z.infer<typeof recacheSchema> {
  const { brand, last4, expiryMonth: month, expiryYear: year } = card;
  return {
    token,
    options: { card_type: vendorBrand(brand), last_four_digits: last4, storage_state: 'retained', month, year },
  };
}

/** For Google's `allowedPaymentMethods`. */
export function googlePayMethod(environmentKey: string): object {
  return {
    type: 'CARD',
    parameters: {
      allowedAuthMethods: ['PAN_ONLY', 'CRYPTOGRAM_3DS'],
      allowedCardNetworks: ['AMEX', 'DISCOVER', 'JCB', 'MASTERCARD', 'VISA'],
    },
    tokenizationSpecification: {
      type: 'PAYMENT_GATEWAY',
      parameters: { gateway: 'spreedly', gatewayMerchantId: environmentKey },
    },
  };
}

/** Where the libraries come from, and where they send their own error reports. */
export function browserOrigins({ config }: Context): string[] {
  return [new URL(config.spreedlyUrl).origin, ...(config.live ? ['https://pci.browser-intake-datadoghq.com'] : [])];
}
