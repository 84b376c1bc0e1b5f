// One merchant's catching up after a restore.
import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { instant, instantOrNull } from '#lib/base/core/time.js';
import type { Kind } from '#lib/base/records/kind.js';
import { restoreCheckPart } from '#lib/payments/lost.js';

const workSchema = z.object({
  /** The gateways' books are reconciled, the plans are gone through, and what is left over is listed. */
  phase: z.enum(['books', 'plans', 'leftovers']),
  dueAt: z.number(),
  step: z.int(),
  /** The reconciliation that it waits for, and how many it has started. */
  reportId: z.string().optional(),
  runs: z.int(),
  cursor: z.string().optional(),
});
export type Work = z.infer<typeof workSchema>;

const stateSchema = z.object({
  ...restoreCheckPart.schema.shape,
  merchantId: z.string(),
  /** The restore's. */
  id: z.string(),
  /** The log's first lost offset, and the time of the last event before it. */
  offset: z.int(),
  lastEventAt: z.number(),
  work: workSchema.optional(),
});
export type RestoreCheck = z.infer<typeof stateSchema>;

const viewSchema = z
  .object({
    restoreId: z.string(),
    offset: z.int().describe('The events that were once at this offset and after it are lost.'),
    lastEventAt: instantSchema.describe('Dues remembers nothing of this merchant after this.'),
    finishedAt: instantSchema.nullable(),
  })
  .meta({ id: 'RestoreCheck' });

const EVENTS = {
  'restore_check.started':
    'The table was restored. Objects have gone back to earlier versions, so forget the `objectVersion`s that you hold.',
  'restore_check.completed': "This merchant's gateways have been read. Review items say what a person must confirm.",
};

export const restoreCheckKind: Kind<RestoreCheck, keyof typeof EVENTS> = {
  name: restoreCheckPart.kindName,
  schema: stateSchema,
  punctual: true,
  dueAt: ({ work }) => work?.dueAt,
  published: {
    schema: viewSchema,
    view: ({ id, offset, lastEventAt, finishedAt }) => ({
      restoreId: id,
      offset,
      lastEventAt: instant(lastEventAt),
      finishedAt: instantOrNull(finishedAt),
    }),
    events: EVENTS,
  },
};
