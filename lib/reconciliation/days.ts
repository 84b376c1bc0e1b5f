import { addDays } from '../core/calendar.js';
import type { Progress } from './report.js';
import type { Run } from './step.js';

/** After a longer gap, the days before these are given up. */
const DAYS_BACK_MAX = 31;

/** Where the payments of the day after this one begin, if that day is to be compared. Only a run on demand takes in today. */
export function dayAfter({ merchant, report }: Run, day: string): Progress | undefined {
  const [next = day] = [addDays(day, 1), addDays(report.id, -DAYS_BACK_MAX)].sort().reverse();
  const last = report.onDemand ? report.id : addDays(report.id, -1);
  return merchant.sportspay && next <= last ? { phase: 'theirs', day: next, skip: 0 } : undefined;
}
