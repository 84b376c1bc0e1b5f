import { addDays, instantAt } from '#lib/base/core/calendar.js';
import { earliest, HOUR, MINUTE } from '#lib/base/core/time.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { stopOf } from '../charging-rule.js';
import { nextMoveAt, WINDOW_DAYS } from './entry-dates.js';
import { SIGHTING_INTERVAL_MS } from './mirror.js';
import { LANDING_MS } from './outcomes.js';
import type { LinkedPlan, Moment } from './state.js';
import { nextShiftAt } from './western-clubs.js';

/** Often at first, and less and less as an outage lasts. */
export function retryAt({ schedule }: LinkedPlan, now: number): number {
  return now + Math.round(Math.min(HOUR, Math.max(MINUTE, (now - (schedule.failingSince ?? now)) / 4)));
}

/** Sets when the schedule must next be read. A plan that only waits for its due dates has no timer, except in the west. */
export function withTimer(plan: LinkedPlan, moment: Moment): LinkedPlan {
  const { now } = moment;
  const { sending, checkAt, pagesEndAt, stuckUntil, failingSince } = plan.schedule;
  if (sending)
    return { ...plan, workAt: Math.max(sending.at + LANDING_MS, failingSince ? retryAt(plan, sending.at) : 0) };
  const [firstHeld] = plan.instalments
    .flatMap(({ held, dueOn }) => (held && plan.stage === 'running' ? dueOn : []))
    .sort();
  const times = [
    ...[checkAt, pagesEndAt, stuckUntil, nextShiftAt(plan, moment)],
    firstHeld === undefined ? undefined : instantAt(GATEWAY_TIME_ZONE, addDays(firstHeld, -WINDOW_DAYS), 12),
    ...plan.instalments.map((one) => (one.untold && !stopOf(plan) ? nextMoveAt(one, now) : undefined)),
    ...plan.instalments.map(({ sightings }) => sightings && sightings.at + SIGHTING_INTERVAL_MS),
  ];
  const workAt = earliest(...times.filter((time) => time !== undefined && time > now));
  return { ...plan, workAt: workAt ?? (plan.change && now + MINUTE) };
}
