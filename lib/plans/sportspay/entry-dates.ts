// SportsPay charges an entry on its date, so the date is how Dues makes it wait. Unlike a suspension, that goes in the
// same message as a new amount, and leaves the schedule open to edits and to the hosted page.

import { addDays, addMonths, type CalendarDate, dateIn, instantAt } from '#lib/base/core/calendar.js';
import { MINUTE } from '#lib/base/core/time.js';
import { cappedUntil } from '#lib/cards/standing/caps.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { DAYS_AHEAD_MAX, DAYS_BACK_MAX } from '#lib/gateways/sportspay/schedules.js';
import { firstChargeOn, stopOf } from '../charging-rule.js';
import type { Instalment, Plan } from '../state.js';
import type { Moment } from './state.js';
import { notBeforeClubDay } from './western-clubs.js';

/** A day short of the gateway's limit, in case its calendar is behind ours. */
export const WINDOW_DAYS = DAYS_AHEAD_MAX - 1;
/** An entry that the payer has not heard of is moved on this long before its day would begin. */
const UNTOLD_MARGIN_MS = 30 * MINUTE;
const OWN_DATES_KEPT = 3;

export const lastDateInRange = (today: CalendarDate): CalendarDate => addDays(today, WINDOW_DAYS);
export const isInRange = (date: CalendarDate, today: CalendarDate): boolean => date <= lastDateInRange(today);

const dayAfter = (at: number): CalendarDate => addDays(dateIn(GATEWAY_TIME_ZONE, at), 1);

/** A page leaves its card on the schedule before Dues knows, so without autopay no entry's date may ever come. */
const outOfReach = (today: CalendarDate): CalendarDate => addMonths(`${today.slice(0, 8)}01`, 11);

/** The first date on which the charging rule has no wait for it, as far as the gateway takes such a date. */
export function entryDateFor(plan: Plan, instalment: Instalment, moment: Moment): CalendarDate {
  const { now, today } = moment;
  const capEnd = cappedUntil(plan.cardDeclines);
  const dates = [
    firstChargeOn(instalment),
    ...(stopOf(plan) ? [] : [notBeforeClubDay(firstChargeOn(instalment), moment)]),
    ...(plan.autopay === false ? [outOfReach(today)] : []),
    ...(instalment.untold && !stopOf(plan) ? [dayAfter(now + UNTOLD_MARGIN_MS)] : []),
    ...(capEnd > now ? [dayAfter(capEnd)] : []),
  ];
  const date = dates.reduce((a, b) => (a > b ? a : b));
  return date < addDays(today, -DAYS_BACK_MAX) ? today : date;
}

/** Any two days that have come mean the same to the nightly run. */
export const isDatedAs = (date: CalendarDate, wanted: CalendarDate, today: CalendarDate): boolean =>
  date === wanted || (date <= today && wanted <= today);

/** When an entry that the payer has still not heard of must be moved on again. */
export function nextMoveAt(instalment: Instalment, now: number): number {
  const [due, next] = [firstChargeOn(instalment), dayAfter(now + UNTOLD_MARGIN_MS)];
  return instantAt(GATEWAY_TIME_ZONE, due > next ? due : next) - UNTOLD_MARGIN_MS;
}

export function withOwnDate(instalment: Instalment, date: CalendarDate): Instalment {
  const others = (instalment.ownDates ?? []).filter((known) => known !== date);
  const dates = date === instalment.dueOn ? others : [...others, date].slice(-OWN_DATES_KEPT);
  return { ...instalment, ownDates: dates.length > 0 ? dates : undefined };
}
