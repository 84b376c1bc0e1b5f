// One list, as a route for CSV and a route for a workbook.

import * as z from 'zod';
import { type MerchantCall, merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { localeSchema, text } from '#lib/base/core/fields.js';
import type { Route } from '#lib/base/http/route.js';
import { checkRange, rangeFields } from '../journal/range.js';
import type { Source } from './part.js';
import type { Reader } from './sheets.js';
import { XLSX_TYPE } from './xlsx-type.js';

const locale = localeSchema
  .optional()
  .describe("The language of the Excel that will open it. The default is the merchant's.");
const cursor = text(600)
  .optional()
  .describe('Asks for the file in parts: `start`, and then each `Dues-Next-Cursor` header until there is none.');
const commonSchema = z.object({ locale, cursor, ...rangeFields });

const COMMON = { method: 'GET', tag: 'Spreadsheets', scope: 'read' } as const;

type Call<Query> = MerchantCall<{ merchantId: string }, undefined, Query>;

interface Export<Fields extends z.ZodRawShape, Line> extends Pick<Source<Line>, 'columns'> {
  /** Of the CSV route. The workbook's has `Xlsx` after it. */
  operation: string;
  /** Of the file, without its ending. */
  name: string;
  summary: string;
  filters: Fields;
  page: (
    call: Call<z.infer<z.ZodObject<Fields>>>,
    paging: { limit: number; cursor?: string },
  ) => ReturnType<Source<Line>['page']>;
}

export function exportOf<Fields extends z.ZodRawShape, Line>(spec: Export<Fields, Line>): Route[] {
  const { operation, name, summary, filters, columns, page } = spec;
  const open = (call: Call<unknown>): { source: Source<Line>; reader: Reader; asked?: string } => {
    const { locale = call.merchant.locale, cursor: asked, from, to } = commonSchema.parse(call.query);
    checkRange({ from, to });
    const { timeZone } = call.merchant;
    return {
      source: { fileName: `${name}.csv`, columns, page: (paging) => page(call as Parameters<typeof page>[0], paging) },
      reader: { locale, timeZone, today: dateIn(timeZone, call.ctx.now()) },
      asked,
    };
  };
  return [
    merchantRoute(
      {
        ...COMMON,
        operation,
        path: `/exports/${name}.csv` as const,
        summary: `${summary}, as CSV`,
        description:
          'A file too large for one reply is refused with `export_too_large`, unless it is asked for in parts.',
        query: z.strictObject({ locale, cursor, ...filters }),
        replies: { 200: 'text/csv' },
      },
      async (call) => {
        const { source, reader, asked } = open(call);
        return (await import('./part.js')).exportPart(call.ctx, source, reader, asked);
      },
    ),
    merchantRoute(
      {
        ...COMMON,
        operation: `${operation}Xlsx`,
        path: `/exports/${name}.xlsx` as const,
        summary: `${summary}, as a workbook`,
        description: 'A list too long for one workbook is refused with `export_too_large`.',
        query: z.strictObject({ locale, ...filters }),
        replies: { 200: XLSX_TYPE },
      },
      async (call) => {
        const { source, reader } = open(call);
        return (await import('./workbook.js')).exportWorkbook(call.ctx, source, reader);
      },
    ),
  ];
}
