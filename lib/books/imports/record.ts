// An import holds its progress and no personal details. Its rows lie in chunks, which go once they are done.
import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { DAY, instant, instantOrNull } from '#lib/base/core/time.js';
import { addsFields, byCreation, type Kind } from '#lib/base/records/kind.js';
import { ERRORS_KEPT_MAX } from './limits.js';
import { rowErrorSchema, rowRequestSchema } from './schemas.js';

const CHUNK_KEPT_MS = 7 * DAY;

const shownFields = {
  id: z.string(),
  status: z.enum(['running', 'completed', 'stopped']).describe('If it is `stopped`, send the file again for the rest.'),
  rowCount: z.int(),
  created: z.int().describe('Rows that made or adopted a plan.'),
  existing: z.int().describe('Rows that already had their plan.'),
  failed: z.int().describe('Bad rows that were skipped, and rows that the gateway refused.'),
  skipped: z.int().describe('Titles, sums, notes, and rows skipped by choice. They are not in `rowCount`.'),
  warnings: z.array(rowErrorSchema).describe(`The first ${ERRORS_KEPT_MAX}. Among them is why each row was skipped.`),
  errors: z.array(rowErrorSchema).describe(`The first ${ERRORS_KEPT_MAX}, and last why it stopped, if it did.`),
};

const stateSchema = z.object({
  ...shownFields,
  merchantId: z.string(),
  createdAt: z.number(),
  finishedAt: z.number().optional(),
  /** Those still to do. */
  chunkIds: z.array(z.string()),
  /** How many rows of the first of them are done. */
  position: z.int(),
  progressedAt: z.number(),
  workAt: z.number().optional(),
});
export type Import = z.infer<typeof stateSchema>;

export const importSchema = z
  .object({
    ...shownFields,
    processed: z.int().describe('How many of `rowCount` are done, in any of those three ways.'),
    createdAt: instantSchema,
    finishedAt: instantSchema.nullable(),
  })
  .meta({ id: 'Import' });

export function importView(state: Import): z.infer<typeof importSchema> {
  const { id, status, rowCount, created, existing, failed, errors, skipped, warnings } = state;
  const times = { createdAt: instant(state.createdAt), finishedAt: instantOrNull(state.finishedAt) };
  return {
    id,
    status,
    rowCount,
    processed: created + existing + failed,
    created,
    existing,
    failed,
    errors,
    skipped,
    warnings,
    ...times,
  };
}

const EVENTS = {
  'import.created': 'A file was accepted. Each plan that it makes has its own events.',
  'import.completed': 'Every row has been tried. See `failed`.',
  'import.stopped': 'The gateway stayed out of reach, so the remaining rows were not tried.',
};
export type ImportEvent = keyof typeof EVENTS;

export const importKind: Kind<Import, ImportEvent> = {
  name: 'import',
  schema: stateSchema,
  migrations: [(stored) => ({ skipped: 0, warnings: [], ...(stored as object) })],
  punctual: true,
  dueAt: ({ workAt }) => workAt,
  listOrder: byCreation,
  published: { schema: importSchema, view: importView, events: EVENTS },
};

const entrySchema = z.object({
  row: z.int(),
  request: rowRequestSchema,
  seed: z.string(),
  /** The plan that the row was found to have. */
  planId: z.string().optional(),
  /** The plan to cancel first. */
  replaces: z.string().optional(),
});
export type Entry = z.infer<typeof entrySchema>;

const chunkSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  entries: z.array(entrySchema),
});

export const importChunkKind: Kind<z.infer<typeof chunkSchema>> = {
  name: 'import-chunk',
  schema: chunkSchema,
  migrations: [addsFields],
  discardAt: ({ createdAt }) => createdAt + CHUNK_KEPT_MS,
};
