import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays, type CalendarDate, dateIn, instantAt } from '#lib/base/core/calendar.js';

/** The merchant's daytime, in its own hours. */
const DAY_STARTS = 9;
const DAY_ENDS = 20;

export const morningOf = ({ timeZone }: MerchantState, date: CalendarDate): number =>
  instantAt(timeZone, date, DAY_STARTS);

/** `at` itself if that is in the daytime, and otherwise the next morning. */
export function nextDaytime(merchant: MerchantState, at: number): number {
  const date = dateIn(merchant.timeZone, at);
  if (at >= instantAt(merchant.timeZone, date, DAY_ENDS)) return morningOf(merchant, addDays(date, 1));
  return Math.max(at, morningOf(merchant, date));
}
