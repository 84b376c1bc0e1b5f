import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { instant, instantOrNull } from '#lib/base/core/time.js';
import type { Kind } from '#lib/base/records/kind.js';

export const WAITING_SHOWN = 20;

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  finishedAt: z.number().optional(),
  erased: z.int(),
  waitingFor: z.array(z.string()),
  /** Absent once it has finished, so that the erasure itself keeps nothing of the person. */
  work: z.object({ sealedEmail: z.string(), dueAt: z.number() }).optional(),
});
export type Erasure = z.infer<typeof stateSchema>;

export const erasureSchema = z
  .object({
    id: z.string(),
    status: z.enum(['running', 'completed']),
    erased: z.int().describe('How many payments, checkouts, plans and saved cards have been erased so far.'),
    waitingFor: z.array(z.string()).describe('Objects that are still in use. Each is erased once it has ended.'),
    createdAt: instantSchema,
    finishedAt: instantSchema.nullable(),
  })
  .meta({ id: 'Erasure' });

export function erasureView({
  id,
  work,
  erased,
  waitingFor,
  createdAt,
  finishedAt,
}: Erasure): z.infer<typeof erasureSchema> {
  return {
    id,
    status: work ? 'running' : 'completed',
    erased,
    waitingFor,
    createdAt: instant(createdAt),
    finishedAt: instantOrNull(finishedAt),
  };
}

export const erasureKind: Kind<Erasure, 'erasure.created' | 'erasure.completed'> = {
  name: 'erasure',
  schema: stateSchema,
  dueAt: ({ work }) => work?.dueAt,
  published: {
    schema: erasureSchema,
    view: erasureView,
    events: {
      'erasure.created': "Someone asked for a customer's personal details to be erased. `actor` says who.",
      'erasure.completed': "A customer's personal details are gone from Dues. Each object had its own `erased` event.",
    },
  },
};
