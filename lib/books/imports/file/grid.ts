// What CSV and a workbook's sheet have in common: numbered lines of cells.
import { Problem } from '#lib/base/core/problem.js';
import { ROWS_MAX } from '../limits.js';

/** Only a workbook has numbers. Its dates come as `YYYY-MM-DD`, and its errors as Excel shows them. */
export type Cell = string | number;

/** Stands for a formula that was saved without its result. */
export const UNCALCULATED = '#UNCALCULATED';

export interface Line {
  /** As a spreadsheet numbers it. */
  number: number;
  cells: Cell[];
  isHidden?: boolean;
  isStruck?: boolean;
  /** By column, the value of a cell that is merged with those above it. */
  merged?: Cell[];
}

export interface Grid {
  /** Absent for a sheet. */
  delimiter?: string;
  /** The lines among which the header must be. */
  head: Line[];
  /** All of a sheet's. CSV is read only as it is visited. */
  lines?: Line[];
  each: (visit: (line: Line) => void) => void;
}

export const unreadableFile = (detail: string, extra?: Record<string, unknown>): Problem =>
  new Problem(422, 'unreadable_file', detail, extra);

export const tooManyRows = (): Problem =>
  new Problem(
    413,
    'too_many_rows',
    `A file can have at most ${ROWS_MAX} rows. Split it, and keep each family's rows together.`,
  );

/** Drops what comes along when text is pasted from a web page, and the marks that keep `007` from becoming 7. */
export const textOf = (cell: Cell | undefined = ''): string =>
  cell === ''
    ? ''
    : String(cell)
        .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, '')
        .replace(/\r\n?/g, '\n')
        .replace(/[\u00a0\u202f]/g, ' ')
        .trim()
        .replace(/^="([^"]*)"$/, '$1')
        .replace(/^'(?=[\d$=+@-])/, '')
        .normalize('NFC');
