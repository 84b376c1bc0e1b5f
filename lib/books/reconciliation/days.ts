// Which days' payments a run compares: all those that no earlier run has, in one pass.

import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import type { Progress, Report } from './record.js';
import type { Run } from './step.js';

/** After a longer gap, the days before these are given up. */
export const DAYS_BACK_MAX = 400;

export const reportDate = (now: number): string => dateIn(GATEWAY_TIME_ZONE, now);

export function firstDay({ id, paymentsThrough }: Report): string {
  const [next, oldest] = [addDays(paymentsThrough, 1), addDays(id, -DAYS_BACK_MAX)];
  return next > oldest ? next : oldest;
}

/** Only a run on demand takes in today. */
export const lastDay = ({ id, onDemand }: Report): string => (onDemand ? id : addDays(id, -1));

/** Nothing if there are no payments to compare. */
export function startOfPayments({ merchant, report }: Run): Progress | undefined {
  return merchant.sportspay && firstDay(report) <= lastDay(report) ? { phase: 'theirs', skip: 0 } : undefined;
}
