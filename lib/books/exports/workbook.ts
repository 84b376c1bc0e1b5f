// An export as one workbook. Workbooks cannot be joined, so it is whole or refused.
import type { Context } from '#lib/base/core/context.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { Problem } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import type { HttpReply } from '#lib/base/http/message.js';
import type { Page } from '#lib/base/records/list.js';
import type { Cell } from './csv.js';
import type { Source } from './part.js';
import type { Reader } from './sheets.js';
import { workbookReply } from './xlsx.js';

const LINES_MAX = 20_000;
const TEXT_BYTES_MAX = 12_000_000;
/** Lambda returns 6 MB, and a file goes in base 64. */
const FILE_BYTES_MAX = 4_500_000;
/** Leaves time to write it within API Gateway's 29 s. */
const READING_MS_MAX = 12 * SECOND;
const PAGE_RECORDS = 100;

const tooLarge = (): Problem =>
  new Problem(
    422,
    'export_too_large',
    `This export is too large for one workbook, which holds up to ${LINES_MAX} lines. Ask for fewer dates, or for CSV.`,
  );

export async function exportWorkbook<Line>(
  ctx: Context,
  { fileName, columns, page }: Source<Line>,
  reader: Reader,
): Promise<HttpReply> {
  const until = ctx.now() + READING_MS_MAX;
  const rows: Cell[][] = [columns.map(([english, french]) => (reader.locale === 'fr' ? french : english))];
  let bytes = 0;
  let cursor: string | undefined;
  do {
    const { data, nextCursor }: Page<Line> = await page({ limit: PAGE_RECORDS, cursor });
    const lines = data.map((line) => columns.map(([, , cell]) => cell(line, reader)));
    bytes += jsonBytes(lines);
    rows.push(...lines);
    cursor = nextCursor ?? undefined;
    if (rows.length > LINES_MAX + 1 || bytes > TEXT_BYTES_MAX || (cursor && ctx.now() > until)) throw tooLarge();
  } while (cursor !== undefined);
  const name = fileName.replace(/\.csv$/, '');
  const reply = workbookReply(`${name}.xlsx`, { [name]: rows });
  if (reply.body.length > FILE_BYTES_MAX) throw tooLarge();
  return reply;
}
