import assert from 'node:assert';
import { addDays, addMonths, type CalendarDate } from '../core/calendar.js';

export interface Split {
  total: number;
  count: number;
  firstDueOn: CalendarDate;
  every: 'week' | 'twoWeeks' | 'month';
}

/** The first instalments take the odd cents. Each date counts from the first, so a short month moves no later one. */
export function split({ total, count, firstDueOn, every }: Split): { dueOn: CalendarDate; amount: number }[] {
  assert(count >= 1 && count <= total);
  return Array.from({ length: count }, (_, i) => ({
    dueOn: every === 'month' ? addMonths(firstDueOn, i) : addDays(firstDueOn, i * (every === 'week' ? 7 : 14)),
    amount: Math.floor(total / count) + (i < total % count ? 1 : 0),
  }));
}
