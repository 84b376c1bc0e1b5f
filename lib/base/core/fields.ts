// The fields that several features share, with their limits.

import * as z from 'zod';
import { jsonBytes } from './json.js';
import { PROVIDERS } from './providers.js';

export const AMOUNT_MAX = 99_999_999;
const METADATA_KEYS_MAX = 20;
/** Every event repeats it, and several events must fit beside the record in its item. */
const METADATA_BYTES_MAX = 16_000;

/** The length is checked first, so that no later check runs on a huge string. */
export const text = (maxLength: number): z.ZodString => z.string().min(1).max(maxLength, { abort: true });

const TOO_LARGE = `Must be at most ${AMOUNT_MAX} minor units`;

export const amountSchema = z
  .int({
    error: ({ code }) =>
      code === 'too_big' ? TOO_LARGE : 'Must be a whole number of minor units, such as 1250 for $12.50',
    abort: true,
  })
  .min(1, 'Must be above zero')
  .max(AMOUNT_MAX, TOO_LARGE)
  .describe('In minor units: 1250 is $12.50.');

export const currencySchema = z
  .string()
  .length(3, { abort: true })
  .toUpperCase()
  .refine((code) => Intl.supportedValuesOf('currency').includes(code), 'Must be an ISO 4217 code, such as CAD');

export const dateSchema = z.iso.date({ error: 'Must be a real date, written YYYY-MM-DD' });
export const instantSchema = z.iso.datetime({ offset: true });
export const localeSchema = z.enum(['en', 'fr']);
export type Locale = z.infer<typeof localeSchema>;

export const providerSchema = z.enum(PROVIDERS);
export type Provider = z.infer<typeof providerSchema>;

export const customerSchema = z
  .strictObject({
    // Wider than any gateway's rule: an address that a gateway dislikes must not stop a payment.
    email: text(254).regex(/^[^\s@<>]+@[^\s@<>]+\.[^\s@<>]+$/, 'Must be an email address, with no spaces around it'),
    name: z.string().max(200).optional(),
    id: text(100).optional().describe("The platform's own id for this person."),
  })
  .meta({ id: 'Customer' });
export type Customer = z.infer<typeof customerSchema>;

/** What stands in an object once its customer has been erased. */
export const ERASED_CUSTOMER = { email: 'erased@example.invalid' };

export const orderIdSchema = text(200).describe('Your own id for what is being paid. An order is paid at most once.');
export const descriptionSchema = z.string().max(1_000);
const labelOf = (maxLength: number): z.ZodString =>
  text(maxLength)
    .trim()
    .normalize('NFC')
    .regex(/^[^\p{Cc}\p{Cs}]+$/u, 'Must be one line of text');

export const programSchema = labelOf(60).describe('A label for the team, season or event, such as `U11`.');
export const participantSchema = z
  .strictObject({ name: labelOf(200) })
  .meta({ id: 'Participant', description: 'The player.' });

export const noteSchema = text(1_000);

export const metadataSchema = z
  .record(text(40), z.string().max(500))
  .refine((entries) => Object.keys(entries).length <= METADATA_KEYS_MAX, `At most ${METADATA_KEYS_MAX} keys`)
  .refine((entries) => jsonBytes(entries) <= METADATA_BYTES_MAX, `At most ${METADATA_BYTES_MAX} bytes in all`)
  .describe('Your own notes on the object. They come back in every reply and event.');

/** What may be shown of a card. */
export const cardSchema = z
  .object({
    brand: z.string().nullable(),
    last4: z.string().nullable(),
    expiryMonth: z.int().nullable(),
    expiryYear: z.int().nullable(),
  })
  .meta({ id: 'Card' });
export type Card = z.infer<typeof cardSchema>;

export const declineSchema = z
  .object({
    code: z.string().describe('Such as `insufficient_funds`, `expired_card` or `suspected_fraud`.'),
    kind: z
      .enum(['soft', 'hard', 'security_code', 'unspecified', 'error'])
      .describe('Only `soft` may be retried unattended. `error` means that the issuer was never asked.'),
    message: z.string().describe('Safe to show to the payer.'),
    gatewayCode: z.string().nullable(),
  })
  .meta({ id: 'Decline' });
export type Decline = z.infer<typeof declineSchema>;
