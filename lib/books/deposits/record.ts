import * as z from 'zod';
import type { Kind } from '#lib/base/records/kind.js';
import { type Entry, entryIdOf, linesOf } from '../journal/entry.js';
import { clearedBy, readingSchema, sumsSchema } from './explain.js';

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  terminal: z.string(),
  number: z.string(),
  date: z.string(),
  currency: z.string(),
  amount: z.int(),
  expected: z.int(),
  /** Of several deposits for one week, only the largest has this. */
  week: z
    .object({
      /** The gateway's days that it clears, both inclusive. */
      from: z.string(),
      through: z.string(),
      paidFrom: z.string().optional(),
      reading: readingSchema,
      sums: sumsSchema,
      /** What the week's other deposits come to. */
      others: z.int(),
    })
    .optional(),
});
export type Deposit = z.infer<typeof stateSchema>;

/** What the week cleared that no deposit lists, and so left the bank account by itself. */
const debitedApartOf = ({ week, expected }: Deposit): number =>
  week ? expected + week.others - clearedBy(week.sums) : 0;

export function entriesOfDeposit(deposit: Deposit): Entry[] {
  const { id, date, currency, amount, expected } = deposit;
  const apart = debitedApartOf(deposit);
  const entry = (type: 'deposit' | 'bank_debit', lines: Entry['lines']): Entry => ({
    id: entryIdOf(type, id),
    date,
    type,
    objectId: id,
    provider: 'sportspay',
    currency,
    lines,
  });
  return [
    entry('deposit', linesOf({ bank: amount, clearing: -expected, unexplained: expected - amount })),
    entry('bank_debit', linesOf({ clearing: apart, bank: -apart })),
  ].filter(({ lines }) => lines.length > 0);
}

export const depositSchema = z
  .object({
    id: z.string(),
    number: z.string().describe("SportsPay's own."),
    terminalId: z.string(),
    date: z.iso.date(),
    currency: z.string(),
    amount: z.int().describe('As the gateway lists it.'),
    expected: z.int().describe('`payments` less `refunds`, `disputes` and `otherDeposits`, plus `debitedApart`.'),
    unexplained: z.int().describe('`amount` less `expected`.'),
    from: z.iso.date().nullable().describe("The first of the gateway's days that it pays."),
    to: z.iso
      .date()
      .nullable()
      .describe('The last. Both are null if it is explained with a larger deposit of its week.'),
    payments: z.int().describe("The merchant's share, after voids, platform fees and splits."),
    refunds: z.int(),
    disputes: z.int(),
    debitedApart: z.int().describe('Refunds, chargebacks or splits that the deposit does not net.'),
    otherDeposits: z.int().describe('What the gateway listed separately for the same week.'),
  })
  .meta({ id: 'Deposit' });

export function depositView(deposit: Deposit): z.infer<typeof depositSchema> {
  const { id, number, terminal, date, currency, amount, expected, week } = deposit;
  const { payments = expected, refunds = 0, disputes = 0 } = week?.sums ?? {};
  return {
    id,
    number,
    terminalId: terminal,
    date,
    currency,
    amount,
    expected,
    unexplained: amount - expected,
    from: week?.from ?? null,
    to: week?.through ?? null,
    payments,
    refunds: 0 - refunds,
    disputes: 0 - disputes,
    debitedApart: debitedApartOf(deposit),
    otherDeposits: week?.others ?? 0,
  };
}

export const depositKind: Kind<Deposit> = {
  name: 'deposit',
  schema: stateSchema,
  listOrder: ({ date, id }) => `${date}${id}`,
};
