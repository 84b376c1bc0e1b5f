// Starts a merchant's reconciliation, and takes it forward a step at a time.
import { addDays, dateIn } from '../core/calendar.js';
import type { Context } from '../core/context.js';
import { MINUTE } from '../core/time.js';
import { GATEWAY_TIME_ZONE } from '../gateways/sportspay/formats.js';
import { loadMerchant } from '../merchants/merchant.js';
import type { MerchantState } from '../merchants/record.js';
import type { RequestMark } from '../records/envelope.js';
import type { Change } from '../records/kind.js';
import { list } from '../records/list.js';
import { read, update, upsert } from '../records/store.js';
import { onDue } from '../records/wake.js';
import { checkOurPayments } from './our-payments.js';
import { checkPlans } from './plans.js';
import { addCounts, NOTHING, type Progress, type Report, reportKind } from './report.js';
import type { Run, StepResult } from './step.js';
import { checkTheirTransactions } from './their-transactions.js';

/** Longer than the reconciler may run, so that a step is taken again only if its worker has died. */
const LEASE_MS = 3 * MINUTE;
const RETRY_DELAYS_MS = [2 * MINUTE, 10 * MINUTE, 30 * MINUTE];
/** Small steps run back to back, which saves a quiet merchant two writes and a message for each. */
const STEPS_PER_WAKE = 4;

export const reportDate = (now: number): string => dateIn(GATEWAY_TIME_ZONE, now);

async function lastComparedDay(
  ctx: Context,
  { id: merchantId, createdAt }: MerchantState,
  date: string,
): Promise<string> {
  const id = addDays(date, -1);
  const previous =
    (await read(ctx, reportKind, { merchantId, id }))?.state ??
    (await list(ctx, reportKind, { merchantId, to: id, limit: 1 })).data[0];
  return previous?.paymentsThrough ?? addDays(reportDate(createdAt), -1);
}

/** The daily run does nothing if the day has a report. On demand, a finished one runs again, and keeps what it had found. */
export async function startReport(
  ctx: Context,
  merchant: MerchantState,
  date: string,
  asked?: { request?: RequestMark },
): Promise<Report> {
  const ref = { merchantId: merchant.id, id: date };
  const paymentsThrough = await lastComparedDay(ctx, merchant, date);
  const rule = (report: Report | undefined, now: number): Change<Report> | undefined => {
    if (report !== undefined && asked === undefined) return undefined;
    if (report?.work) return { state: { ...report, onDemand: true } };
    const kept = ({ repaired, flagged } = NOTHING): Report['plans'] => ({ ...NOTHING, repaired, flagged });
    const work = { progress: { phase: 'plans' as const, retryIds: [] }, step: 0, failures: 0, dueAt: now };
    const counts = { plans: kept(report?.plans), payments: kept(report?.payments) };
    return { state: { ...ref, startedAt: now, onDemand: asked !== undefined, ...counts, paymentsThrough, work } };
  };
  return (await upsert(ctx, reportKind, ref, rule, asked)).state;
}

function takeStep(run: Run, progress: Progress): Promise<StepResult> {
  switch (progress.phase) {
    case 'plans':
      return checkPlans(run, progress);
    case 'theirs':
      return checkTheirTransactions(run, progress);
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
    step,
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

export const reportWaker = onDue(reportKind, async (ctx, record) => {
  const leased = await update(ctx, reportKind, record, ({ work, ...report }, now) =>
    work && work.dueAt <= now
      ? { state: { ...report, work: { ...work, step: work.step + 1, dueAt: now + LEASE_MS } } }
      : undefined,
  );
  if (!leased.changed) return;
  const merchant = await loadMerchant(ctx, leased.state.merchantId);
  let report = leased.state;
  for (let steps = 0; steps < STEPS_PER_WAKE && report.work; steps += 1) {
    report = applied(report, await takeStep({ ctx, merchant, report }, report.work.progress), ctx.now());
    if (report.work && report.work.dueAt > ctx.now()) break;
  }

  const { repaired, flagged, unreachable } = addCounts(report.plans, report.payments);
  const { changed } = await update(ctx, reportKind, leased, ({ work, onDemand }) => {
    if (work?.step !== leased.state.work?.step) return undefined;
    const isNews = report.work === undefined && (onDemand || repaired + flagged + unreachable > 0);
    return { state: { ...report, onDemand }, events: isNews ? ['reconciliation.completed'] : [] };
  });
  if (changed && report.work === undefined && unreachable > 0) ctx.metric('ReconciliationUnfinished');
});
