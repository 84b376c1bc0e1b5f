import type { CalendarDate } from '#lib/base/core/calendar.js';
import { dateSchema } from '#lib/base/core/fields.js';
import { invalid } from '#lib/base/core/problem.js';

export const rangeFields = {
  from: dateSchema.optional().describe('The first date to include.'),
  to: dateSchema.optional().describe('The last date to include.'),
};

export function checkRange({ from, to }: { from?: CalendarDate; to?: CalendarDate }): void {
  if (from && to && to < from) throw invalid('to', 'Must not be before from');
}
