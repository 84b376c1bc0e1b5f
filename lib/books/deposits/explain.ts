// Explains a week's deposit by the journal. The vendor leaves open what a deposit nets, so each reading is tried. Pure.
import * as z from 'zod';
import { addDays, type CalendarDate } from '#lib/base/core/calendar.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { amountOn, type Entry } from '../journal/entry.js';

/** Each flag departs from the plainest reading of the vendor's words. */
export const readingSchema = z.object({
  /** The week goes by the dates of batches, so it ends with Saturday's payments. */
  byBatchDate: z.boolean(),
  refundsApart: z.boolean(),
  disputesApart: z.boolean(),
  splitsApart: z.boolean(),
});
export type Reading = z.infer<typeof readingSchema>;

const READINGS = Array.from(
  { length: 16 },
  (_, bits): Reading => ({
    disputesApart: (bits & 1) > 0,
    refundsApart: (bits & 2) > 0,
    splitsApart: (bits & 4) > 0,
    byBatchDate: (bits & 8) > 0,
  }),
);

export const PLAIN_READING: Reading = {
  byBatchDate: false,
  refundsApart: false,
  disputesApart: false,
  splitsApart: false,
};

/** What each sort of entry does to clearing, and what went to other terminals. */
export const sumsSchema = z.object({ payments: z.int(), refunds: z.int(), disputes: z.int(), splits: z.int() });
export type Sums = z.infer<typeof sumsSchema>;
export type Day = Sums & { on: CalendarDate };

export const sortOf = ({ type }: Entry): Exclude<keyof Sums, 'splits'> =>
  type === 'refund' ? 'refunds' : type.startsWith('chargeback') ? 'disputes' : 'payments';

export function sumsOf(all: Partial<Sums>[]): Sums {
  const sum = (name: keyof Sums): number => all.reduce((total, one) => total + (one[name] ?? 0), 0);
  return { payments: sum('payments'), refunds: sum('refunds'), disputes: sum('disputes'), splits: sum('splits') };
}

export const effectOf = (entry: Entry): Partial<Sums> => ({
  [sortOf(entry)]: amountOn(entry, 'clearing'),
  splits: amountOn(entry, 'splits'),
});

export const clearedBy = ({ payments, refunds, disputes }: Sums): number => payments + refunds + disputes;

/** The Sunday that ends the week which a deposit of this date pays, also when a holiday has delayed it. */
export const weekEndBefore = (date: CalendarDate): CalendarDate => addDays(date, -(new Date(date).getUTCDay() || 7));

export interface Explanation {
  reading: Reading;
  /** The last of the gateway's days that it clears. */
  through: CalendarDate;
  /** The days before this one came to less than nothing, and were debited by themselves. */
  paidFrom?: CalendarDate;
  /** Of all the days that it clears. */
  sums: Sums;
  expected: number;
}

function explanationsBy(reading: Reading, days: Day[], weekEnd: CalendarDate): Explanation[] {
  const through = addDays(weekEnd, reading.byBatchDate ? -1 : 0);
  const cleared = days.filter(({ on }) => on <= through);
  const netOf = (some: Day[]): number => {
    const { payments, refunds, disputes, splits } = sumsOf(some);
    const { refundsApart, disputesApart, splitsApart } = reading;
    return payments + (refundsApart ? 0 : refunds) + (disputesApart ? 0 : disputes) + (splitsApart ? splits : 0);
  };
  const whole = { reading, through, sums: sumsOf(cleared), expected: netOf(cleared) };
  const paidFrom = addDays(through, -6);
  const before = netOf(cleared.filter(({ on }) => on < paidFrom));
  return before < 0 ? [whole, { ...whole, paidFrom, expected: whole.expected - before }] : [whole];
}

/** The first that fits to the cent, beginning with the terminal's usual reading. If none does, that one stands. */
export function explain(days: Day[], listed: { amount: number }[], weekEnd: CalendarDate, usual: Reading): Explanation {
  const distance = (reading: Reading): number =>
    readingSchema.keyof().options.filter((name) => reading[name] !== usual[name]).length;
  const all = READINGS.toSorted((a, b) => distance(a) - distance(b)).flatMap((one) =>
    explanationsBy(one, days, weekEnd),
  );
  return all.reduceRight((best, one) => (one.expected === sumAmounts(listed) ? one : best), all[0] as Explanation);
}
