import { Temporal } from 'temporal-polyfill';
import { DAY_MS, HOUR_MS } from '../time.js';

// Eastern time changes only on the hour, and asking the zone database is slow.
const offsetsByHour = new Map<number, number>();

function offsetMs(at: number): number {
  const hour = Math.floor(at / HOUR_MS);
  let offset = offsetsByHour.get(hour);
  if (offset === undefined) {
    const instant = Temporal.Instant.fromEpochMilliseconds(hour * HOUR_MS);
    offset = instant.toZonedDateTimeISO('America/Toronto').offsetNanoseconds / 1e6;
    offsetsByHour.set(hour, offset);
  }
  return offset;
}

/** The gateway's date, `YYYY-MM-DD`. */
export function easternDay(at: number): string {
  return new Date(at + offsetMs(at)).toISOString().slice(0, 10);
}

export function easternTime(at: number): string {
  return new Date(at + offsetMs(at)).toISOString().slice(11, 19);
}

export function addDays(day: string, days: number): string {
  return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

/** The schedule run starts a quarter past the hour. */
export function runTime(day: string, hour: number): number {
  const wall = Date.parse(day) + (hour + 0.25) * HOUR_MS;
  return wall - offsetMs(wall - offsetMs(wall));
}

export function compactDay(day: string): string {
  return day.replaceAll('-', '');
}

/** Reads `YYYYMMDD`; `undefined` unless it is a real date. */
export function parseDay(text: string): string | undefined {
  if (!/^\d{8}$/.test(text)) return undefined;
  const day = `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
  return !Number.isNaN(Date.parse(day)) && addDays(day, 0) === day ? day : undefined;
}
