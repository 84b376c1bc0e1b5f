// The parts of Spreedly's replies that Dues reads. "Nothing" comes as null, an empty string or a missing key.

import * as z from 'zod';
import { objectSchema } from '#lib/base/core/json.js';
import type { HeldCard } from '../gateway.js';

export const optionalText = z
  .union([z.string(), z.number()])
  .transform((value) => String(value) || undefined)
  .optional()
  .catch(undefined);

const optionalInteger = optionalText.transform((value) => (/^\d+$/.test(value ?? '') ? Number(value) : undefined));

export const optionalFlag = z.union([z.boolean(), z.stringbool()]).optional().catch(undefined);

const optional = <Value>(schema: z.ZodType<Value>): z.ZodType<Value | undefined> => schema.optional().catch(undefined);

export const tokenSchema = z.string().min(1).max(200);

export const methodSchema = z.object({
  token: tokenSchema,
  storage_state: optionalText,
  payment_method_type: optionalText,
  card_type: optionalText,
  last_four_digits: optionalText,
  month: optionalInteger,
  year: optionalInteger,
  fingerprint: optionalText,
});
export type Method = z.infer<typeof methodSchema>;

const tokens = optional(
  z.array(z.union([tokenSchema, z.object({ token: tokenSchema }).transform(({ token }) => token)])),
);

/** The second name of each pair is the one that Recover's beta used. */
const snapshotSchema = z
  .object({
    gateway_tokens: tokens,
    gateways: tokens,
    previous_transaction_tokens: tokens,
    previous_transactions: tokens,
    messages: optional(z.record(z.string(), optionalText)),
  })
  .transform((snapshot) => ({
    gatewayCount: (snapshot.gateway_tokens ?? snapshot.gateways)?.length,
    previous: snapshot.previous_transaction_tokens ?? snapshot.previous_transactions ?? [],
    note:
      Object.values(snapshot.messages ?? {})
        .join(' ')
        .trim()
        .slice(0, 300) || undefined,
  }));

export const transactionSchema = z.object({
  token: tokenSchema,
  transaction_type: optionalText,
  state: optionalText,
  succeeded: optionalFlag,
  created_at: optionalText,
  message: optionalText,
  message_key: optionalText,
  order_id: optionalText,
  amount: optionalInteger,
  currency_code: optionalText,
  reference_token: optionalText,
  gateway_token: optionalText,
  gateway_type: optionalText,
  gateway_transaction_id: optionalText,
  checkout_url: optionalText,
  callback_url: optionalText,
  response: optional(
    z.object({ message: optionalText, error_code: optionalText, pending: optionalFlag, result_unknown: optionalFlag }),
  ),
  gateway_specific_response_fields: optional(objectSchema),
  payment_method: optional(methodSchema),
  payment_snapshot: optional(snapshotSchema),
});
export type Transaction = z.infer<typeof transactionSchema>;

/** The API description has a credit answered with a list of one. */
export const transactionReplySchema = z.union([
  z.object({ transaction: transactionSchema }).transform(({ transaction }) => transaction),
  z.object({ transactions: z.tuple([transactionSchema]) }).transform(({ transactions }) => transactions[0]),
]);

/** A field of the gateway's own, which lies under the gateway's type or, by one guide, beside it. */
export function gatewayField(transaction: Transaction, name: string): string | undefined {
  const fields = transaction.gateway_specific_response_fields ?? {};
  const parts = [...Object.values(fields).map((part) => objectSchema.safeParse(part).data), fields];
  return parts.map((part) => optionalText.parse(part?.[name])).find((value) => value !== undefined);
}

const BRANDS = new Map([
  ['master', 'mastercard'],
  ['american_express', 'amex'],
]);

export function heldCardFrom(method: Partial<Method> & { token: string }): HeldCard {
  const { token, fingerprint, card_type: type, last_four_digits: last4, month, year } = method;
  const brand = type === undefined ? null : (BRANDS.get(type) ?? type);
  return {
    token,
    fingerprint,
    card: { brand, last4: last4 ?? null, expiryMonth: month ?? null, expiryYear: year ?? null },
  };
}

export const vendorBrand = (brand: string | null): string | null =>
  [...BRANDS].find(([, ours]) => ours === brand)?.[0] ?? brand;
