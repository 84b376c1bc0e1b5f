// A table's rows as plan requests. It does no I/O, and is loaded only when a file comes.
import { groupBy } from '#lib/base/core/chunks.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { Problem } from '#lib/base/core/problem.js';
import { fold } from './cells/words.js';
import type { Grid } from './file/grid.js';
import { REQUESTS_BYTES_MAX } from './limits.js';
import { headingOf } from './rows/headers.js';
import { type Identities, identifier } from './rows/identity.js';
import { fileColumnsOf, type Layout, missingColumns, shownTitle } from './rows/layout.js';
import { Reading } from './rows/reading.js';
import { requestOf, untimely } from './rows/request.js';
import { readTable, type Table } from './rows/table.js';
import { type Setting, termsReader } from './rows/terms.js';
import type { FileColumn, ImportQuery, RowError, RowRequest } from './schemas.js';

export interface SheetRow extends Identities {
  row: number;
  request: RowRequest;
  /** Its error, unless it turns out to have its plan already. */
  untimely?: RowError;
}

export interface Sheet {
  rows: SheetRow[];
  errors: RowError[];
  warnings: RowError[];
  skipped: Table['skipped'];
  headerRow: number;
  columns: FileColumn[];
  ignoredColumns: string[];
}

interface Parsed {
  reading: Reading;
  request: RowRequest;
}

/** A digit too many or too few. */
const OUTLIER_RATIO = 10;
const ROWS_FOR_A_MEDIAN = 3;

export const totalOf = (request: RowRequest): number | undefined =>
  'split' in request ? request.split?.total : undefined;

/** Whoever shares an id is offered the other's saved cards. */
function refuseSharedIds(parsed: Parsed[]): void {
  for (const [id, group] of groupBy(parsed, ({ request }) => request.customer?.id ?? '')) {
    const emails = new Set(group.map(({ request }) => request.customer?.email.toLowerCase()));
    const names = new Set(group.map(({ request }) => fold(request.customer?.name ?? request.customer?.email ?? '')));
    if (id === '' || emails.size === 1 || names.size === 1) continue;
    for (const { reading } of group)
      reading.fail(
        'customer id',
        "Another person in this file has the same id, and they would be offered each other's cards",
      );
  }
}

function warnOfOutliers(parsed: Parsed[]): void {
  const totals = parsed.flatMap(({ request }) => totalOf(request) ?? []).sort((a, b) => a - b);
  const median = totals[Math.floor(totals.length / 2)];
  if (median === undefined || totals.length < ROWS_FOR_A_MEDIAN) return;
  for (const { reading, request } of parsed) {
    const total = totalOf(request) ?? median;
    if (total >= median * OUTLIER_RATIO || total * OUTLIER_RATIO <= median)
      reading.warn(
        'total',
        'Is ten times more or less than the usual total of this file. Check it for a slipped digit',
      );
  }
}

function headerWarnings({ row, places, adjustments, titles }: Layout): RowError[] {
  const email = places.get('email');
  // A plain `Email` beside `Parent email` may be the player's.
  const rivals = titles.filter((title) => {
    const { meaning, rank } = headingOf(title) ?? {};
    return meaning === 'email' && rank === 1 && headingOf(email?.title ?? '')?.rank === 0;
  });
  const unread = [...places.values()].filter(({ hint }) => hint.isUnread);
  return [
    ...unread.map(({ title }) => ({
      row,
      column: title,
      message: 'What this header says in brackets was not understood, and changes nothing',
    })),
    ...rivals.map((title) => ({
      row,
      column: shownTitle(title),
      message: `This column is not read: bills go to ${email?.title}. The option columns can choose it`,
    })),
    ...adjustments.map((title) => ({
      row,
      column: shownTitle(title),
      message: 'This column is not read, and nothing is taken off the total for it',
    })),
  ];
}

export function readSheet(grid: Grid, setting: Setting & Pick<ImportQuery, 'columns' | 'headerRow'>): Sheet {
  const { layouts, rows: all, skipped } = readTable(grid, setting);
  const readTerms = termsReader(all, grid.delimiter, setting);
  const readings = all.map((row) => new Reading(row));
  const parsed = readings.flatMap((reading) => {
    const request = requestOf(reading, readTerms);
    return request ? [{ reading, request }] : [];
  });
  const lacksEvery = readings.find(
    ({ errors, row }) => errors.size === 1 && errors.has('every') && !row.layout.places.has('every'),
  );
  if (lacksEvery) throw missingColumns(lacksEvery.row.layout, ['every']);
  refuseSharedIds(parsed);
  warnOfOutliers(parsed);

  const identify = identifier();
  const rows = parsed.flatMap(({ reading, request }): SheetRow[] => {
    const { isRepeat, ...identities } = identify(request, reading.row);
    if (isRepeat && 'scheduleId' in request) reading.fail('schedule id', 'An earlier row has this schedule');
    else if (isRepeat) reading.warn(null, 'An earlier row is just the same. Each is a plan of its own, as for twins');
    if (reading.errors.size > 0) return [];
    return [{ row: reading.row.number, request, ...identities, untimely: untimely(reading, request, setting.now) }];
  });
  if (jsonBytes(rows.map(({ request }) => request)) > REQUESTS_BYTES_MAX)
    throw new Problem(413, 'body_too_large', 'These rows hold too much text for one import. Split the file.');
  const ignored = layouts.flatMap(fileColumnsOf).filter(({ title, column }) => title !== '' && column === null);
  return {
    rows,
    errors: readings.flatMap(({ errors }) => [...errors.values()]),
    warnings: [...layouts.flatMap(headerWarnings), ...readings.flatMap(({ warnings }) => warnings)],
    skipped,
    headerRow: layouts[0].row,
    columns: fileColumnsOf(layouts[0]),
    ignoredColumns: [...new Set(ignored.map(({ title }) => title))],
  };
}
