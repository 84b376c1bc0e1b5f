import * as z from 'zod';
import { planRequestSchema } from '#lib/plans/create.js';
import { adoptRequestSchema } from '#lib/plans/sportspay/adopt.js';

export const DATE_ORDERS = ['day_first', 'month_first', 'year_first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const rowRequestSchema = z.union([planRequestSchema, adoptRequestSchema]);
export type RowRequest = z.infer<typeof rowRequestSchema>;

export const rowErrorSchema = z
  .object({
    row: z.int().describe('As a spreadsheet numbers it, from 1.'),
    column: z.string().nullable().describe('As the file spells it. Null for a fault of the whole row.'),
    message: z.string(),
  })
  .meta({ id: 'RowError' });
export type RowError = z.infer<typeof rowErrorSchema>;

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

const switchSchema = z.enum(['true', 'false']).optional();

export const importQuerySchema = z.strictObject({
  dryRun: switchSchema.describe('Only read the file, and answer with the requests that it would make.'),
  skipBadRows: switchSchema.describe('Import the good rows of a file that has bad ones. The default refuses it whole.'),
  dateOrder: z
    .enum(DATE_ORDERS)
    .optional()
    .describe('Settles dates such as 03/04/2027, if no other date in the file does.'),
  encoding: z
    .string()
    .max(30, { abort: true })
    .refine(isEncoding, 'Must be the name of an encoding, such as macintosh or windows-1250')
    .optional()
    .describe('For a file that is not in UTF-8, UTF-16 or Windows-1252.'),
});
export type ImportQuery = z.infer<typeof importQuerySchema>;
