// A file's rows as plan requests. It does no I/O, and is loaded only when a file comes.

import { dateIn } from '#lib/base/core/calendar.js';
import { AMOUNT_MAX } from '#lib/base/core/fields.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { formatMoney } from '#lib/base/core/money.js';
import { Problem } from '#lib/base/core/problem.js';
import { planRequestSchema } from '#lib/plans/create.js';
import { dateProblem } from '#lib/plans/edits.js';
import { dueOnOf, type Split } from '#lib/plans/split.js';
import { adoptRequestSchema } from '#lib/plans/sportspay/adopt.js';
import { INSTALMENTS_MAX } from '#lib/plans/state.js';
import { hasDecimalComma, readAmount } from './amounts.js';
import { BadCell } from './cell.js';
import { dateReader } from './dates.js';
import { decode } from './decode.js';
import { REQUESTS_BYTES_MAX } from './limits.js';
import type { ImportQuery, RowError, RowRequest } from './schemas.js';
import { type Row, readTable, type Table } from './table.js';
import { type Column, fold, intervalOf, localeOf } from './words.js';

export interface Sheet {
  rows: { row: number; request: RowRequest; identity: string }[];
  errors: RowError[];
  ignoredColumns: string[];
}

interface Setting extends Pick<ImportQuery, 'dateOrder' | 'encoding'> {
  currency: string;
  timeZone: string;
  now: number;
}

type Read<Value> = (cell: string) => Value | BadCell;
type Faults = Map<Column, string>;

const COLUMN_OF_FIELD: Record<string, Column> = {
  'customer.email': 'email',
  'customer.name': 'name',
  'customer.id': 'customer id',
  description: 'description',
  scheduleId: 'schedule id',
  'split.count': 'count',
};

/** Saving in a narrow encoding turns other letters into `?`. Such a row would pass for another person's. */
const wholeText =
  (lostLetter: RegExp): Read<string> =>
  (cell) =>
    lostLetter.test(cell) || cell.includes('\ufffd')
      ? new BadCell('Some letters were lost when this file was saved. Mend them, and save it as CSV UTF-8')
      : /(?![\t\n])\p{Cc}/u.test(cell)
        ? new BadCell('Has a control character. Type it again')
        : cell;
const readName = wholeText(/\?/);
const readDescription = wholeText(/\?[\p{L}?]/u);

const readCount: Read<number> = (cell) => {
  const count = Number(/^(\d{1,3})([.,]00?)?$/.exec(cell.normalize('NFKC'))?.[1]);
  return count >= 1 && count <= INSTALMENTS_MAX
    ? count
    : new BadCell(`Must be a whole number from 1 to ${INSTALMENTS_MAX}`);
};
const readInterval: Read<Split['every']> = (cell) =>
  intervalOf(cell) ?? new BadCell('Must be week, two weeks or month');
const readLocale: Read<string> = (cell) => localeOf(cell) ?? new BadCell('Must be English or French');

/** How an amount or a date is read can depend on the rest of its column. */
function columnReaders(
  { rows, delimiter }: Table,
  { currency, timeZone, now, dateOrder }: Setting,
): { total: Read<number>; date: Read<string> } {
  const column = (name: Column): string[] => rows.flatMap(({ cells }) => cells[name] ?? []);
  const decimalComma =
    column('total').some(hasDecimalComma) || (delimiter === ';' && !column('total').some((cell) => cell.includes('.')));
  const readDate = dateReader(column('first due'), dateOrder, dateIn(timeZone, now));
  return {
    total(cell) {
      const total = readAmount(cell, currency, decimalComma);
      return total instanceof BadCell || total <= AMOUNT_MAX
        ? total
        : new BadCell(`Must be at most ${formatMoney(AMOUNT_MAX, currency)}`);
    },
    date(cell) {
      const date = readDate(cell);
      const problem = date instanceof BadCell ? undefined : dateProblem('', date, now);
      return problem ? new BadCell(problem.message) : date;
    },
  };
}

