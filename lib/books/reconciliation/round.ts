// One day's round of all the merchants. The schedule only writes this record, and the worker does the rest.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { DAY, HOUR } from '#lib/base/core/time.js';
import { type Kind, PLATFORM } from '#lib/base/records/kind.js';
import { create } from '#lib/base/records/store.js';
import { reportDate } from './days.js';

const FINISHES_WITHIN_MS = 6 * HOUR;

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  startedAt: z.number(),
  phase: z.enum(['starting', 'checking', 'over']),
  cursor: z.string().optional(),
});
type Round = z.infer<typeof stateSchema>;

/** It runs in the general lane, so that it still raises the alarm when the reconciler is what has failed. */
export const roundKind: Kind<Round> = {
  name: 'reconciliation-round',
  schema: stateSchema,
  dueAt: ({ phase, startedAt }) =>
    ({ starting: startedAt, checking: startedAt + FINISHES_WITHIN_MS, over: undefined })[phase],
  discardAt: ({ startedAt }) => startedAt + 30 * DAY,
};

export async function startRound(ctx: Context): Promise<void> {
  const startedAt = ctx.now();
  await create(ctx, roundKind, {
    state: { merchantId: PLATFORM, id: reportDate(startedAt), startedAt, phase: 'starting' as const },
  });
}
