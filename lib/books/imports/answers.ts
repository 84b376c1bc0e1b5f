import { jsonBytes } from '#lib/base/core/json.js';
import { Problem } from '#lib/base/core/problem.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { jsonReply } from '#lib/base/http/message.js';
import { ERRORS_SHOWN_MAX } from './limits.js';
import type { Preview, RowError } from './schemas.js';

const ERRORS_IN_DETAIL = 3;
/** Lambda's 6 MiB, counted after the body is written as JSON again. */
const REPLY_BYTES_MAX = 6_250_000;

export const byRow = <Item extends { row: number }>(items: Item[]): Item[] => items.toSorted((a, b) => a.row - b.row);

function shown(all: RowError[], what: string): RowError[] {
  const next = all[ERRORS_SHOWN_MAX];
  if (next === undefined) return all;
  const message = `${all.length - ERRORS_SHOWN_MAX} more ${what}, from this row on, are not listed`;
  return [...all.slice(0, ERRORS_SHOWN_MAX), { row: next.row, column: null, message }];
}

export function previewOf({ errors, warnings, ...rest }: Preview): HttpReply {
  const remarks = { errors: shown(errors, 'errors'), warnings: shown(byRow(warnings), 'warnings') };
  const reply = jsonReply(200, { ...rest, ...remarks });
  if (jsonBytes(reply.body) <= REPLY_BYTES_MAX) return reply;
  throw new Problem(413, 'body_too_large', 'These rows hold too much text for one preview. Split the file.');
}

export function badRows(all: RowError[], advice: string): Problem {
  const rowErrors = shown(all, 'errors');
  const errors = rowErrors.map(({ row, column, message }) => ({
    path: column === null ? `row ${row}` : `row ${row}, ${column}`,
    message,
  }));
  const first = errors.slice(0, ERRORS_IN_DETAIL).map(({ path, message }) => `${path}: ${message}`);
  return new Problem(422, 'invalid_rows', `Nothing was imported. ${advice}. See ${first.join('; ')}.`, {
    errors,
    rowErrors,
  });
}
