import * as z from 'zod';
import { text } from '#lib/base/core/fields.js';
import { planRequestSchema } from '#lib/plans/create.js';
import { adoptRequestSchema } from '#lib/plans/sportspay/adopt.js';
import { COLUMNS } from './columns.js';
import { isEncoding } from './file/code-pages.js';
import { ERRORS_SHOWN_MAX } from './limits.js';

export const DATE_ORDERS = ['day_first', 'month_first', 'year_first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const rowRequestSchema = z.union([planRequestSchema, adoptRequestSchema]);
export type RowRequest = z.infer<typeof rowRequestSchema>;

export const rowErrorSchema = z
  .object({
    row: z.int().describe('As a spreadsheet numbers it, from 1. It is 0 for the whole file.'),
    column: z.string().nullable().describe('As the file spells it. Null for a fault of the whole row.'),
    message: z.string(),
  })
  .meta({ id: 'RowError' });
export type RowError = z.infer<typeof rowErrorSchema>;

const fileColumnSchema = z
  .object({ letter: z.string(), title: z.string(), column: z.enum(COLUMNS).nullable().describe('What it is read as.') })
  .meta({ id: 'FileColumn' });
export type FileColumn = z.infer<typeof fileColumnSchema>;

const skipReasonSchema = z.enum(['title', 'header', 'sum', 'note']);
export type SkipReason = z.infer<typeof skipReasonSchema>;

const choiceSchema = z.enum(['skip', 'add', 'replace']);
export type Choice = z.infer<typeof choiceSchema>;

const outcomeSchema = z
  .object({
    row: z.int(),
    status: z
      .enum(['new', 'existing', 'different', 'error', 'skipped'])
      .describe('`different`: this payer has another plan that the row may be a change of. It needs a choice.'),
    index: z.int().optional().describe('Of its request in `rows`.'),
    planId: z.string().optional().describe('The plan that is `existing` or `different`.'),
    isAssumed: z
      .boolean()
      .optional()
      .describe("The `existing` plan lacks the row's player or team, and will be given them."),
    planTotal: z.int().optional().describe('The total of the `different` plan.'),
    canReplace: z.boolean().optional().describe('Nothing has been paid on the `different` plan.'),
    choice: choiceSchema.optional(),
    reason: skipReasonSchema.optional().describe('Why it is `skipped`.'),
  })
  .meta({ id: 'RowOutcome' });
export type Outcome = z.infer<typeof outcomeSchema>;

/** What was found in a file. A refusal has as much of it as is known. */
export const foundFields = {
  headerRow: z.int().describe('0 if there is none.'),
  columns: z.array(fileColumnSchema),
  sheets: z.array(z.string()).optional().describe('Of a workbook, those that are not empty.'),
  sheet: z.string().optional().describe('The one that was read.'),
};

export const previewSchema = z
  .object({
    rows: z.array(rowRequestSchema).describe('Each good row, as the body for `createPlan` or `adoptPlan`.'),
    errors: z.array(rowErrorSchema).describe(`The first ${ERRORS_SHOWN_MAX}, and then one that counts the rest.`),
    warnings: z
      .array(rowErrorSchema)
      .describe('Rows that are skipped, that need a choice or that deserve a look. Cut off like `errors`.'),
    outcomes: z.array(outcomeSchema).describe('One for each row that is not empty, but for the header.'),
    total: z.int().describe('Of the plans that would be created. Adopted schedules are not counted.'),
    ignoredColumns: z.array(z.string()),
    ...foundFields,
  })
  .meta({ id: 'ImportPreview' });
export type Preview = z.infer<typeof previewSchema>;

/** A list such as `a:1,b:2`, as pairs. */
const pairsSchema = text(6_000).transform((list) =>
  list.split(',').map((pair) => {
    const [left = '', ...right] = pair.split(':');
    return [left.trim(), right.join(':').trim()];
  }),
);

const MAPPING = `Must be pairs such as email:B,total:Fees. Before each colon goes ignore or one of: ${COLUMNS.join(', ')}`;
const mappingSchema = pairsSchema
  .pipe(z.array(z.tuple([z.enum([...COLUMNS, 'ignore'], MAPPING), z.string().min(1, MAPPING)])))
  .transform((pairs) => pairs.map(([column, source]) => ({ column, source })));
export type Mapping = z.infer<typeof mappingSchema>;

const choicesSchema = pairsSchema
  .pipe(z.array(z.tuple([z.string().regex(/^\d{1,7}$/, 'Must be pairs such as 4:add,7:skip'), choiceSchema])))
  .transform((pairs) => new Map(pairs.map(([row, choice]) => [Number(row), choice])));

const switchSchema = z.enum(['true', 'false']).optional();

export const importQuerySchema = z.strictObject({
  dryRun: switchSchema.describe('Only read the file, and answer with what would become of each row.'),
  skipBadRows: switchSchema.describe('Import the good rows of a file that has bad ones. The default refuses it whole.'),
  dateOrder: z
    .enum(DATE_ORDERS)
    .optional()
    .describe('Settles dates such as 03/04/2027, if neither the header nor another date does.'),
  encoding: z
    .string()
    .max(30, { abort: true })
    .refine(isEncoding, 'Must be the name of an encoding, such as macintosh, cp850 or windows-1250')
    .optional()
    .describe('For a file that is not in UTF-8, UTF-16 or Windows-1252.'),
  sheet: text(100).optional().describe('The name of the sheet to read, if a workbook has several tables.'),
  columns: mappingSchema
    .optional()
    .describe('What columns hold, each by its letter or header: `email:B,total:Owing,ignore:F`.'),
  headerRow: z.coerce.number().int().min(0).optional().describe('If it is not found. 0 for a file with no header.'),
  onDifferent: choiceSchema
    .optional()
    .describe(
      'For a row whose payer has a different plan: `skip` the row, `add` a second plan, or cancel that plan and `replace` it.',
    ),
  choices: choicesSchema.optional().describe('The same for single rows, before `onDifferent`: `4:add,7:replace`.'),
  invite: switchSchema.describe('Mail the payer of each plan that is created its terms and their link.'),
});
export type ImportQuery = z.infer<typeof importQuerySchema>;
