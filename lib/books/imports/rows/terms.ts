// A row's total, count, first date and interval.
import { type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { groupBy } from '#lib/base/core/chunks.js';
import { formatMoney, minorDigits } from '#lib/base/core/money.js';
import type { Split } from '#lib/plans/split.js';
import { INSTALMENTS_MAX } from '#lib/plans/state.js';
import { amountReader, isCurrency } from '../cells/amounts.js';
import { BadCell, type Read } from '../cells/cell.js';
import { dateReader } from '../cells/dates.js';
import { countOf, intervalOf } from '../cells/words.js';
import type { DateOrder } from '../schemas.js';
import type { Reading } from './reading.js';
import type { Row } from './table.js';

export interface Setting {
  currency: string;
  timeZone: string;
  now: number;
  dateOrder?: DateOrder;
}

type AmountColumn = 'total' | 'instalment amount';

/** Above this, a count that is written with cents is more likely each instalment's amount. */
const COUNT_WITH_CENTS_MAX = 24;
const COUNTED =
  /^(?:x ?)?(\d{1,3}|\p{L}+)([.,]00?)?(?: ?(?:x|times|fois|(?:payment|install?ment|versement|paiement)s?))?$/iu;

const readCount: Read<number> = (cell) => {
  const [, number = cell, cents] = COUNTED.exec(cell.slice(0, 40).normalize('NFKC')) ?? [];
  const count = Number(/^\d+$/.test(number) ? number : countOf(number));
  if (cell.includes('$') || (cents?.length === 3 && count > COUNT_WITH_CENTS_MAX))
    return new BadCell(
      'Must be the number of instalments, and looks like an amount. If it is, head the column "Instalment amount"',
    );
  return count >= 1 && count <= INSTALMENTS_MAX
    ? count
    : new BadCell(`Must be a whole number from 1 to ${INSTALMENTS_MAX}`);
};

function readEvery(reading: Reading, count: number | undefined): Split['every'] | undefined {
  const cell = reading.row.cells.every ?? '';
  const stated =
    intervalOf(cell) ??
    (/^\d+$/.test(cell)
      ? (intervalOf(`${cell} ${reading.hint('every').unit?.replace(/s$/, cell === '1' ? '' : 's')}`) ??
        intervalOf(`${cell} ${reading.hint('every').unit}`))
      : undefined);
  if (count === 1 && !reading.row.beyond) return stated ?? 'month';
  const isEachRead = reading.has('instalment amount') && !(reading.has('total') && reading.has('count'));
  const headed = [
    reading.has('count') && reading.hint('count').every,
    isEachRead && reading.hint('instalment amount').every,
  ];
  if (stated && headed.some((every) => every && every !== stated))
    return reading.fail(
      'every',
      'Is not the interval that the header of the count or of the amount gives. Mend the one or the other',
    );
  const implied = reading.has('every')
    ? undefined
    : (reading.hint('count').every ?? reading.hint('instalment amount').every);
  return implied ?? reading.required('every', () => stated ?? new BadCell('Must be week, two weeks or month'));
}

/** Any two of the total, the count and the instalment's amount give the third. */
function readSize(
  reading: Reading,
  amountIn: (column: AmountColumn) => Read<number>,
  currency: string,
): Partial<Split> {
  if (!reading.has('instalment amount')) {
    const isOnce = !reading.has('count') && countOf(reading.row.cells.every ?? '') === '1';
    return {
      total: reading.required('total', amountIn('total')),
      count: isOnce ? 1 : reading.required('count', readCount),
    };
  }
  const [total, count] = [reading.optional('total', amountIn('total')), reading.optional('count', readCount)];
  if (reading.has('total') && reading.has('count')) {
    const each = amountIn('instalment amount')(reading.row.cells['instalment amount'] ?? '');
    if (total && count && (each instanceof BadCell || Math.abs(each - total / count) >= 1))
      reading.warn(
        'instalment amount',
        `Is not the total divided by the count. Each instalment will be about ${formatMoney(Math.round(total / count), currency)}`,
      );
    return { total, count };
  }
  const each = reading.optional('instalment amount', amountIn('instalment amount'));
  if (each === undefined) return {};
  if (count !== undefined) return { total: each * count, count };
  if (total === undefined) return reading.fail(reading.has('count') ? 'count' : 'total', 'Must not be empty') ?? {};
  const times = Math.round(total / each);
  if (times >= 1 && times <= INSTALMENTS_MAX && Math.abs(total / times - each) < 1) return { total, count: times };
  return (
    reading.fail(
      'instalment amount',
      `Is read as each instalment's amount, and must go into the total 1 to ${INSTALMENTS_MAX} times exactly`,
    ) ?? {}
  );
}

/** Excel makes dates of those that its own order can read, and leaves the rest of a pasted column as text. */
function mayBeFlipped(rows: Row[], delimiter: string | undefined): (cell: string) => boolean {
  const isMixed =
    delimiter === undefined && rows.some(({ cells }) => /^\d\d?[/.-]\d\d?[/.-]\d{4}$/.test(cells['first due'] ?? ''));
  return (cell) => isMixed && /^\d{4}-(\d\d)-(?!\1)(0\d|1[0-2])$/.test(cell);
}

/** How an amount or a date is read can depend on the rest of its column. */
export function termsReader(
  rows: Row[],
  delimiter: string | undefined,
  setting: Setting,
): (reading: Reading) => Partial<Split> {
  const { currency, timeZone, now } = setting;
  const typed = (column: AmountColumn): string[] =>
    rows.flatMap(({ cells, numbers }) => (column in numbers ? [] : (cells[column] ?? [])));
  const readAmount = amountReader([...typed('total'), ...typed('instalment amount')], currency, delimiter);
  const orderOf = ({ layout }: Row): DateOrder | undefined =>
    setting.dateOrder ?? layout.places.get('first due')?.hint.dateOrder;
  const dateReaders = new Map<Row, Read<CalendarDate>>();
  for (const group of groupBy(rows, (row) => orderOf(row) ?? '').values()) {
    const cells = group.flatMap((row) => row.cells['first due'] ?? []);
    const read = dateReader(cells, group[0] && orderOf(group[0]), { timeZone, today: dateIn(timeZone, now) });
    for (const row of group) dateReaders.set(row, read);
  }
  const isDoubtful = mayBeFlipped(rows, delimiter);

  return (reading) => {
    const { row } = reading;
    const amountIn =
      (column: AmountColumn) =>
      (cell: string): number | BadCell => {
        const value = row.numbers[column];
        const amount = readAmount(value ?? cell, reading.hint(column));
        if (typeof amount === 'number' && value !== undefined && Number(value.toFixed(minorDigits(currency))) !== value)
          reading.warn(column, `Has fractions of a cent, and is rounded to ${formatMoney(amount, currency)}`);
        return amount;
      };
    reading.optional(
      'currency',
      (cell) => isCurrency(cell, currency) || new BadCell(`Must be ${currency}, this merchant's currency`),
    );
    const { total, count } = readSize(reading, amountIn, currency);
    const firstDueOn = reading.required('first due', (cell) => {
      const { fault } = reading.hint('first due');
      if (isDoubtful(cell))
        reading.warn('first due', 'Other dates of this column are text, so Excel may have swapped this day and month');
      return (fault === undefined && dateReaders.get(row)?.(cell)) || new BadCell(fault ?? '');
    });
    return { total, count, firstDueOn, every: readEvery(reading, count) };
  };
}
