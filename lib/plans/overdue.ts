import { addDays, dateIn, instantAt } from '#lib/base/core/calendar.js';
import { isOwed, type Plan } from './state.js';

/** Marks what is late on the club's calendar, and sets the timer for the next that would be. */
export function asOf<P extends Plan>(plan: P, { timeZone }: { timeZone: string }, now: number): P {
  const today = dateIn(timeZone, now);
  const instalments = plan.instalments.map((one) => ({
    ...one,
    late: (isOwed(one) && one.dueOn < today) || undefined,
  }));
  const [next] = instalments.flatMap((one) => (isOwed(one) && !one.late ? one.dueOn : [])).sort();
  return { ...plan, instalments, lateAt: next === undefined ? undefined : instantAt(timeZone, addDays(next, 1)) };
}
