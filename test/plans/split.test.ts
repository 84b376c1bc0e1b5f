import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addDays, daysBetween } from '#lib/base/core/calendar.js';
import { split } from '#lib/plans/split.js';

const splits = fc
  .record({
    total: fc.integer({ min: 1, max: 99_999_999 }),
    count: fc.integer({ min: 1, max: 120 }),
    firstDueOn: fc.nat(3000).map((days) => addDays('2024-01-01', days)),
    every: fc.constantFrom('week', 'twoWeeks', 'month'),
  })
  .filter(({ total, count }) => count <= total);
const always = (check) =>
  fc.assert(
    fc.property(splits, (asked) => void check(asked, split(asked))),
    { seed: 1, numRuns: 150 },
  );

it('splits 55.68 into twelve of 4.64', () => {
  const parts = split({ total: 5568, count: 12, firstDueOn: '2028-01-31', every: 'month' });
  expect(parts.map(({ amount }) => amount)).toEqual(Array(12).fill(464));
  expect(parts.slice(0, 4).map(({ dueOn }) => dueOn)).toEqual(['2028-01-31', '2028-02-29', '2028-03-31', '2028-04-30']);
});

it('sums exactly, in parts that differ by a cent at most and are never zero', () => {
  always(({ total, count }, parts) => {
    const amounts = parts.map(({ amount }) => amount);
    expect([amounts.length, amounts.reduce((a, b) => a + b)]).toEqual([count, total]);
    expect(Math.min(...amounts)).toBeGreaterThanOrEqual(Math.max(1, Math.max(...amounts) - 1));
  });
});

it('keeps its step, and its day of the month wherever the month has that day', () => {
  always(({ firstDueOn, every }, parts) => {
    const [year, month, day] = firstDueOn.split('-').map(Number);
    const inMonth = (i) =>
      new Date(Math.min(Date.UTC(year, month - 1 + i, day), Date.UTC(year, month + i, 0))).toISOString().slice(0, 10);
    const offsetOf = (i) => (every === 'month' ? daysBetween(firstDueOn, inMonth(i)) : i * (every === 'week' ? 7 : 14));
    expect(parts.map(({ dueOn }) => daysBetween(firstDueOn, dueOn))).toEqual(parts.map((_part, i) => offsetOf(i)));
  });
});