function requestOf({ cells }: Row, readers: ReturnType<typeof columnReaders>, now: number): RowRequest | Faults {
  const faults: Faults = new Map();
  const optional = <Value>(column: Column, read: Read<Value>): Value | undefined => {
    const value = cells[column] === undefined ? undefined : read(cells[column]);
    if (!(value instanceof BadCell)) return value;
    faults.set(column, value.message);
    return undefined;
  };
  const required = <Value>(column: Column, read: Read<Value>): Value | undefined => {
    if (cells[column] === undefined) faults.set(column, 'Must not be empty');
    return optional(column, read);
  };
  const names = (['first name', 'name', 'last name'] as const).map((column) => optional(column, readName));
  // Beside a whole name, first and last would only repeat it. In French, `Nom` beside `Prénom` is the last name.
  const name = names.every(Boolean) ? names[1] : names.filter(Boolean).join(' ') || undefined;
  const scheduleId = cells['schedule id'];
  const email = (scheduleId === undefined ? required : optional)('email', readName);
  const customer = email === undefined ? undefined : { email, name, id: cells['customer id'] };
  const details = {
    customer,
    description: optional('description', readDescription),
    locale: optional('language', readLocale),
  };
  const terms = scheduleId === undefined && {
    total: required('total', readers.total),
    count: required('count', readCount),
    firstDueOn: required('first due', readers.date),
    every: required('every', readInterval),
  };
  const { data, error } = terms
    ? planRequestSchema.safeParse({ ...details, split: terms })
    : adoptRequestSchema.safeParse({ scheduleId, ...details });
  for (const { path, message } of error?.issues ?? []) {
    const column = COLUMN_OF_FIELD[path.join('.')];
    if (column !== undefined && !faults.has(column)) faults.set(column, message);
  }
  const late = data && 'split' in data && data.split && dateProblem('', dueOnOf(data.split, data.split.count - 1), now);
  if (late) faults.set('count', `The last instalment is too late: ${late.message}`);
  return data === undefined || faults.size > 0 ? faults : data;
}

/** What makes a row the same plan in another copy of the file. Plan ids derive from it, so it can never change. */
function sameness(request: RowRequest): string {
  if ('scheduleId' in request) return request.scheduleId;
  const { customer, description = '', split } = request;
  const terms = [split?.total, split?.count, split?.firstDueOn, split?.every];
  return JSON.stringify([customer.email.toLowerCase(), fold(customer.name ?? ''), fold(description), ...terms]);
}

export function readSheet(bytes: Buffer, setting: Setting): Sheet {
  const table = readTable(decode(bytes, setting.encoding));
  const readers = columnReaders(table, setting);
  const onlyAdopts = table.headers.total === undefined;
  const sheet: Sheet = { rows: [], errors: [], ignoredColumns: table.ignoredColumns };
  const seen = new Map<string, number>();
  for (const row of table.rows) {
    const fail = (column: Column | null, message: string): void =>
      void sheet.errors.push({ row: row.number, column: column && (table.headers[column] ?? column), message });
    if (row.overflows)
      fail(null, 'Has more cells than the header. Put quotation marks around any cell that holds the separator');
    else if (onlyAdopts && row.cells['schedule id'] === undefined) fail('schedule id', 'Must not be empty');
    else {
      const request = requestOf(row, readers, setting.now);
      if (request instanceof Map) {
        for (const [column, message] of request) fail(column, message);
        continue;
      }
      // Two rows that are alike, as for twins, are two plans.
      const key = sameness(request);
      const occurrence = (seen.get(key) ?? 0) + 1;
      seen.set(key, occurrence);
      if ('scheduleId' in request && occurrence > 1) fail('schedule id', 'An earlier row has this schedule');
      else sheet.rows.push({ row: row.number, request, identity: `${occurrence} ${key}` });
    }
  }
  if (jsonBytes(sheet.rows.map(({ request }) => request)) > REQUESTS_BYTES_MAX) {
    throw new Problem(413, 'body_too_large', 'These rows hold too much text for one import. Split the file.');
  }
  return sheet;
}
