import assert from 'node:assert';
import { addDays, addMonths, type CalendarDate } from '#lib/base/core/calendar.js';

export interface Split {
  total: number;
  count: number;
  firstDueOn: CalendarDate;
  every: 'week' | 'twoWeeks' | 'month';
}

/** Each date counts from the first, so a short month moves no later one. */
export function dueOnOf({ firstDueOn, every }: Split, index: number): CalendarDate {
  return every === 'month' ? addMonths(firstDueOn, index) : addDays(firstDueOn, index * (every === 'week' ? 7 : 14));
}

/** The first instalments take the odd cents. */
export function split(terms: Split): { dueOn: CalendarDate; amount: number }[] {
  const { total, count } = terms;
  assert(count >= 1 && count <= total);
  return Array.from({ length: count }, (_, i) => ({
    dueOn: dueOnOf(terms, i),
    amount: Math.floor(total / count) + (i < total % count ? 1 : 0),
  }));
}
