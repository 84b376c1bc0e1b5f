import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { hintsSchema } from '#lib/base/core/hints.js';
import { earliest, instant } from '#lib/base/core/time.js';
import { byCreation, type Kind } from '#lib/base/records/kind.js';
import { missesSchema } from '#lib/gateways/misses.js';

/** With these, an export stays near 250 KB at the most. */
export const CARDS_MAX = 2_000;
export const FILES_MAX = 20;
export const REASONS_MAX = 10;

const exclusionsSchema = z.array(z.object({ reason: z.string(), ids: z.array(z.string()) }));
export type Exclusions = z.infer<typeof exclusionsSchema>;

const fileSchema = z.object({
  url: z.string(),
  paymentMethodIds: z.array(z.string()),
  /** Their tokens in the same order, until the file has ended. */
  sealedTokens: z.string().optional(),
  /** `sent` is written before the request leaves, by the one process that may send it. */
  status: z.enum(['queued', 'sent', 'succeeded', 'failed', 'unknown']),
  sentAt: z.number().optional(),
  dueAt: z.number().optional(),
  misses: missesSchema.optional(),
  transactionId: z.string().optional(),
  error: z.string().optional(),
  excluded: exclusionsSchema,
});
export type ExportFile = z.infer<typeof fileSchema>;

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  receiverId: z.string(),
  template: z.string(),
  /** The cards that Dues itself left out. */
  excluded: exclusionsSchema,
  files: z.array(fileSchema),
  hints: hintsSchema.optional(),
});
export type CardExport = z.infer<typeof stateSchema>;

const statusSchema = z.enum(['processing', 'succeeded', 'failed', 'unknown']);
type Status = z.infer<typeof statusSchema>;

const fileStatusOf = ({ status }: ExportFile): Status =>
  status === 'queued' || status === 'sent' ? 'processing' : status;

export function statusOf({ files }: CardExport): Status {
  const statuses = files.map(fileStatusOf);
  return (['processing', 'unknown', 'failed'] as const).find((status) => statuses.includes(status)) ?? 'succeeded';
}

export const summarySchema = z
  .object({
    id: z.string(),
    status: statusSchema.describe('`succeeded` means that every file was written. Cards may still have been left out.'),
    receiverId: z.string(),
    exportedCount: z.int(),
    excludedCount: z.int(),
    files: z.array(
      z.object({
        url: z.string(),
        status: statusSchema,
        cardCount: z.int().describe('How many cards were submitted for it.'),
        transactionId: z.string().nullable(),
        error: z.string().nullable(),
      }),
    ),
    createdAt: instantSchema,
  })
  .meta({ id: 'CardExportSummary' });

export const cardExportSchema = summarySchema
  .extend({ excluded: z.array(z.object({ paymentMethodId: z.string(), reason: z.string() })) })
  .meta({ id: 'CardExport' });

const countOf = (exclusions: Exclusions): number => exclusions.reduce((sum, { ids }) => sum + ids.length, 0);

function exclusionsOf({ excluded, files }: CardExport): Exclusions {
  const ofFile = (file: ExportFile): Exclusions =>
    file.status === 'failed' ? [{ reason: 'Its file was not written.', ids: file.paymentMethodIds }] : file.excluded;
  return [...excluded, ...files.flatMap(ofFile)];
}

export function summaryView(state: CardExport): z.infer<typeof summarySchema> {
  const written = state.files.filter(({ status }) => status === 'succeeded');
  return {
    id: state.id,
    status: statusOf(state),
    receiverId: state.receiverId,
    exportedCount: written.reduce((sum, file) => sum + file.paymentMethodIds.length - countOf(file.excluded), 0),
    excludedCount: countOf(exclusionsOf(state)),
    files: state.files.map((file) => ({
      url: file.url,
      status: fileStatusOf(file),
      cardCount: file.paymentMethodIds.length,
      transactionId: file.transactionId ?? null,
      error: file.error ?? null,
    })),
    createdAt: instant(state.createdAt),
  };
}

export function cardExportView(state: CardExport): z.infer<typeof cardExportSchema> {
  const excluded = exclusionsOf(state).flatMap(({ reason, ids }) =>
    ids.map((paymentMethodId) => ({ paymentMethodId, reason })),
  );
  return { ...summaryView(state), excluded };
}

const EVENTS = {
  'card_export.created': 'Saved cards are being exported. `actor` is the key that asked for it.',
  'card_export.succeeded': 'Every file was written. Read the export for the cards that were left out.',
  'card_export.failed': 'At least one file was not written.',
  'card_export.unknown': 'Spreedly never said whether a file was written. Ask the receiver.',
};
export type ExportEvent = keyof typeof EVENTS;

export const cardExportKind: Kind<CardExport, ExportEvent> = {
  name: 'card-export',
  schema: stateSchema,
  timeline: true,
  dueAt: ({ files }) => earliest(...files.map(({ dueAt }) => dueAt)),
  listOrder: byCreation,
  published: { schema: summarySchema, view: summaryView, events: EVENTS },
};
