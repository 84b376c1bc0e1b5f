// Starts a merchant's reconciliation, and takes it forward a step at a time.
import { addDays } from '../core/calendar.js';
import type { Context } from '../core/context.js';
import { MINUTE } from '../core/time.js';
import { loadMerchant } from '../merchants/merchant.js';
import type { MerchantState } from '../merchants/record.js';
import type { RequestMark } from '../records/envelope.js';
import type { Change } from '../records/kind.js';
import { list } from '../records/list.js';
import { create, update, upsert } from '../records/store.js';
import { onDue } from '../records/wake.js';
import { reportDate } from './days.js';
import { checkOurPayments } from './our-payments.js';
import { checkPlans } from './plans.js';
import { addCounts, NOTHING, type Progress, type Report, reportKind } from './record.js';
import { checkSportsPayBooks } from './sportspay-books.js';
import { checkSpreedlyBooks } from './spreedly-books.js';
import type { Run, StepResult } from './step.js';

const RETRY_DELAYS_MS = [2 * MINUTE, 10 * MINUTE, 30 * MINUTE];
/** Small steps run back to back, which saves a quiet merchant two writes and a message for each. */
const STEPS_PER_WAKE = 4;

/** Pass the report of the day before if you have read it. */
async function lastComparedDay(ctx: Context, merchant: MerchantState, date: string, known?: Report): Promise<string> {
  const to = addDays(date, -1);
  const previous = known ?? (await list(ctx, reportKind, { merchantId: merchant.id, to, limit: 1 })).data[0];
  return previous?.paymentsThrough ?? addDays(reportDate(merchant.createdAt), -1);
}

/** A report that runs again keeps count of what it had found. */
function started(
  base: Pick<Report, 'merchantId' | 'id' | 'onDemand' | 'paymentsThrough'>,
  now: number,
  before?: Report,
): Change<Report> {
  const kept = ({ repaired, flagged } = NOTHING): Report['plans'] => ({ ...NOTHING, repaired, flagged });
  const work = { progress: { phase: 'plans' as const, retryIds: [] }, step: 0, failures: 0, dueAt: now };
  return { state: { ...base, startedAt: now, plans: kept(before?.plans), payments: kept(before?.payments), work } };
}

/** Does nothing if the day's own run has begun. */
export async function startDailyReport(
  ctx: Context,
  merchant: MerchantState,
  date: string,
  dayBefore?: Report,
): Promise<void> {
  const paymentsThrough = await lastComparedDay(ctx, merchant, date, dayBefore);
  const base = { merchantId: merchant.id, id: date, onDemand: false, paymentsThrough };
  const { state, changed } = await create(ctx, reportKind, started(base, ctx.now()));
  // One that was asked for in the small hours may have run before the gateway's nightly charges.
  if (!changed && state.onDemand && state.work === undefined) {
    await update(ctx, reportKind, state, (report, now) => (report.work ? undefined : started(base, now, report)));
  }
}

export async function startReportNow(ctx: Context, merchant: MerchantState, request?: RequestMark): Promise<Report> {
  const ref = { merchantId: merchant.id, id: reportDate(ctx.now()) };
  const base = { ...ref, onDemand: true, paymentsThrough: await lastComparedDay(ctx, merchant, ref.id) };
  const rule = (report: Report | undefined, now: number): Change<Report> | undefined => {
    if (report?.work === undefined) return started(base, now, report);
    return report.onDemand ? undefined : { state: { ...report, onDemand: true } };
  };
  return (await upsert(ctx, reportKind, ref, rule, { request })).state;
}

function takeStep(run: Run, progress: Progress): Promise<StepResult> {
  switch (progress.phase) {
    case 'plans':
      return checkPlans(run, progress);
    case 'spreedly':
      return checkSpreedlyBooks(run, progress);
    case 'theirs':
      return checkSportsPayBooks(run, progress);
    case 'ours':
      return checkOurPayments(run, progress);
  }
}

function applied(report: Report, result: StepResult, now: number): Report {
  const { failures = 0, step = 0 } = report.work ?? {};
  const delayMs = result.stalled && !result.stalled.isHopeless ? RETRY_DELAYS_MS[failures] : undefined;
  const {
    plans = {},
    payments = {},
    paymentsThrough,
    next,
  } = result.stalled && delayMs === undefined ? result.stalled.otherwise : result;
  // Once the retries are used up they stay so, or an outage would be waited out again for every page.
  const work = next && {
    progress: next,
    step: step + 1,
    failures: result.stalled ? failures + 1 : 0,
    dueAt: now + (delayMs ?? 0),
  };
  return {
    ...report,
    plans: addCounts(report.plans, plans),
    payments: addCounts(report.payments, payments),
    paymentsThrough: paymentsThrough ?? report.paymentsThrough,
    finishedAt: work ? undefined : now,
    work,
  };
}

/** Two workers may take the same step. That repairs nothing twice, and only the first to finish is counted and goes on. */
export const reportWaker = onDue(reportKind, async (ctx, record) => {
  const merchant = await loadMerchant(ctx, record.state.merchantId);
  let report = record.state;
  for (let steps = 0; steps < STEPS_PER_WAKE && report.work; steps += 1) {
    report = applied(report, await takeStep({ ctx, merchant, report }, report.work.progress), ctx.now());
    if (report.work && report.work.dueAt > ctx.now()) break;
  }

  const { repaired, flagged, unreachable } = addCounts(report.plans, report.payments);
  const { changed } = await update(ctx, reportKind, record, ({ work, onDemand }) => {
    if (work?.step !== record.state.work?.step) return undefined;
    const isNews = report.work === undefined && (onDemand || repaired + flagged + unreachable > 0);
    return { state: { ...report, onDemand }, events: isNews ? ['reconciliation.completed'] : [] };
  });
  if (changed && report.work === undefined && unreachable > 0) ctx.metric('ReconciliationUnfinished');
});
