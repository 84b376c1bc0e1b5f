import * as z from 'zod';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Owed } from '../journal/owed.js';
import { type Row, summed, takingsOf } from '../journal/totals.js';

export const programReportSchema = z
  .object({
    program: z.string().nullable().describe('Null for money with no program.'),
    currency: z.string(),
    collected: z.int().describe('By card and offline, less voids and reversals, and before fees.'),
    offline: z.int().describe('The part of `collected` that was paid offline.'),
    refunded: z.int(),
    net: z.int().describe('`collected` less `refunded`.'),
    disputed: z.int().describe('Chargebacks, less those that were won. It is not taken from `net`.'),
    platformFees: z.int().describe('Those that the merchant paid.'),
    splits: z.int(),
    viaSpreedly: z
      .int()
      .describe(
        "What Spreedly's payments left after refunds and chargebacks. The club's processor pays it out, so it is in no deposit.",
      ),
    owed: z.int().describe("The balance of the program's plans today, whatever the range."),
  })
  .meta({ id: 'ProgramReport' });

const keyOf = ({ currency, program = '' }: Pick<Row, 'currency' | 'program'>): string => `${currency} ${program}`;
const order = new Intl.Collator('en', { numeric: true });

/** By currency and name, with the money of no program last. */
export function programReport(rows: Row[], owed: Owed[]): z.infer<typeof programReportSchema>[] {
  const plans = groupBy(owed, keyOf);
  return summed([...rows, ...owed.map(({ currency, program }) => ({ currency, program, sums: {} }))])
    .sort(
      (a, b) =>
        order.compare(a.currency, b.currency) ||
        Number(!a.program) - Number(!b.program) ||
        order.compare(keyOf(a), keyOf(b)),
    )
    .map((row) => {
      const { charged, offline, refunded, disputed } = takingsOf(row);
      return {
        program: row.program ?? null,
        currency: row.currency,
        collected: charged + offline,
        offline,
        refunded,
        net: charged + offline - refunded,
        disputed,
        platformFees: row.sums.platform_fees ?? 0,
        splits: row.sums.splits ?? 0,
        viaSpreedly: row.sums.spreedly ?? 0,
        owed: (plans.get(keyOf(row)) ?? []).flatMap(({ due }) => due).reduce((sum, [, amount]) => sum + amount, 0),
      };
    })
    .filter((line) => Object.values(line).some((value) => typeof value === 'number' && value !== 0));
}
