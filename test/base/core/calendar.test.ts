import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addDays, dateIn, daysBetween, instantAt } from '#lib/base/core/calendar.js';
import { HOUR } from '#lib/base/core/time.js';
import { nextDaytime } from '#lib/plans/follow-ups/daytime.js';

// With offsets of half and quarter hours, a clock change at midnight, and one of half an hour.
const zones = fc.constantFrom(
  'America/Toronto',
  'America/St_Johns',
  'America/Regina',
  'America/Havana',
  'Asia/Kathmandu',
  'Australia/Lord_Howe',
  'Pacific/Kiritimati',
);
const clockChanges = fc.constantFrom('2027-03-14', '2027-11-07', '2027-04-04', '2027-10-03');
const dates = fc.oneof(
  clockChanges,
  fc.nat(4000).map((days) => addDays('2024-01-01', days)),
);
const instants = fc
  .tuple(dates, fc.integer({ min: -24 * HOUR, max: 48 * HOUR }))
  .map(([date, ms]) => Date.parse(date) + ms);
const always = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });

/** `YYYY-MM-DD HH:MM:SS`, by the engine's own formatter. */
const wallClock = (timeZone, at) => new Date(at).toLocaleString('sv-SE', { timeZone });

it("gives the date that a zone's clocks show", () => {
  always(zones, instants, (zone, at) => void expect(dateIn(zone, at)).toBe(wallClock(zone, at).slice(0, 10)));
});

it('starts each day at its first instant, and finds nine in the morning on every day', () => {
  always(zones, dates, (zone, date) => {
    const start = instantAt(zone, date);
    expect([dateIn(zone, start - 1), dateIn(zone, start)]).toEqual([addDays(date, -1), date]);
    expect(wallClock(zone, instantAt(zone, date, 9))).toBe(`${date} 09:00:00`);
  });
});

it('counts back the days that it added', () => {
  always(
    dates,
    fc.integer({ min: -4000, max: 4000 }),
    (date, days) => void expect(daysBetween(date, addDays(date, days))).toBe(days),
  );
});

it('moves an instant of the night to the coming morning, and leaves one of the day alone', () => {
  always(zones, instants, (timeZone, at) => {
    const time = wallClock(timeZone, at).slice(11);
    const moved = nextDaytime({ timeZone }, at);
    if (time >= '09' && time < '20') return void expect(moved).toBe(at);
    expect(wallClock(timeZone, moved).slice(11)).toBe('09:00:00');
    expect(moved > at && moved - at <= 14 * HOUR).toBe(true);
  });
});
