import * as z from 'zod';
import { checkCurrency, sportspayOf } from '#lib/accounts/merchants/gateways.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { localeSchema } from '#lib/base/core/fields.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { accepted, ok } from '#lib/base/http/route.js';
import { list } from '#lib/base/records/list.js';
import { isReplay, load, read } from '#lib/base/records/store.js';
import { XLSX_TYPE } from '../exports/xlsx-type.js';
import { badRows, byRow, previewOf } from './answers.js';
import { FILE_BYTES_MAX, ROWS_MAX } from './limits.js';
import { importKind, importSchema, importView } from './record.js';
import { foundFields, importQuerySchema, previewSchema, rowErrorSchema } from './schemas.js';
import { startImport } from './start.js';

const tag = 'Spreadsheets';

export const importRoutes = [
  merchantRoute(
    {
      operation: 'createImport',
      method: 'POST',
      path: '/imports',
      tag,
      summary: 'Create or adopt plans from a workbook or a CSV file',
      description: `Up to ${ROWS_MAX} rows, with the columns \`email\`, \`name\`, \`total\`, \`count\`, \`first due\` and \`every\`, or \`schedule id\`. A row that has its plan makes no second one, and one whose payer has a different plan needs \`onDifferent\`. A dry run answers 200.`,
      scope: 'write',
      // API Gateway decodes a text/* body as UTF-8, which ruins a file in any other encoding.
      upload: { contentTypes: ['application/octet-stream', 'text/csv'], bytesMax: FILE_BYTES_MAX },
      query: importQuerySchema,
      replies: {
        200: previewSchema,
        202: importSchema,
        422: z.object({ rowErrors: z.array(rowErrorSchema), ...foundFields }).partial(),
      },
    },
    async ({ ctx, merchant, upload, query, idSeed, request }) => {
      const { dryRun, skipBadRows } = query;
      const id = merchant.vault.id('imp', idSeed);
      const earlier = dryRun === 'true' ? undefined : await read(ctx, importKind, { merchantId: merchant.id, id });
      if (earlier && isReplay(earlier, request)) return accepted(importView(earlier.state));
      // Throws now what every row would otherwise fail with.
      sportspayOf(ctx, merchant);
      checkCurrency(merchant, 'sportspay');

      const { examine } = await import('./examine.js');
      const { found, undecided, rows, outcomes, total, ...work } = await examine(ctx, merchant, upload, query);
      if (dryRun === 'true')
        return previewOf({
          rows,
          outcomes,
          total,
          ...found,
          errors: work.errors,
          warnings: [...undecided, ...work.warnings],
        });
      const errors = byRow([...work.errors, ...undecided]);
      const hasGoodRows = work.entries.length > 0;
      if (errors.length > 0 && (skipBadRows !== 'true' || !hasGoodRows)) {
        const advice = work.errors.length > 0 ? 'Mend the file' : 'Choose for the payers who have a different plan';
        throw badRows(errors, `${advice}${hasGoodRows ? ', or set the option skipBadRows' : ''}`);
      }
      return accepted(importView(await startImport(ctx, merchant, id, { ...work, errors }, request)));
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
      operation: 'getImportTemplate',
      method: 'GET',
      path: '/import-template.xlsx',
      tag,
      summary: 'Get an empty workbook to fill in and import',
      scope: 'read',
      query: z.strictObject({ locale: localeSchema.optional().describe("The default is the merchant's.") }),
      replies: { 200: XLSX_TYPE },
    },
    async ({ merchant, query }) => (await import('./template.js')).template(query.locale ?? merchant.locale),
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
