// As much of an export as one reply can hold. A file is either whole, or says where it goes on.

import type { Context } from '#lib/base/core/context.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { Problem } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import type { HttpReply } from '#lib/base/http/message.js';
import type { Page } from '#lib/base/records/list.js';
import { BYTE_ORDER_MARK, csvLines } from './csv.js';
import type { Columns, Reader } from './sheets.js';

/** Lambda returns at most 6 MB, counted after the body is written as JSON. */
const PART_BYTES_MAX = 5_000_000;
/** Well inside API Gateway's 29 s. */
const PART_TIME_MS = 15 * SECOND;
const PAGE_RECORDS = 100;

export interface Source<Line> {
  fileName: string;
  columns: Columns<Line>;
  /** The lines of so many records. */
  page: (paging: { limit: number; cursor?: string }) => Promise<Page<Line>>;
}

export function tooLarge(): Problem {
  const detail = 'This export is too large for one reply. Fetch it in parts with cursor=start, as `dues export` does.';
  return new Problem(422, 'export_too_large', detail);
}

export function fileReply(fileName: string, type: string, body: string, cursor: string | undefined): HttpReply {
  return {
    status: 200,
    headers: {
      'content-type': `${type}; charset=utf-8`,
      'content-disposition': `attachment; filename="${fileName}"`,
      ...(cursor && { 'dues-next-cursor': cursor, 'access-control-expose-headers': 'dues-next-cursor' }),
    },
    body,
  };
}

export async function exportPart<Line>(
  ctx: Context,
  { fileName, columns, page }: Source<Line>,
  reader: Reader,
  asked: string | undefined,
): Promise<HttpReply> {
  const { locale } = reader;
  const until = ctx.now() + PART_TIME_MS;
  let cursor: string | null | undefined = asked === 'start' ? undefined : asked;
  const headers = columns.map(([english, french]) => (locale === 'fr' ? french : english));
  const texts = cursor === undefined ? [BYTE_ORDER_MARK, csvLines([headers], locale)] : [];
  let [bytes, limit, hasMoved] = [0, PAGE_RECORDS, false];
  while (cursor !== null && (!hasMoved || ctx.now() < until)) {
    const { data, nextCursor }: Page<Line> = await page({ limit, cursor });
    const text = csvLines(
      data.map((line) => columns.map(([, , cell]) => cell(line, reader))),
      locale,
    );
    const size = jsonBytes(text);
    if (bytes + size <= PART_BYTES_MAX || (!hasMoved && limit === 1)) {
      texts.push(text);
      [bytes, cursor, hasMoved] = [bytes + size, nextCursor, true];
    } else if (hasMoved) break;
    // A hundred long plans can fill a reply by themselves.
    else limit = Math.ceil(limit / 4);
  }
  if (cursor && asked === undefined) throw tooLarge();
  return fileReply(fileName, 'text/csv', texts.join(''), cursor ?? undefined);
}
