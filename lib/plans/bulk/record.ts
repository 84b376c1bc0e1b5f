import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { instant, instantOrNull } from '#lib/base/core/time.js';
import { byCreation, type Kind } from '#lib/base/records/kind.js';

export const actionSchema = z.enum(['remind', 'postpone', 'withdraw']);

const tallySchema = z.object({
  done: z.int(),
  skipped: z.int().describe('There was nothing to do to them.'),
  failed: z.int(),
  refunded: z.int().describe('What has gone back to cards.'),
  refundOffline: z.int().describe('What the club must return by hand.'),
});
export type Tally = z.infer<typeof tallySchema>;

export const NO_TALLY: Tally = { done: 0, skipped: 0, failed: 0, refunded: 0, refundOffline: 0 };
export const endedIn = ({ done, skipped, failed }: Tally): number => done + skipped + failed;

const orderSchema = z.object({
  action: actionSchema,
  program: z.string().optional(),
  overdue: z.boolean().optional(),
  days: z.int().optional(),
  from: z.string().optional(),
  keep: z.int().optional(),
});
export type Order = z.infer<typeof orderSchema>;

const stateSchema = orderSchema.extend({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  by: z.string(),
  total: z.int(),
  tally: tallySchema,
  finishedAt: z.number().optional(),
  /** Absent once it has finished, so that it then keeps no one's words. */
  work: z
    .object({
      /** It first lists its objects, and then passes over them until each has an outcome. */
      phase: z.enum(['plans', 'payments', 'acting']),
      planIds: z.array(z.string()).optional(),
      reason: z.string().optional(),
      cursor: z.string().optional(),
      pass: z.int(),
      /** Of this pass so far. */
      seen: z.int(),
      tally: tallySchema,
      dueAt: z.number(),
    })
    .optional(),
});
export type BulkAction = z.infer<typeof stateSchema>;

export const bulkSummarySchema = z
  .object({
    id: z.string(),
    action: actionSchema,
    status: z.enum(['running', 'completed']),
    program: z.string().nullable(),
    total: z.int().describe('How many objects it has found so far.'),
    ...tallySchema.shape,
    createdAt: instantSchema,
    finishedAt: instantSchema.nullable(),
  })
  .meta({ id: 'BulkActionSummary' });

export function bulkSummary(state: BulkAction): z.infer<typeof bulkSummarySchema> {
  const { id, action, program = null, total, tally, work } = state;
  const times = { createdAt: instant(state.createdAt), finishedAt: instantOrNull(state.finishedAt) };
  return { id, action, status: work ? 'running' : 'completed', program, total, ...tally, ...times };
}

export const bulkActionKind: Kind<BulkAction, 'bulk_action.created' | 'bulk_action.completed'> = {
  name: 'bulk-action',
  schema: stateSchema,
  punctual: true,
  dueAt: ({ work }) => work?.dueAt,
  listOrder: byCreation,
  published: {
    schema: bulkSummarySchema,
    view: bulkSummary,
    events: {
      'bulk_action.created': 'Someone asked to remind, postpone or withdraw many plans. Each has its own events.',
      'bulk_action.completed': 'Each object of a bulk action has its outcome.',
    },
  },
};
