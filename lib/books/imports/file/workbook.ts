// An .xlsx file, by its cells' values and not by how they are shown. It is loaded only when one comes.
import { type CellObject, type Range, read, SSF, utils, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { addDays } from '#lib/base/core/calendar.js';
import { COLUMNS_MAX, ROWS_WITH_EMPTY_MAX, TITLE_ROWS_MAX, WORKBOOK_CELLS_MAX } from '../limits.js';
import { type Cell, type Grid, type Line, textOf, tooManyRows, UNCALCULATED, unreadableFile } from './grid.js';
import { struckRows } from './struck.js';
import { bounded, damaged } from './unpack.js';

export interface Worksheet {
  name: string;
  isHidden: boolean;
  grid: () => Grid;
}

const formats = SSF as { is_date: (format: string) => boolean };
const SERIAL_MAX = 2_900_000;
const FOREIGN_SIGN = /[€£¥]|US\$|\$US|\b(?:USD|EUR|GBP|CAD)\b/;
const ERRORS: Record<number, string> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
};

function numberOf(value: number, format: string, dayZero: string): Cell {
  if (formats.is_date(format) && value >= 0 && value < SERIAL_MAX) return addDays(dayZero, Math.floor(value + 1e-6));
  // Excel itself keeps 15 digits, and what lies beyond them is the noise of binary fractions.
  const exact = Number(value.toPrecision(15));
  if (/^00+$/.test(format) && Number.isInteger(exact)) return String(exact).padStart(format.length, '0');
  if (format.endsWith('%')) return `${exact * 100}%`;
  const sign = FOREIGN_SIGN.exec(format)?.[0];
  return sign === undefined ? exact : `${exact.toFixed(2)} ${sign}`;
}

function cellOf({ t: type, v: value, f: formula, z: format = '' }: CellObject, dayZero: string): Cell {
  if (type === 'e') return ERRORS[Number(value)] ?? '#N/A';
  if (type === 'z' || value === undefined || Number.isNaN(value)) return formula === undefined ? '' : UNCALCULATED;
  return typeof value === 'number' ? numberOf(value, String(format), dayZero) : String(value);
}

function spreadMerges(lines: Map<number, Line>, merges: Range[]): void {
  let budget = WORKBOOK_CELLS_MAX;
  for (const { s: start, e: end } of merges) {
    const value = lines.get(start.r)?.cells[start.c];
    for (let row = start.r + 1; value !== undefined && row <= end.r && budget > 0; row += 1, budget -= 1) {
      const line = lines.get(row);
      if (line) (line.merged ??= [])[start.c] = value;
    }
  }
}

function gridOf(sheet: WorkSheet, dayZero: string, struck: Set<number>): Grid {
  const lines = new Map<number, Line>();
  let isTooWide = false;
  for (const address of Object.keys(sheet)) {
    const value = address.startsWith('!') ? '' : cellOf(sheet[address] as CellObject, dayZero);
    if (value === '') continue;
    const { r: row, c: column } = utils.decode_cell(address);
    const line = lines.get(row) ?? {
      number: row + 1,
      cells: [],
      isHidden: sheet['!rows']?.[row]?.hidden,
      isStruck: struck.has(row + 1),
    };
    lines.set(row, line);
    if (column < COLUMNS_MAX) line.cells[column] = value;
    else isTooWide ||= textOf(value) !== '';
    if (lines.size > ROWS_WITH_EMPTY_MAX) break;
  }
  spreadMerges(lines, sheet['!merges'] ?? []);
  const sorted = [...lines.values()].sort((a, b) => a.number - b.number);
  return {
    head: sorted.slice(0, TITLE_ROWS_MAX + 1),
    lines: sorted,
    each(visit) {
      if (isTooWide) throw unreadableFile(`A file can have at most ${COLUMNS_MAX} columns.`);
      if (sorted.length > ROWS_WITH_EMPTY_MAX) throw tooManyRows();
      for (const line of sorted) visit(line);
    },
  };
}

function parse(bytes: Uint8Array): WorkBook {
  try {
    // `cellStyles` is what tells of hidden rows.
    return read(bytes, { cellStyles: true, cellNF: true, cellText: false, cellHTML: false, nodim: true });
  } catch {
    throw damaged();
  }
}

export function worksheetsOf(bytes: Buffer): Worksheet[] {
  const { zip, worksheets, parts } = bounded(bytes);
  const { SheetNames, Sheets, Workbook } = parse(zip);
  // The reader leaves out, in silence, a sheet that it cannot read.
  if (Object.keys(Sheets).length < Math.min(worksheets, SheetNames.length)) throw damaged();
  const dayZero = Workbook?.WBProps?.date1904 ? '1904-01-01' : '1899-12-30';
  const struckIn = struckRows(parts);
  return SheetNames.map((name, i) => ({
    name,
    isHidden: Boolean(Workbook?.Sheets?.[i]?.Hidden),
    grid: () =>
      gridOf(Sheets[name] ?? {}, dayZero, struckIn((Workbook?.Sheets?.[i] as { id?: string } | undefined)?.id)),
  }));
}
