import assert from 'node:assert';
import { type Merchant } from '#lib/accounts/merchants/merchant.js';
import { type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import type { Plan } from '../state.js';
import type { ScheduleLink } from './link.js';

export interface Moment {
  now: number;
  /** At the gateway. */
  today: CalendarDate;
  /** The one that people see. */
  clubToday: CalendarDate;
  merchant: Merchant;
}

export const momentOf = (merchant: Merchant, now: number): Moment => ({
  now,
  today: dateIn(GATEWAY_TIME_ZONE, now),
  clubToday: dateIn(merchant.timeZone, now),
  merchant,
});

export type LinkedPlan = Plan & { schedule: ScheduleLink };

export function linked(plan: Plan): LinkedPlan {
  assert(plan.schedule !== undefined, `${plan.id} is not a SportsPay plan`);
  return { ...plan, schedule: plan.schedule };
}

export function withLink(plan: LinkedPlan, fields: Partial<ScheduleLink>): LinkedPlan {
  return { ...plan, schedule: { ...plan.schedule, ...fields } };
}
