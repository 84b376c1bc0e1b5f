import * as z from 'zod';
import { customerSchema, text } from '#lib/base/core/fields.js';

/** SES refuses a whole mail for a Reply-To that it cannot read, so this is stricter than a payer's address. */
const REPLY_TO = /^[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@[\p{L}\d-]+(\.[\p{L}\d-]+)+$/u;

export const contactRequestSchema = z.strictObject({
  email: customerSchema.shape.email
    .refine((email) => REPLY_TO.test(email), 'Must be one plain address, with no accent before the @')
    .describe("Payers' replies go here."),
  phone: text(40).optional(),
  address: text(300).optional().describe('The postal address.'),
});

export const contactSchema = z.object({
  email: z.string(),
  phone: z.string().optional(),
  address: z.string().optional(),
});

/** A postal address is often typed on several lines. */
export const addressLineOf = ({ address }: z.infer<typeof contactSchema>): string | undefined =>
  address
    ?.split(/[\r\n]/)
    .map((line) => line.trim().replace(/,$/, ''))
    .filter(Boolean)
    .join(', ');
