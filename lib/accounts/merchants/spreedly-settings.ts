// What a merchant tells Dues about Spreedly: the request, the part that is stored openly, and the secret part.
import { createPrivateKey } from 'node:crypto';
import * as z from 'zod';
import { text } from '#lib/base/core/fields.js';
import { gatewayFieldsSchema, gatewayTokenSchema, recoverPolicyFields, recoverSchema } from '#lib/gateways/options.js';

const KEY_BITS_MIN = 2048;

function isSigningKey(pem: string): boolean {
  try {
    const { asymmetricKeyType, asymmetricKeyDetails } = createPrivateKey(pem);
    return asymmetricKeyType === 'rsa' && (asymmetricKeyDetails?.modulusLength ?? 0) >= KEY_BITS_MIN;
  } catch {
    return false;
  }
}

const certificateToken = text(100);
const privateKey = text(8_000);

const open = {
  environmentKey: text(100),
  stripePublishableKey: text(200)
    .regex(/^pk_/, 'Must be the publishable key, which starts with pk_')
    .optional()
    .describe("For Stripe's payment element, in offsite payments."),
  scaProviderKey: text(100)
    .optional()
    .describe("The token of the merchant's SCA provider, which switches 3-D Secure on."),
  googlePay: z.strictObject({ merchantId: text(100).describe("From Google's console.") }).optional(),
  applePay: z
    .strictObject({
      merchantIdentifier: text(200),
      countryCode: z
        .string()
        .regex(/^[A-Za-z]{2}$/, 'Must be a two-letter country code')
        .toUpperCase()
        .default('CA'),
    })
    .optional(),
  cardUpdates: z
    .strictObject({
      region: z.enum(['NA', 'EU', 'LATAM']).default('NA').describe('Where the cards are processed.'),
      beforeCharge: z.boolean().default(false).describe('Ask for news of a saved Visa card before charging it.'),
      afterDecline: z.boolean().default(false).describe('Ask for news of a saved Visa card that was declined.'),
    })
    .optional()
    .describe(
      "Needs Spreedly's Advanced Vault. With it, Dues also reads each day's updates, in case a callback was lost.",
    ),
};

const secret = {
  accessSecret: text(200),
  gatewayToken: gatewayTokenSchema,
  signingSecret: text(200).optional().describe('Verifies callbacks.'),
  offsiteGatewayToken: gatewayTokenSchema
    .optional()
    .describe('A Stripe Payment Intents gateway for offsite payments. The default is `gatewayToken`.'),
  recover: recoverSchema.optional(),
  gatewayFields: gatewayFieldsSchema.optional(),
};

export const spreedlySettingsSchema = z.object({
  ...open,
  tokenization: z.object({ certificateToken }).optional(),
  recover: z.object(recoverPolicyFields).optional(),
});

export const spreedlySecretsSchema = z.object({
  ...secret,
  tokenization: z.object({ certificateToken, privateKey }).optional(),
});

export const spreedlyRequestSchema = z.strictObject({
  ...open,
  ...secret,
  tokenization: z
    .strictObject({
      certificateToken,
      privateKey: privateKey
        // Keys that have been through an environment variable often arrive with their line breaks spelled out.
        .overwrite((pem) => pem.replaceAll('\\n', '\n'))
        .refine(isSigningKey, 'Must be an RSA private key of at least 2048 bits, in PEM form, with no passphrase'),
    })
    .optional()
    .describe("The certificate that was uploaded for secure tokenization, and that certificate's key."),
});
export type SpreedlySettings = z.infer<typeof spreedlyRequestSchema>;
