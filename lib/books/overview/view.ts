import * as z from 'zod';
import { addDays, addMonths, type CalendarDate } from '#lib/base/core/calendar.js';
import { NOW } from './plan-totals.js';
import type { Measure, Tally } from './tally.js';

const DUE_SOON_DAYS = 30;
const MONTHS_SUMMED = 12;

const monthSchema = z.object({
  month: z.string().describe("`YYYY-MM`, in the merchant's time zone."),
  charged: z.int().describe('Taken by card, without fees, less what was voided.'),
  offline: z.int().describe('Cheques and other payments recorded on plans, less what was reversed.'),
  refunded: z.int().describe('Counted in the month of the refund.'),
  collected: z.int().describe('`charged` and `offline`, less `refunded`.'),
  recovered: z.int().describe('Instalments paid after a decline, and payments that a backup gateway took.'),
  expected: z.int().describe('Still to be charged by active and past-due plans. What is late counts in this month.'),
});
export type Month = z.infer<typeof monthSchema>;

const totalsSchema = z.object({
  currency: z.string(),
  collected: z.int().describe('In this month and the 11 before.'),
  recovered: z.int().describe('In this month and the 11 before.'),
  dueIn30Days: z.int().describe('With any late instalments that wait behind a declined one.'),
  pastDue: z.int().describe('The declined instalments of past-due plans.'),
  pastDuePlans: z.int(),
  overdue: z.int().describe('Every unpaid instalment whose date has passed, declined or not, with or without a card.'),
  overduePaused: z.int().describe('The part of `overdue` that is on paused plans.'),
  overduePlans: z.int(),
  months: z.array(monthSchema).describe('Oldest first. A month in which nothing happens is left out.'),
});
type Totals = z.infer<typeof totalsSchema>;

export const overviewSchema = z
  .object({
    today: z.iso.date().describe("In the merchant's time zone."),
    lag: z.int().describe('How many events of the log the totals do not have yet.'),
    currencies: z.array(totalsSchema).describe("The merchant's own currency comes first."),
  })
  .meta({ id: 'Overview' });
export type Overview = z.infer<typeof overviewSchema>;

const sum = (amounts: number[]): number => amounts.reduce((total, amount) => total + amount, 0);

export function totalsView(tally: Tally, currency: string, today: CalendarDate): Totals {
  const periods = (measure: Measure): Record<string, number> => tally[currency]?.[measure] ?? {};
  const thisMonth = today.slice(0, 7);
  const scheduled = Object.entries(periods('scheduled'));
  const expected: Record<string, number> = {};
  for (const [day, amount] of scheduled) {
    const month = day < today ? thisMonth : day.slice(0, 7);
    expected[month] = (expected[month] ?? 0) + amount;
  }
  const monthly = [periods('charged'), periods('offline'), periods('refunded'), periods('recovered'), expected];
  const months = [...new Set(monthly.flatMap((amounts) => Object.keys(amounts)))].sort().map((month) => {
    const [charged = 0, offline = 0, refunded = 0, recovered = 0, due = 0] = monthly.map((amounts) => amounts[month]);
    return { month, charged, offline, refunded, collected: charged + offline - refunded, recovered, expected: due };
  });
  const firstMonth = addMonths(today, 1 - MONTHS_SUMMED).slice(0, 7);
  const year = months.filter(({ month }) => month >= firstMonth);
  const lastDay = addDays(today, DUE_SOON_DAYS);
  return {
    currency,
    collected: sum(year.map(({ collected }) => collected)),
    recovered: sum(year.map(({ recovered }) => recovered)),
    dueIn30Days: sum(scheduled.filter(([day]) => day <= lastDay).map(([, amount]) => amount)),
    pastDue: periods('pastDue')[NOW] ?? 0,
    pastDuePlans: periods('pastDuePlans')[NOW] ?? 0,
    overdue: periods('overdue')[NOW] ?? 0,
    overduePaused: periods('overduePaused')[NOW] ?? 0,
    overduePlans: periods('overduePlans')[NOW] ?? 0,
    months,
  };
}
