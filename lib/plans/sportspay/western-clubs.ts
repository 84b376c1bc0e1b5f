// SportsPay's day begins on the evening before a western club's, and the hour of its nightly run is not documented.
// An entry is therefore dated a day late until its day has begun at the club. Whatever the hour, the next run then
// falls on that day. If the gateway cannot be reached to put the date back, the charge is late and not early.
import { addDays, type CalendarDate, instantAt } from '#lib/base/core/calendar.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { firstChargeOn, stopOf } from '../charging-rule.js';
import type { Plan } from '../state.js';
import type { Moment } from './state.js';

/** Long enough to outlast an outage. Until then the gateway's portal shows the real date. */
const DAYS_AHEAD = 3;

const beginsLaterAtClub = (date: CalendarDate, { merchant }: Moment): boolean =>
  instantAt(merchant.timeZone, date) > instantAt(GATEWAY_TIME_ZONE, date);

/** The entry's date that keeps the nightly run off it until this day has begun at the club. */
export function notBeforeClubDay(date: CalendarDate, moment: Moment): CalendarDate {
  const isNear = date > moment.clubToday && date <= addDays(moment.clubToday, DAYS_AHEAD);
  return isNear && beginsLaterAtClub(date, moment) ? addDays(date, 1) : date;
}

/** When that next gives one of the plan's entries another date. */
export function nextShiftAt(plan: Plan, moment: Moment): number | undefined {
  const { clubToday, merchant } = moment;
  if (stopOf(plan)) return undefined;
  const dates = plan.instalments.filter(({ status }) => status === 'scheduled').map(firstChargeOn);
  const [on] = dates
    .filter((date) => date > clubToday)
    .map((date) => (addDays(date, -DAYS_AHEAD) > clubToday ? addDays(date, -DAYS_AHEAD) : date))
    .sort();
  return on !== undefined && beginsLaterAtClub(on, moment) ? instantAt(merchant.timeZone, on) : undefined;
}
