import * as z from 'zod';
import { type CalendarDate, daysBetween } from '#lib/base/core/calendar.js';
import { groupBy } from '#lib/base/core/chunks.js';
import { customerSchema } from '#lib/base/core/fields.js';
import type { Owed } from '../journal/owed.js';

export const ageingSchema = z
  .object({
    currency: z.string(),
    overdue: z.int().describe('The sum of the four ages.'),
    days1To30: z.int(),
    days31To60: z.int(),
    days61To90: z.int(),
    over90Days: z.int(),
    notYetDue: z.int(),
  })
  .meta({ id: 'Ageing' });
type Ageing = z.infer<typeof ageingSchema>;

export const receivableSchema = ageingSchema
  .extend({ customer: customerSchema, planIds: z.array(z.string()).describe('Those with something overdue.') })
  .meta({ id: 'Receivable' });

const AGES = [
  [0, 'notYetDue'],
  [30, 'days1To30'],
  [60, 'days31To60'],
  [90, 'days61To90'],
] as const;

/** The plans share a currency. */
function ageingOf(plans: Owed[], today: CalendarDate): Ageing {
  const sums = { overdue: 0, days1To30: 0, days31To60: 0, days61To90: 0, over90Days: 0, notYetDue: 0 };
  for (const [dueOn, amount] of plans.flatMap(({ due }) => due)) {
    const days = daysBetween(dueOn, today);
    sums[AGES.find(([daysMax]) => days <= daysMax)?.[1] ?? 'over90Days'] += amount;
    if (days > 0) sums.overdue += amount;
  }
  return { currency: plans[0]?.currency ?? '', ...sums };
}

export const ageingByCurrency = (owed: Owed[], today: CalendarDate): Ageing[] =>
  [...groupBy(owed, ({ currency }) => currency).values()].map((plans) => ageingOf(plans, today));

export type Family = Ageing & { planIds: string[]; place: string };

/** Those that are behind, the furthest first. `place` sorts in that order, and is the cursor. */
export function familiesBehind(owed: Owed[], today: CalendarDate): Family[] {
  return [...groupBy(owed, ({ family, currency }) => `${family}${currency}`)]
    .map(([key, plans]) => {
      const ageing = ageingOf(plans, today);
      const planIds = plans.filter(({ due }) => due.some(([dueOn]) => dueOn < today)).map(({ planId }) => planId);
      return { ...ageing, planIds, place: `${Number.MAX_SAFE_INTEGER - ageing.overdue}${key}` };
    })
    .filter(({ overdue }) => overdue > 0)
    .sort((a, b) => (a.place < b.place ? -1 : 1));
}
