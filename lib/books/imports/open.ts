// Finds the table in a file: the separator of CSV, or the sheet of a workbook.
import { cleanEmail } from '#lib/base/core/email.js';
import { invalid, Problem } from '#lib/base/core/problem.js';
import { fold } from './cells/words.js';
import { csvGrids } from './file/csv.js';
import { decode } from './file/decode.js';
import { type Grid, textOf, unreadableFile } from './file/grid.js';
import type { Worksheet } from './file/workbook.js';
import { bestOf, headerOf } from './rows/find-header.js';
import type { ImportQuery, RowError } from './schemas.js';

export interface Opened {
  grid: Grid;
  /** A workbook's, and the one that is read. */
  sheets?: string[];
  sheet?: string;
  warnings: RowError[];
  /** The addresses in a workbook's other tables, in lower case. */
  elsewhere?: Set<string>;
}

const hasAddresses = ({ head }: Grid): boolean =>
  head.some(({ cells }) => cells.some((cell) => textOf(cell).includes('@')));

function addressesIn(grids: Grid[]): Set<string> {
  const cells = grids.flatMap(({ lines = [] }) => lines.flatMap((line) => line.cells));
  return new Set(cells.flatMap((cell) => (String(cell).includes('@') ? cleanEmail(textOf(cell)).toLowerCase() : [])));
}

function chooseSheet(worksheets: Worksheet[], asked: string | undefined): Opened {
  const all = worksheets.map((sheet) => ({ ...sheet, grid: sheet.grid() })).filter(({ grid }) => grid.head.length > 0);
  if (all.length === 0) throw unreadableFile('The workbook is empty, or damaged.');
  const sheets = all.map(({ name }) => name);
  const visible = all.filter(({ isHidden }) => !isHidden);
  const likely = [
    visible.filter(({ grid }) => headerOf(grid).isComplete),
    visible.filter(({ grid }) => hasAddresses(grid)),
    visible,
  ].find((some) => some.length > 0);
  const named = all.find(({ name }) => name === asked) ?? all.find(({ name }) => fold(name) === fold(asked ?? '\0'));
  const chosen = asked === undefined ? likely?.length === 1 && likely[0] : named;
  if (!chosen) {
    const fault =
      asked === undefined ? 'This workbook has several sheets' : 'This workbook has nothing on such a sheet';
    throw new Problem(422, 'sheet_required', `${fault}. Set the option sheet to one of: ${sheets.join(', ')}.`, {
      sheets,
    });
  }
  const unread = all.filter((sheet) => sheet !== chosen && hasAddresses(sheet.grid)).length;
  const message = `Other sheets with email addresses were not read: ${unread}. Import each with the option sheet`;
  return {
    grid: chosen.grid,
    sheets,
    sheet: chosen.name,
    elsewhere: addressesIn(
      visible.flatMap(({ grid }) => (grid !== chosen.grid && headerOf(grid).isComplete ? grid : [])),
    ),
    warnings: unread > 0 ? [{ row: 0, column: null, message }] : [],
  };
}

export async function openFile(
  bytes: Buffer,
  { sheet, encoding }: Pick<ImportQuery, 'sheet' | 'encoding'>,
): Promise<Opened> {
  if (bytes.toString('hex', 0, 4) === '504b0304') {
    const { worksheetsOf } = await import('./file/workbook.js');
    return chooseSheet(worksheetsOf(bytes), sheet);
  }
  if (sheet !== undefined) throw invalid('sheet', 'Only an .xlsx file has sheets');
  return { grid: bestOf(csvGrids(decode(bytes, encoding))), warnings: [] };
}
