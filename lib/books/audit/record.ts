import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { upsert } from '#lib/base/records/store.js';
import { bookmarkSchema } from '../deposits/take.js';

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  firstAt: z.number(),
  /** The records that the log names before this offset have been compared with the journal. */
  offset: z.int(),
  /** The days that the journal's batches up to this one touched have been compared with the records. */
  batch: z.int(),
  /** By terminal. */
  deposits: z.record(z.string(), bookmarkSchema),
  work: z
    .object({
      phase: z.enum(['records', 'deposits', 'days']),
      /** While comparing days: the batch to reach, and the last day that is done. */
      batch: z.int().optional(),
      day: z.string().optional(),
      dueAt: z.number(),
    })
    .optional(),
});
export type Audit = z.infer<typeof stateSchema>;

/** A merchant's daily audit. Each run goes on from where the last one stopped, so it reads only what is new. */
export const auditKind: Kind<Audit> = {
  name: 'books-audit',
  schema: stateSchema,
  punctual: true,
  dueAt: ({ work }) => work?.dueAt,
  lane: () => 'reconciliation',
};

export const auditRef = (merchantId: string): Ref => ({ merchantId, id: 'current' });

export async function startAudit(ctx: Context, merchantId: string): Promise<void> {
  const ref = auditRef(merchantId);
  await upsert(
    ctx,
    auditKind,
    ref,
    (audit = { ...ref, firstAt: ctx.now(), offset: 0, batch: 0, deposits: {} }, dueAt) =>
      audit.work ? undefined : { state: { ...audit, work: { phase: 'records' as const, dueAt } } },
  );
}
