import type { CalendarDate } from '#lib/base/core/calendar.js';
import type { Plan } from '../state.js';
import type { Charges } from './link.js';

/** `today` is the merchant's. */
export interface Moment {
  now: number;
  today: CalendarDate;
  timeZone: string;
}

export const chargesOf = (plan: Plan): Charges => plan.charges ?? { count: 0 };

export const withCharges = (plan: Plan, change: Partial<Charges>): Plan => ({
  ...plan,
  charges: { ...chargesOf(plan), ...change },
});

export const isInDoubt = (plan: Plan, number: number): boolean =>
  chargesOf(plan).doubts?.some((doubt) => doubt.number === number) === true;
