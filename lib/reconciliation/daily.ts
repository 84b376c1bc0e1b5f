// The daily round: starts a report for every merchant, and later checks that each has finished.
import pMap from 'p-map';
import * as z from 'zod';
import type { Context } from '../core/context.js';
import { DAY, HOUR } from '../core/time.js';
import { listMerchantIds } from '../merchants/directory.js';
import { findSettings } from '../merchants/merchant.js';
import { type Kind, PLATFORM } from '../records/kind.js';
import { create, read, update } from '../records/store.js';
import { onDue } from '../records/wake.js';
import { reportKind } from './report.js';
import { reportDate, startReport } from './run.js';
import { PAGE_SIZE } from './step.js';

const FINISHES_WITHIN_MS = 6 * HOUR;
const CONCURRENCY = 10;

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

export const roundWaker = onDue(roundKind, async (ctx, record) => {
  const { id: date, phase, cursor } = record.state;
  const page = await listMerchantIds(ctx, { limit: PAGE_SIZE, cursor });
  const visit = async (merchantId: string): Promise<void> => {
    if (phase === 'checking') {
      if ((await read(ctx, reportKind, { merchantId, id: date }))?.state.work) ctx.metric('ReconciliationUnfinished');
      return;
    }
    const merchant = await findSettings(ctx, merchantId);
    if (merchant?.sportspay ?? merchant?.spreedly) await startReport(ctx, merchant, date);
  };
  await pMap(page.data, visit, { concurrency: CONCURRENCY, stopOnError: false });

  const nextPhase = page.nextCursor !== null ? phase : phase === 'starting' ? 'checking' : 'over';
  await update(ctx, roundKind, record, (round) =>
    round.phase === phase && round.cursor === cursor
      ? { state: { ...round, phase: nextPhase, cursor: page.nextCursor ?? undefined } }
      : undefined,
  );
  if (phase === 'starting' && page.nextCursor === null) ctx.metric('ReconciliationStarted');
});
