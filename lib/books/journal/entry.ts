// One movement of money. It holds ids, dates and amounts only, so erasure has nothing to take from it.
import * as z from 'zod';
import { JOURNAL_ACCOUNTS, type JournalAccount } from '#lib/accounts/merchants/accounts.js';
import { providerSchema } from '#lib/base/core/fields.js';
import { deriveId } from '#lib/base/core/ids.js';

export const accountSchema = z.enum(JOURNAL_ACCOUNTS);

export const entryTypeSchema = z.enum([
  'payment',
  'void',
  'refund',
  'offline_payment',
  'reversal',
  'chargeback',
  'chargeback_won',
  'deposit',
  'bank_debit',
]);
export type EntryType = z.infer<typeof entryTypeSchema>;

export const entrySchema = z.object({
  id: z.string(),
  date: z.string(),
  /** When it happened, if that month had closed before Dues knew of it. */
  originalDate: z.string().optional(),
  type: entryTypeSchema,
  objectId: z.string(),
  itemId: z.string().optional(),
  provider: providerSchema.optional(),
  currency: z.string(),
  program: z.string().optional(),
  lines: z.array(z.object({ account: accountSchema, amount: z.int() })),
  /** A backup gateway took the payment. */
  recovered: z.boolean().optional(),
  /** The SportsPay terminal whose deposits settle it, and the gateway's day that it counts in. */
  settles: z.object({ terminal: z.string(), on: z.string() }).optional(),
});
export type Entry = z.infer<typeof entrySchema>;

/** What an entry is about gives its id, which is how it is entered once. */
export const entryIdOf = (type: EntryType, subjectId: string): string => deriveId('jrn', type, subjectId);

/** A debit is positive. */
export function linesOf(amounts: Partial<Record<JournalAccount, number>>, sign = 1): Entry['lines'] {
  return JOURNAL_ACCOUNTS.flatMap((account) => {
    const amount = amounts[account] ?? 0;
    return amount === 0 ? [] : [{ account, amount: sign * amount }];
  }).sort((a, b) => Math.sign(b.amount) - Math.sign(a.amount));
}

export const amountOn = ({ lines }: Entry, account: JournalAccount): number =>
  lines.find((line) => line.account === account)?.amount ?? 0;

export const entryViewSchema = z
  .object({
    id: z.string(),
    date: z.iso.date(),
    originalDate: z.iso.date().nullable().describe('When it happened, if that month had closed before Dues knew.'),
    type: entryTypeSchema,
    objectId: z.string().describe('The payment, the plan or the deposit.'),
    itemId: z.string().nullable().describe('The refund, chargeback or offline payment within it.'),
    provider: providerSchema.nullable(),
    currency: z.string(),
    lines: z
      .array(z.object({ account: accountSchema, amount: z.int(), program: z.string().nullable() }))
      .describe('A debit is positive. They sum to zero.'),
  })
  .meta({ id: 'JournalEntry' });

export function entryView(entry: Entry): z.infer<typeof entryViewSchema> {
  const { id, date, originalDate = null, type, objectId, itemId = null, provider = null, currency } = entry;
  const lines = entry.lines.map((line) => ({ ...line, program: entry.program ?? null }));
  return { id, date, originalDate, type, objectId, itemId, provider, currency, lines };
}
