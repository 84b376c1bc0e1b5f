import * as z from 'zod';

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
