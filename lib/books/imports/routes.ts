import * as z from 'zod';
import { checkCurrency, sportspayOf } from '#lib/accounts/merchants/gateways.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { Problem } from '#lib/base/core/problem.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { accepted, ok } from '#lib/base/http/route.js';
import { list } from '#lib/base/records/list.js';
import { isReplay, load, read } from '#lib/base/records/store.js';
import { ERRORS_SHOWN_MAX, FILE_BYTES_MAX, ROWS_MAX } from './limits.js';
import { importKind, importSchema, importView } from './record.js';
import { importQuerySchema, type RowError, rowErrorSchema, rowRequestSchema } from './schemas.js';
import { startImport } from './start.js';

const tag = 'Spreadsheets';
const ERRORS_IN_DETAIL = 3;

const previewSchema = z
  .object({
    rows: z.array(rowRequestSchema).describe('Each good row, as the body for `createPlan` or `adoptPlan`.'),
    errors: z.array(rowErrorSchema).describe(`The first ${ERRORS_SHOWN_MAX}, and then one that counts the rest.`),
    ignoredColumns: z.array(z.string()),
  })
  .meta({ id: 'ImportPreview' });

function shown(errors: RowError[]): RowError[] {
  const next = errors[ERRORS_SHOWN_MAX];
  if (next === undefined) return errors;
  const message = `${errors.length - ERRORS_SHOWN_MAX} more errors, from this row on, are not listed`;
  return [...errors.slice(0, ERRORS_SHOWN_MAX), { row: next.row, column: null, message }];
}

function badRows(all: RowError[], hasGoodRows: boolean): Problem {
  const rowErrors = shown(all);
  const errors = rowErrors.map(({ row, column, message }) => ({
    path: column === null ? `row ${row}` : `row ${row}, ${column}`,
    message,
  }));
  const first = errors.slice(0, ERRORS_IN_DETAIL).map(({ path, message }) => `${path}: ${message}`);
  const advice = `Mend the file${hasGoodRows ? ', or set the option skipBadRows' : ''}.`;
  return new Problem(422, 'invalid_rows', `Nothing was imported. ${advice} See ${first.join('; ')}.`, {
    errors,
    rowErrors,
  });
}

export const importRoutes = [
  merchantRoute(
    {
      operation: 'createImport',
      method: 'POST',
      path: '/imports',
      tag,
      summary: 'Create or adopt plans from a CSV file',
      description: `Up to ${ROWS_MAX} rows, with the columns \`email\`, \`name\`, \`total\`, \`count\`, \`first due\` and \`every\`, or \`schedule id\`. A row that was imported before makes no second plan. A dry run answers 200.`,
      scope: 'write',
      // API Gateway decodes a text/* body as UTF-8, which ruins a file in any other encoding.
      upload: { contentTypes: ['application/octet-stream', 'text/csv'], bytesMax: FILE_BYTES_MAX },
      query: importQuerySchema,
      replies: {
        200: previewSchema,
        202: importSchema,
        422: z.object({ rowErrors: z.array(rowErrorSchema).optional() }),
      },
    },
    async ({ ctx, merchant, upload, query: { dryRun, skipBadRows, ...options }, idSeed, request }) => {
      const id = merchant.vault.id('imp', idSeed);
      const earlier = dryRun === 'true' ? undefined : await read(ctx, importKind, { merchantId: merchant.id, id });
      if (earlier && isReplay(earlier, request)) return accepted(importView(earlier.state));
      // Throws now what every row would otherwise fail with.
      sportspayOf(ctx, merchant);
      checkCurrency(merchant, 'sportspay');

      const { readSheet } = await import('./read.js');
      const sheet = readSheet(upload, {
        ...options,
        currency: merchant.currency,
        timeZone: merchant.timeZone,
        now: ctx.now(),
      });
      const { rows, errors, ignoredColumns } = sheet;
      if (dryRun === 'true') return ok({ rows: rows.map((row) => row.request), errors: shown(errors), ignoredColumns });
      if (errors.length > 0 && (skipBadRows !== 'true' || rows.length === 0)) throw badRows(errors, rows.length > 0);
      return accepted(importView(await startImport(ctx, merchant, id, sheet, request)));
    },
  ),
  merchantRoute(
    {
      operation: 'listImports',
      method: 'GET',
      path: '/imports',
      tag,
      summary: 'List imports, newest first',
      scope: 'read',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(importSchema) },
    },
    async ({ ctx, params, query }) => ok(viewPage(await list(ctx, importKind, { ...params, ...query }), importView)),
  ),
  merchantRoute(
    {
      operation: 'getImport',
      method: 'GET',
      path: '/imports/{id}',
      tag,
      summary: "Read an import's progress",
      scope: 'read',
      replies: { 200: importSchema },
    },
    async ({ ctx, params }) => ok(importView((await load(ctx, importKind, params)).state)),
  ),
];
