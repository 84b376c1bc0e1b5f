import * as z from 'zod';
import { type Totals, takingsOf } from '../journal/totals.js';

/** Amounts by currency, then by what they measure, then by period. What sums to zero is left out, to stay small. */
export const tallySchema = z.record(z.string(), z.record(z.string(), z.record(z.string(), z.int())));
export type Tally = z.infer<typeof tallySchema>;

export type Measure =
  | 'charged'
  | 'refunded'
  | 'offline'
  | 'recovered'
  | 'scheduled'
  | 'pastDue'
  | 'pastDuePlans'
  | 'overdue'
  | 'overduePlans'
  | 'overduePaused';

export function addTo(tally: Tally, [currency, measure, period]: [string, Measure, string], amount: number): void {
  const measures = (tally[currency] ??= {});
  const periods = (measures[measure] ??= {});
  periods[period] = (periods[period] ?? 0) + amount;
  if (periods[period] === 0) Reflect.deleteProperty(periods, period);
}

export function addTally(tally: Tally, other: Tally, sign = 1): void {
  for (const [currency, measures] of Object.entries(other)) {
    for (const [measure, periods] of Object.entries(measures)) {
      for (const [period, amount] of Object.entries(periods)) {
        addTo(tally, [currency, measure as Measure, period], sign * amount);
      }
    }
  }
}

/** Adds the journal's months to the plans' tally, whose own count of offline payments is from an earlier release. */
export function withTakings(ofPlans: Tally, months: Totals[]): Tally {
  const tally: Tally = {};
  for (const [currency, { offline, ...measures }] of Object.entries(ofPlans)) addTally(tally, { [currency]: measures });
  for (const { period, rows } of months) {
    for (const row of rows) {
      const takings = takingsOf(row);
      for (const measure of ['charged', 'offline', 'refunded', 'recovered'] as const)
        addTo(tally, [row.currency, measure, period], takings[measure]);
    }
  }
  return tally;
}
