// What the club's own books call each of the journal's accounts.
import * as z from 'zod';
import { programSchema, text } from '#lib/base/core/fields.js';

export const JOURNAL_ACCOUNTS = [
  'clearing',
  'undeposited',
  'bank',
  'income',
  'refunds',
  'platform_fees',
  'splits',
  'disputes',
  'unexplained',
] as const;
export type JournalAccount = (typeof JOURNAL_ACCOUNTS)[number];

const PROGRAMS_MAX = 200;

const line = (maxLength: number): z.ZodString =>
  text(maxLength)
    .trim()
    .regex(/^[^\p{Cc}\p{Cs}]+$/u, 'Must be one line of text');

const labelSchema = z.strictObject({
  name: line(100).optional().describe('As in QuickBooks. A sub-account is `Parent:Child`.'),
  code: line(10).optional().describe('As in Xero.'),
});

const labelFields = Object.fromEntries(JOURNAL_ACCOUNTS.map((name) => [name, labelSchema.optional()]));

export const accountsSchema = z.strictObject({
  ...(labelFields as Record<JournalAccount, z.ZodOptional<typeof labelSchema>>),
  spreedlyClearing: labelSchema
    .optional()
    .describe(
      'For the part of `clearing` that went through Spreedly. The default is what is set for `clearing`, or else an account of its own.',
    ),
  programs: z
    .record(programSchema, labelSchema)
    .refine((programs) => Object.keys(programs).length <= PROGRAMS_MAX, `At most ${PROGRAMS_MAX} programs`)
    .optional()
    .describe("A program's own account, in place of `income`."),
  xeroTaxRate: line(50).optional().describe('The full name of a rate. The default is `Tax Exempt`.'),
  xeroTracking: line(100).optional().describe('The tracking category whose options are the programs.'),
});
export type Accounts = z.infer<typeof accountsSchema>;
