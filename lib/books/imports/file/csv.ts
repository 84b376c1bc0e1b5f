import { CsvError, type Options, parse } from 'csv-parse/sync';
import { TITLE_ROWS_MAX } from '../limits.js';
import { type Grid, unreadableFile } from './grid.js';

const DELIMITERS = [',', ';', '\t', '|'];
const HEAD_LENGTH = 50_000;
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };

/** Excel saves every row that was ever formatted, and old systems end a file with Ctrl-Z. */
function withoutEmptyEnd(text: string): string {
  let end = text.length;
  while (end > 0 && ',;|\t\r\n \x1a'.includes(text.charAt(end - 1))) end -= 1;
  return text.slice(0, end);
}

const ADDRESS = /\S@\S/;
const DATE = /\d[/.-]\w{1,4}[/.-]\d|\b20\d\d\b/;
const ROW_CELLS_MIN = 4;

/** A stray quotation mark, such as a ditto, makes one cell of everything up to the next. */
const holdsRows = (cell: string, delimiter: string): boolean =>
  /[\r\n]/.test(cell) &&
  cell
    .split(/[\r\n]+/)
    .some((line, i) => i > 0 && line.split(delimiter).length >= ROW_CELLS_MIN && ADDRESS.test(line) && DATE.test(line));

function gridOf(whole: string, delimiter: string): Grid {
  // People type a space after a separator, which would make the quotation mark behind it part of the cell.
  const text = whole.includes(`${delimiter} "`)
    ? whole.replace(/("[^"]*")|([,;|\t]) +(?=")/g, (all, quoted, mark) =>
        !quoted && mark === delimiter ? delimiter : all,
      )
    : whole;
  const options = { ...LENIENT, delimiter };
  const head = parse(text.slice(0, HEAD_LENGTH), { ...options, to: TITLE_ROWS_MAX + 1, skip_records_with_error: true });
  return {
    delimiter,
    head: head.map((cells, i) => ({ number: i + 1, cells })),
    each(visit) {
      let number = 0;
      const take = (cells: string[]): undefined => {
        number += 1;
        if (cells.some((cell) => holdsRows(cell, delimiter)))
          throw unreadableFile(`Row ${number} opens a quotation mark that takes in the rows below it. Remove it.`);
        visit({ number, cells });
      };
      try {
        parse(text, { ...options, on_record: take });
      } catch (error) {
        // The parser's own message quotes the file.
        throw error instanceof CsvError
          ? unreadableFile(`Row ${number + 1} opens a quotation mark that is never closed.`)
          : error;
      }
    },
  };
}

/** The text as each separator would divide it. */
export function csvGrids(whole: string): Grid[] {
  // Excel reads this first line as a hint, and does not show it as a row.
  const text = withoutEmptyEnd(whole.replace(/^"?sep=."?(\r\n?|\n)/i, ''));
  if (text === '') throw unreadableFile('The file is empty.');
  return DELIMITERS.map((delimiter) => gridOf(text, delimiter));
}
