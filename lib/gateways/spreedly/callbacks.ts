// Spreedly's callbacks: a batch of transactions, in JSON or XML, each with its own signature.

import { createHmac } from 'node:crypto';
import { XMLParser } from 'fast-xml-parser';
import * as z from 'zod';
import { sameSecret } from '#lib/base/core/ids.js';
import { objectSchema, parseJson } from '#lib/base/core/json.js';
import { isNews } from './card-updates.js';
import { optionalText, tokenSchema } from './replies.js';
import { readState } from './states.js';

/** More than fit into a callback of real transactions. */
const ENTRIES_MAX = 200;

export type Signature = 'valid' | 'invalid' | 'absent';

/** Nothing in it is to be believed. It says only what is worth reading back. */
export type Hint =
  | { about: 'payment'; reference: string; transactionId: string; claimsFailure: boolean }
  | { about: 'card'; token: string }
  | { about: 'export'; callbackUrl: string };

const batchSchema = z.union([
  z.object({ transactions: z.array(z.unknown()) }).transform(({ transactions }) => transactions),
  z
    .object({ transactions: z.object({ transaction: z.unknown() }) })
    .transform(({ transactions }) => [transactions.transaction].flat()),
]);
const entrySchema = z.object({
  token: tokenSchema,
  transaction_type: optionalText,
  state: optionalText,
  order_id: optionalText,
  callback_url: optionalText,
  payment_method: z.object({ token: tokenSchema }).optional().catch(undefined),
});
// The sender picks the algorithm and the fields, so a weak choice of either must not pass.
const signedSchema = z.object({
  signature: z.string(),
  algorithm: z.enum(['sha1', 'sha256', 'sha512']),
  fields: z
    .string()
    .transform((names) => names.trim().split(/\s+/))
    .refine((names) => names.length <= 50 && names.includes('token') && names.includes('state')),
});

// Values stay the text that was sent, since that is what was signed.
const xml = new XMLParser({ parseTagValue: false, trimValues: false, htmlEntities: true });

function parseBody(body: string): unknown {
  if (!body.trimStart().startsWith('<')) return parseJson(body.trimStart());
  // Spreedly declares no entities, and expanding a stranger's could take any amount of memory.
  if (/<!(DOCTYPE|ENTITY)/i.test(body)) return undefined;
  try {
    return xml.parse(body);
  } catch {
    return undefined;
  }
}

function signatureOf(fields: Record<string, unknown>, signingSecret: string): Signature {
  if (fields.signed === undefined || fields.signed === null) return 'absent';
  const signed = signedSchema.safeParse(fields.signed).data;
  if (signed === undefined) return 'invalid';
  const texts = signed.fields.map((name) => {
    const value = fields[name];
    return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
  });
  const expected = createHmac(signed.algorithm, signingSecret).update(texts.join('|')).digest('hex');
  return sameSecret(signed.signature.trim().toLowerCase(), expected) ? 'valid' : 'invalid';
}

function hintOf(entry: z.infer<typeof entrySchema>): Hint | undefined {
  const { token, transaction_type: type, state, order_id: reference, callback_url: callbackUrl } = entry;
  if (type === 'ExportPaymentMethods') return callbackUrl === undefined ? undefined : { about: 'export', callbackUrl };
  if (isNews(type)) return entry.payment_method && { about: 'card', token: entry.payment_method.token };
  const claimsFailure = ['declined', 'failed'].includes(readState({ state }));
  return reference === undefined ? undefined : { about: 'payment', reference, transactionId: token, claimsFailure };
}

/** Without a signing secret, every signature counts as absent. */
export function readCallback(body: string, signingSecret?: string): { hint?: Hint; signature: Signature }[] {
  const entries = batchSchema.safeParse(parseBody(body)).data ?? [];
  return entries.slice(0, ENTRIES_MAX).flatMap((raw) => {
    const [fields, entry] = [objectSchema.safeParse(raw).data, entrySchema.safeParse(raw).data];
    if (fields === undefined || entry === undefined) return [];
    return {
      hint: hintOf(entry),
      signature: signingSecret === undefined ? 'absent' : signatureOf(fields, signingSecret),
    };
  });
}
