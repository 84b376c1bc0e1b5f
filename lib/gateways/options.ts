// What a charge may carry beside its card: backup gateways, the reason for using a stored card, and other ways to pay.

import * as z from 'zod';
import { text } from '#lib/base/core/fields.js';
import { jsonBytes, objectSchema } from '#lib/base/core/json.js';

const GATEWAY_FIELDS_BYTES_MAX = 4_000;
const GATEWAY_TYPES_MAX = 5;

export const gatewayTokenSchema = text(100);

function byGatewayType<Value>(value: z.ZodType<Value>): z.ZodRecord<z.ZodString, z.ZodType<Value>> {
  return z
    .record(text(50).regex(/^[a-z][a-z0-9_]*$/, 'Must be a gateway type, such as stripe_payment_intents'), value)
    .refine((types) => Object.keys(types).length <= GATEWAY_TYPES_MAX, `At most ${GATEWAY_TYPES_MAX} gateway types`);
}

const codes = z.array(text(100)).max(30).optional();

export const recoverPolicyFields = {
  mode: z
    .enum(['standard', 'outage_only'])
    .default('standard')
    .describe('`standard` tries a backup after an outage or a soft decline.'),
  allowSecondBackup: z
    .boolean()
    .default(false)
    .describe('A second backup is tried after any failure of the first, even a timeout, so it can charge twice.'),
  customErrors: byGatewayType(
    z.strictObject({
      errorCodes: codes,
      messages: codes,
      declineCodes: codes,
      override: z.boolean().optional().describe("Replace Spreedly's own list instead of adding to it."),
    }),
  )
    .optional()
    .describe("By the primary's gateway type: further failures after which a backup is tried."),
};

export const recoverSchema = z
  .strictObject({
    gatewayTokens: z.array(gatewayTokenSchema).min(1).max(2).describe('The backups, in order.'),
    ...recoverPolicyFields,
  })
  .refine(({ gatewayTokens, allowSecondBackup }) => gatewayTokens.length === 1 || allowSecondBackup, {
    path: ['gatewayTokens'],
    error: 'A second backup can charge a card twice. To accept that, set allowSecondBackup',
  })
  .meta({ id: 'Recover' });
export type Recover = z.infer<typeof recoverSchema>;

export const gatewayFieldsSchema = byGatewayType(objectSchema)
  .refine(
    (fields) => jsonBytes(fields) <= GATEWAY_FIELDS_BYTES_MAX,
    `At most ${GATEWAY_FIELDS_BYTES_MAX} bytes of JSON`,
  )
  .describe("By gateway type: Spreedly's gateway-specific fields, for every gateway that may be tried.");
export type GatewayFields = z.infer<typeof gatewayFieldsSchema>;

export const storedCredentialSchema = z
  .strictObject({
    initiator: z.enum(['customer', 'merchant']).describe('`customer` if the payer is there, asking for this charge.'),
    reason: z.enum(['unscheduled', 'recurring', 'instalment']).default('unscheduled'),
  })
  .meta({ id: 'StoredCredential', description: 'Tells the issuer why a card is being kept, or used again.' });
export type StoredCredential = z.infer<typeof storedCredentialSchema>;

export const browserInfoSchema = text(4_000);

export const chargeOptionsSchema = z.object({
  /** Null switches the merchant's own backups off. */
  recover: recoverSchema.nullish(),
  gatewayFields: gatewayFieldsSchema.optional(),
  storedCredential: storedCredentialSchema.optional(),
  ip: z.string().optional(),
  browserInfo: z.string().optional(),
  /** Of a 3-D Secure authentication that has succeeded. */
  authenticationToken: z.string().optional(),
  offsite: z.object({ methods: z.array(z.string()), returnUrl: z.string(), callbackUrl: z.string() }).optional(),
});
export type ChargeOptions = z.infer<typeof chargeOptionsSchema>;

const line = z.string().max(200).optional();

export const billingSchema = z
  .strictObject({
    firstName: line,
    lastName: line,
    address1: line,
    address2: line,
    city: line,
    state: line,
    zip: line,
    country: line,
  })
  .meta({ id: 'Billing' });

/** A wallet's encrypted payload, which only the provider can open. */
export const walletSchema = z.object({
  kind: z.enum(['googlePay', 'applePay']),
  payload: objectSchema,
  billing: billingSchema.optional(),
  testCardNumber: z.string().optional(),
});
export type Wallet = z.infer<typeof walletSchema>;
