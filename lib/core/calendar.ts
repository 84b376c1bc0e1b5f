import { LRUCache } from 'lru-cache';
import { Temporal } from 'temporal-polyfill';
import { DAY, MINUTE } from './time.js';

/** `YYYY-MM-DD`. Such dates sort as text. */
export type CalendarDate = string;

// Zone arithmetic is slow and is asked the same question for every plan of a run.
const dates = new LRUCache<string, CalendarDate>({ max: 5_000 });
const instants = new LRUCache<string, number>({ max: 5_000 });

/** Every zone in use is a whole number of quarter hours from UTC. */
const ZONE_STEP_MS = 15 * MINUTE;

export function dateIn(timeZone: string, epochMs: number): CalendarDate {
  const key = `${timeZone} ${Math.floor(epochMs / ZONE_STEP_MS)}`;
  const date =
    dates.get(key) ??
    Temporal.Instant.fromEpochMilliseconds(Math.floor(epochMs)).toZonedDateTimeISO(timeZone).toPlainDate().toString();
  dates.set(key, date);
  return date;
}

/** When the clocks of a zone show this hour on this date. */
export function instantAt(timeZone: string, date: CalendarDate, hour = 0): number {
  const key = `${timeZone} ${date} ${hour}`;
  const epochMs =
    instants.get(key) ??
    Temporal.PlainDate.from(date).toZonedDateTime({ timeZone, plainTime: { hour } }).epochMilliseconds;
  instants.set(key, epochMs);
  return epochMs;
}

export function addDays(date: CalendarDate, days: number): CalendarDate {
  return new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
}

/** A day that the month lacks becomes its last day. */
export function addMonths(date: CalendarDate, months: number): CalendarDate {
  return Temporal.PlainDate.from(date).add({ months }).toString();
}

export function daysBetween(from: CalendarDate, to: CalendarDate): number {
  return (Date.parse(to) - Date.parse(from)) / DAY;
}
