// The daily round: starts a report for every merchant, and later checks that each has finished.
import pMap from 'p-map';
import { listMerchantIds } from '#lib/accounts/merchants/directory.js';
import { merchantKind } from '#lib/accounts/merchants/record.js';
import { addDays } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { readRefs } from '#lib/base/records/list.js';
import { update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { type Report, reportKind } from './record.js';
import { roundKind } from './round.js';
import { startDailyReport } from './start.js';
import { PAGE_SIZE } from './step.js';

const CONCURRENCY = 10;

function reportsOf(ctx: Context, merchantIds: string[], id: string): Promise<Report[]> {
  return readRefs(
    ctx,
    reportKind,
    merchantIds.map((merchantId) => ({ merchantId, id })),
  );
}

async function startReports(ctx: Context, ids: string[], date: string): Promise<void> {
  const merchants = await readRefs(
    ctx,
    merchantKind,
    ids.map((id) => ({ merchantId: id, id })),
  );
  const before = new Map((await reportsOf(ctx, ids, addDays(date, -1))).map((report) => [report.merchantId, report]));
  await pMap(
    merchants.filter(({ sportspay, spreedly, formerAccounts }) => sportspay ?? spreedly ?? formerAccounts),
    (merchant) => startDailyReport(ctx, merchant, date, before.get(merchant.id)),
    { concurrency: CONCURRENCY, stopOnError: false },
  );
}

export const roundWaker = onDue(roundKind, async (ctx, record) => {
  const { id: date, phase, cursor } = record.state;
  const page = await listMerchantIds(ctx, { limit: PAGE_SIZE, cursor });
  if (phase === 'starting') await startReports(ctx, page.data, date);
  else if ((await reportsOf(ctx, page.data, date)).some(({ work }) => work)) ctx.metric('ReconciliationUnfinished');

  const nextPhase = page.nextCursor !== null ? phase : phase === 'starting' ? 'checking' : 'over';
  await update(ctx, roundKind, record, (round) =>
    round.phase === phase && round.cursor === cursor
      ? { state: { ...round, phase: nextPhase, cursor: page.nextCursor ?? undefined } }
      : undefined,
  );
  if (phase === 'starting' && page.nextCursor === null) ctx.metric('ReconciliationStarted');
});
