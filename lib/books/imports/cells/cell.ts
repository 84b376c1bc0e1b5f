import { UNCALCULATED } from '../file/grid.js';

/** Why a cell cannot be read. The message never quotes it: a stray cell can hold anything, and errors are kept. */
export class BadCell {
  constructor(readonly message: string) {}
}

export type Read<Value> = (cell: string) => Value | BadCell;

const SPREADSHEET_ERROR =
  /^(#(N\/A|N\/D|REF!|VAL(UE|EUR)!|DIV\/0!|NAME\?|NOM\s?\?|NUM!|NOMBRE!|NULL?!|SPILL!|CALC!|ERROR!|[A-Z_ ]{4,20}!|GETTING_DATA)|Err\s?:\s?\d{3}|Loading\.\.\.)$/i;

/** What a spreadsheet leaves in any column in place of a value. */
export function mangled(cell: string): BadCell | undefined {
  if (cell === UNCALCULATED || /^=[A-Z.]+\(|^=[A-Z]{0,2}\d[\d.]*[*+/-]/.test(cell))
    return new BadCell('Is a formula that was saved without its result. Open the file in Excel, and save it again');
  if (SPREADSHEET_ERROR.test(cell))
    return new BadCell("Holds a spreadsheet's error, such as #N/A or #REF!, in place of a value. Mend its formula");
  if (/^#{3,}$/.test(cell)) return new BadCell('Was saved as ####, because its column is too narrow. Widen it');
  return undefined;
}
