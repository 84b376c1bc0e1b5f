import QuickLRU from 'quick-lru';
// The polyfill's functions, because its classes cannot be tree-shaken out of a cold start.
import { getISO } from 'temporal-polyfill/fns/Calendar';
import * as Instant from 'temporal-polyfill/fns/Instant';
import * as PlainDate from 'temporal-polyfill/fns/PlainDate';
import * as PlainTime from 'temporal-polyfill/fns/PlainTime';
import { toPlainDate } from 'temporal-polyfill/fns/ZonedDateTime';
import { DAY, MINUTE } from './time.js';

/** `YYYY-MM-DD`. Such dates sort as text. */
export type CalendarDate = string;

// Zone arithmetic is slow and is asked the same question for every plan of a run.
const dates = new QuickLRU<string, CalendarDate>({ maxSize: 5_000 });
const instants = new QuickLRU<string, number>({ maxSize: 5_000 });

/** Every zone in use is a whole number of quarter hours from UTC. */
const ZONE_STEP_MS = 15 * MINUTE;

const plainDate = (date: CalendarDate): PlainDate.Record => PlainDate.fromString(date, getISO);

export function dateIn(timeZone: string, epochMs: number): CalendarDate {
  const key = `${timeZone} ${Math.floor(epochMs / ZONE_STEP_MS)}`;
  const date =
    dates.get(key) ??
    PlainDate.toBasicString(
      toPlainDate(Instant.toZonedDateTimeISO(Instant.fromEpochMilliseconds(Math.floor(epochMs)), timeZone)),
    );
  dates.set(key, date);
  return date;
}

/** When the clocks of a zone show this hour on this date. */
export function instantAt(timeZone: string, date: CalendarDate, hour = 0): number {
  const key = `${timeZone} ${date} ${hour}`;
  const epochMs =
    instants.get(key) ??
    PlainDate.toZonedDateTime(plainDate(date), { timeZone, plainTime: PlainTime.create(hour) }).epochMilliseconds;
  instants.set(key, epochMs);
  return epochMs;
}

export function addDays(date: CalendarDate, days: number): CalendarDate {
  return new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
}

/** A day that the month lacks becomes its last day. */
export function addMonths(date: CalendarDate, months: number): CalendarDate {
  return PlainDate.toBasicString(PlainDate.addMonths(plainDate(date), months));
}

export function daysBetween(from: CalendarDate, to: CalendarDate): number {
  return (Date.parse(to) - Date.parse(from)) / DAY;
}
