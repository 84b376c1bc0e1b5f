// Writes a workbook, in which text is text, an amount a number and a date a date. It is loaded only when one is asked for.
import { type CellObject, utils, type WorkSheet, write } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import { daysBetween } from '#lib/base/core/calendar.js';
import { minorDigits } from '#lib/base/core/money.js';
import type { HttpReply } from '#lib/base/http/message.js';
import type { Cell } from './csv.js';
import { XLSX_TYPE } from './xlsx-type.js';

const DAY_ZERO = '1899-12-30';
const WIDTH = { min: 12, max: 50, rowsMeasured: 200 };

function cellOf(cell: Cell): CellObject | undefined {
  if (cell === null || cell === undefined || cell === '') return undefined;
  // Excel reads `_x0041_` as an escape for A.
  if (typeof cell === 'string')
    return { t: 's', v: cell.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_').replace(/[\ufffe\uffff]/g, '') };
  if (typeof cell === 'number') return { t: 'n', v: cell };
  if ('date' in cell) return { t: 'n', v: daysBetween(DAY_ZERO, cell.date), z: 'yyyy-mm-dd' };
  const digits = minorDigits(cell.currency);
  return { t: 'n', v: cell.amount / 10 ** digits, z: `#,##0${digits > 0 ? '.' : ''}${'0'.repeat(digits)}` };
}

function sheetOf(rows: Cell[][]): WorkSheet {
  const [header = []] = rows;
  const lengths = (column: number): number[] =>
    rows.slice(0, WIDTH.rowsMeasured).map(({ [column]: cell }) => (typeof cell === 'string' ? cell.length + 2 : 0));
  return {
    '!data': rows.map((row) => row.map(cellOf)) as CellObject[][],
    '!ref': utils.encode_range({ r: 0, c: 0 }, { r: rows.length - 1, c: header.length - 1 }),
    '!cols': header.map((_, column) => ({ wch: Math.min(WIDTH.max, Math.max(WIDTH.min, ...lengths(column))) })),
  };
}

/** Each sheet by its name, with its header first. */
export function workbookReply(fileName: string, sheets: Record<string, Cell[][]>): HttpReply & { body: Buffer } {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, sheetOf(rows), name);
  const stored = write(book, { type: 'buffer', bookSST: true }) as Buffer;
  return {
    status: 200,
    headers: { 'content-type': XLSX_TYPE, 'content-disposition': `attachment; filename="${fileName}"` },
    // The library's own compression leaves a file several times as large.
    body: Buffer.from(zipSync(unzipSync(stored), { level: 3, mtime: '2000-01-01' })),
  };
}
