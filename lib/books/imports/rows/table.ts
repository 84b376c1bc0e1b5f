// Sorts every line that is not empty into a row to read, or one to skip for a reason.
import { invalid } from '#lib/base/core/problem.js';
import { isPlaceholder } from '../cells/words.js';
import type { Column } from '../columns.js';
import { type Grid, type Line, textOf, tooManyRows, unreadableFile } from '../file/grid.js';
import { COLUMNS_MAX, ROWS_MAX, ROWS_WITH_EMPTY_MAX, TITLE_ROWS_MAX } from '../limits.js';
import type { ImportQuery, SkipReason } from '../schemas.js';
import { hasAddress, skipReasonOf } from './around.js';
import { headerOf } from './find-header.js';
import { originalColumnOf } from './headers.js';
import { checked, type Layout, layoutOf, missingFrom } from './layout.js';
import { type Remarks, remarker, saysOwesNothing } from './unread.js';

type Cells = Partial<Record<Column, string>>;

export interface Row extends Remarks {
  /** As a spreadsheet numbers it. */
  number: number;
  /** Of the nearest header above it. */
  layout: Layout;
  cells: Cells;
  /** The cells that a workbook holds as numbers, which no way of writing can confuse. */
  numbers: Partial<Record<Column, number>>;
  /** As the first release would have read them. */
  originalCells: Cells;
  /** Text to the right of the last header: a note, or the rest of a cell that a separator has split. */
  beyond?: 'note' | 'split';
  isAboveHeader?: boolean;
  isCsv: boolean;
}

export interface Table {
  /** Each different header, the first first. */
  layouts: [Layout, ...Layout[]];
  rows: Row[];
  skipped: { row: number; reason: SkipReason }[];
}

/** An amount that is merged over two children could be each one's or both's. */
const NOT_SHARED: Column[] = ['total', 'instalment amount', 'schedule id'];
/** Had a separator pushed other text into one of these, the row could not be read. */
const SELF_CHECKING: Column[] = ['every', 'first due', 'language'];
const HEADERS_MAX = 200;

function beyondOf({ titles, width, places }: Layout, { cells }: Line, isCsv: boolean): Row['beyond'] {
  if (cells.findLastIndex((cell) => textOf(cell) !== '') < titles.length) return undefined;
  const next = textOf(cells[titles.length]);
  const isLast = (column: Column): boolean => places.get(column)?.index === titles.length - 1;
  // Excel pads the header to the widest row, so a longer row was typed by hand.
  const isPadded = cells.length <= width && !/^\d/.test(next);
  return !isCsv || next === '' || isPadded || SELF_CHECKING.some(isLast) ? 'note' : 'split';
}

function rowOf(line: Line, layout: Layout, originals: (Column | undefined)[], isCsv: boolean): Row {
  const { number } = line;
  const row: Row = {
    number,
    layout,
    cells: {},
    numbers: {},
    originalCells: {},
    doubts: [],
    isCsv,
    beyond: beyondOf(layout, line, isCsv),
  };
  for (const [column, { index }] of layout.places) {
    const cell = line.cells[index] ?? (NOT_SHARED.includes(column) ? undefined : line.merged?.[index]);
    row.cells[column] = textOf(cell) || undefined;
    if (typeof cell === 'number') row.numbers[column] = cell;
  }
  for (const [index, column] of originals.entries())
    if (column) row.originalCells[column] = textOf(line.cells[index]) || undefined;
  return row;
}

function firstLayout(grid: Grid, { columns, headerRow }: Pick<ImportQuery, 'columns' | 'headerRow'>): Layout {
  const widest = Math.min(COLUMNS_MAX, Math.max(0, ...grid.head.map(({ cells }) => cells.length)));
  const asked =
    headerRow === 0
      ? { number: 0, cells: Array<string>(widest).fill('') }
      : grid.head.find(({ number }) => number === headerRow);
  if (headerRow !== undefined && !asked)
    throw invalid('headerRow', `Must be one of the file's first ${TITLE_ROWS_MAX} rows, or 0`);
  const line = asked ?? headerOf(grid).line;
  if (line.cells.findLastIndex((cell) => textOf(cell) !== '') >= COLUMNS_MAX)
    throw unreadableFile(`A file can have at most ${COLUMNS_MAX} columns.`);
  return checked(layoutOf(line, columns));
}

