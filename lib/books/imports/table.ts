// Finds the separator and the header row, and gives the rows below it.
import { CsvError, type Options, parse } from 'csv-parse/sync';
import { Problem } from '#lib/base/core/problem.js';
import { unreadableFile } from './decode.js';
import { ROWS_MAX } from './limits.js';
import { type Column, columnOf } from './words.js';

const DELIMITERS = [',', ';', '\t', '|'];
const TITLE_ROWS_MAX = 30;
const HEAD_LENGTH = 50_000;
const COLUMNS_MAX = 200;
/** Each row costs time, even an empty one. */
const ROWS_WITH_EMPTY_MAX = 5 * ROWS_MAX;
const PLAN_COLUMNS: Column[] = ['email', 'total', 'count', 'first due', 'every'];

/** How a row of sums begins. */
const SUM_LABEL = /^\s*(grand |sub-?|sous-)?(totals?|totaux|sum|somme)\b/i;

const LENIENT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };

export interface Row {
  /** As a spreadsheet numbers it. */
  number: number;
  cells: Partial<Record<Column, string>>;
  /** It has text to the right of the last header. */
  overflows: boolean;
}

export interface Table {
  delimiter: string;
  /** As the file spells them. */
  headers: Partial<Record<Column, string>>;
  ignoredColumns: string[];
  rows: Row[];
}

/** Invisible characters come along when text is pasted from a web page. */
const tidy = (cell: string): string =>
  cell
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g, '')
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim()
    .normalize('NFC');

const tooManyRows = (): Problem =>
  new Problem(
    413,
    'too_many_rows',
    `A file can have at most ${ROWS_MAX} rows. Split it, and keep each family's rows together.`,
  );

function findHeader(text: string): { delimiter: string; number: number; cells: string[] } {
  const candidates = DELIMITERS.flatMap((delimiter) =>
    parse(text.slice(0, HEAD_LENGTH), {
      ...LENIENT,
      delimiter,
      to: TITLE_ROWS_MAX + 1,
      skip_records_with_error: true,
    }).map((cells, i) => ({
      delimiter,
      number: i + 1,
      cells: cells.map(tidy),
      score: new Set(cells.flatMap((cell) => columnOf(cell) ?? [])).size,
    })),
  );
  const best = candidates.reduce((a, b) => (b.score > a.score ? b : a), {
    delimiter: ',',
    number: 0,
    cells: [],
    score: 0,
  });
  const columns = best.cells.map(columnOf);
  const missing = PLAN_COLUMNS.filter((column) => !columns.includes(column));
  if (missing.length > 0 && !columns.includes('schedule id')) {
    const found =
      best.score === 0 ? 'No header row was found.' : `The header in row ${best.number} lacks ${missing.join(', ')}.`;
    const needed = `A file needs the columns ${PLAN_COLUMNS.join(', ')} to create plans, or schedule id to adopt them.`;
    throw new Problem(422, 'missing_columns', `${found} ${needed}`);
  }
  const twice = columns.find((column, i) => column !== undefined && columns.indexOf(column) !== i);
  if (twice) throw unreadableFile(`Two headers in row ${best.number} both mean ${twice}. Rename or remove one.`);
  if (best.cells.findLastIndex(Boolean) >= COLUMNS_MAX)
    throw unreadableFile(`A file can have at most ${COLUMNS_MAX} columns.`);
  return best;
}

/** Excel saves every row that was ever formatted, and old systems end a file with Ctrl-Z. */
function withoutEmptyEnd(text: string): string {
  let end = text.length;
  while (end > 0 && ',;|\t\r\n \x1a'.includes(text.charAt(end - 1))) end -= 1;
  return text.slice(0, end);
}

export function readTable(whole: string): Table {
  // Excel reads this first line as a hint, and does not show it as a row.
  const text = withoutEmptyEnd(whole.replace(/^"?sep=."?(\r\n?|\n)/i, ''));
  if (text === '') throw unreadableFile('The file is empty.');
  const { delimiter, ...header } = findHeader(text);
  const titles = header.cells.slice(0, header.cells.findLastIndex(Boolean) + 1);
  const known = titles.flatMap((title, index) => {
    const column = columnOf(title);
    return column === undefined ? [] : [{ column, title, index }];
  });
  const rows: Row[] = [];
  let number = 0;
  const take = (record: string[]): undefined => {
    number += 1;
    if (number > ROWS_WITH_EMPTY_MAX) throw tooManyRows();
    const isFilled = (cell: string): boolean => cell !== '' && tidy(cell) !== '';
    if (number <= header.number || !record.some(isFilled)) return;
    const cells = Object.fromEntries(
      known.map(({ column, index }) => [column, tidy(record[index] ?? '') || undefined]),
    );
    const repeatsHeader = known.every(({ column, title }) => cells[column] === title);
    const isSum =
      !cells['first due'] &&
      !cells['schedule id'] &&
      !cells.email?.includes('@') &&
      SUM_LABEL.test(record.find(isFilled) ?? '');
    if (!repeatsHeader && !isSum) rows.push({ number, cells, overflows: record.slice(titles.length).some(isFilled) });
    if (rows.length > ROWS_MAX) throw tooManyRows();
  };
  try {
    parse(text, { ...LENIENT, delimiter, on_record: take });
  } catch (error) {
    // The parser's own message quotes the file.
    throw error instanceof CsvError
      ? unreadableFile(`Row ${number + 1} opens a quotation mark that is never closed.`)
      : error;
  }
  if (rows.length === 0) throw unreadableFile('The file has a header and no rows.');
  const ignoredColumns = titles
    .filter((title) => title !== '' && columnOf(title) === undefined)
    .map((title) => title.slice(0, 60));
  return {
    delimiter,
    rows,
    ignoredColumns,
    headers: Object.fromEntries(known.map(({ column, title }) => [column, title])),
  };
}
