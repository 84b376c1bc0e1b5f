import * as z from 'zod';
import type { Kind, Ref } from '#lib/base/records/kind.js';

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  /** How many batches have been entered. */
  batch: z.int(),
  /** The entries of the last one, packed, until all that follows from them has been written. */
  pending: z.string().optional(),
  /** By terminal: the last of the gateway's days that deposits have been explained with. */
  sealed: z.record(z.string(), z.string()),
  /** Present until the money from before the journal has been entered. */
  opening: z
    .object({ phase: z.enum(['payments', 'plans']), cursor: z.string().optional(), dueAt: z.number() })
    .optional(),
});
export type Journal = z.infer<typeof stateSchema>;

/** The head of a merchant's journal. Whoever wins its write decides the next batch. */
export const journalKind: Kind<Journal> = {
  name: 'journal',
  schema: stateSchema,
  dueAt: ({ opening }) => opening?.dueAt,
};

export const journalRef = (merchantId: string): Ref => ({ merchantId, id: 'head' });