/** Words where the address, the amount and the date should be. The columns below it may have changed places. */
function isUnknownHeader({ cells }: Row): boolean {
  const needed = [cells.email, cells.total ?? cells['instalment amount'], cells['first due']];
  return needed.every(
    (cell) => cell !== undefined && /^\D+$/.test(cell) && !isPlaceholder(cell) && /\p{L}/u.test(cell),
  );
}

/** The layout that holds from this line on, if the line is a header or the units that go with one. */
function nextLayout(
  line: Line,
  filled: string[],
  current: Layout,
  options: Pick<ImportQuery, 'columns'>,
): Layout | undefined {
  const titles = current.titles.filter(Boolean);
  if (filled.length === titles.length && filled.every((cell, i) => cell === titles[i])) return current;
  if (line.number === current.row + 1 && current.row > 0 && filled.every((cell) => /^[([].{1,40}[)\]]$/.test(cell))) {
    const cells = current.titles.map((title, i) => `${title} ${textOf(line.cells[i])}`);
    return { ...checked(layoutOf({ number: current.row, cells }, options.columns)), width: current.width };
  }
  if (filled.filter((cell) => /^[\d$]/.test(cell)).length > 1) return undefined;
  const layout = layoutOf(line);
  return missingFrom(layout).length === 0 || layout.places.size > 3 ? checked(layout) : undefined;
}

function under(headingRow: number | undefined, remarks: Remarks): Remarks {
  if (headingRow === undefined) return remarks;
  const doubt = `Row ${headingRow} says that those below it have left or have paid, and this one is billed all the same`;
  return { ...remarks, doubts: [...remarks.doubts, doubt] };
}

export function readTable(grid: Grid, options: Pick<ImportQuery, 'columns' | 'headerRow'>): Table {
  const first = firstLayout(grid, options);
  const table: Table = { layouts: [first], rows: [], skipped: [] };
  let layout = first;
  let originals = first.titles.map(originalColumnOf);
  let remarksOn = remarker(first, grid.delimiter);
  let [lines, lastRow] = [0, first.row];
  let excusedFrom: number | undefined;
  grid.each((line) => {
    if (++lines > ROWS_WITH_EMPTY_MAX) throw tooManyRows();
    const filled = line.cells.slice(0, COLUMNS_MAX).map(textOf).filter(Boolean);
    if (line.number === first.row || (filled.length === 0 && !line.cells.some((cell) => textOf(cell) !== ''))) return;
    const isAboveHeader = line.number < first.row;
    const row = { ...rowOf(line, layout, originals, grid.delimiter !== undefined), isAboveHeader };
    const next = isAboveHeader || hasAddress(filled) ? undefined : nextLayout(line, filled, layout, options);
    const isTitle = isAboveHeader && !(hasAddress(filled) && filled.length > 3);
    const reason = next ? 'header' : isTitle ? 'title' : skipReasonOf(row.cells, filled);
    if (reason === 'note' && line.number > lastRow + 1 && isUnknownHeader(row)) checked(layoutOf(line));
    if (!reason || next) lastRow = line.number;
    if (reason === 'note') excusedFrom = filled.length === 1 && filled.some(saysOwesNothing) ? line.number : undefined;
    if (next && next !== layout) {
      if (table.layouts.push(next) > HEADERS_MAX)
        throw unreadableFile(`A file can have at most ${HEADERS_MAX} tables.`);
      [layout, originals, remarksOn] = [next, next.titles.map(originalColumnOf), remarker(next, grid.delimiter)];
    }
    if (reason) table.skipped.push({ row: line.number, reason });
    else table.rows.push({ ...row, ...under(excusedFrom, remarksOn(line)) });
    if (Math.max(table.rows.length, table.skipped.length) > ROWS_MAX) throw tooManyRows();
  });
  if (table.rows.length === 0) throw unreadableFile('The file has a header and no rows with a payer.');
  return table;
}
