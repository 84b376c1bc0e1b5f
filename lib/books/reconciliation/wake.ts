// Takes a merchant's reconciliation forward a step at a time.

import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { addDays, daysBetween } from '#lib/base/core/calendar.js';
import { MINUTE } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { startAudit } from '../audit/record.js';
import { flagUnreadable } from './flag.js';
import { runOn, withNextAccount } from './former-accounts.js';
import { checkOurPayments } from './our-payments.js';
import { checkPlans } from './plans.js';
import { addCounts, type Progress, type Report, reportKind } from './record.js';
import { checkSportsPayBooks } from './sportspay-books.js';
import type { Run, StepResult } from './step.js';

const RETRY_DELAYS_MS = [2 * MINUTE, 10 * MINUTE, 30 * MINUTE];
/** Small steps run back to back, which saves a quiet merchant two writes and a message for each. */
const STEPS_PER_WAKE = 4;
/** An outage shorter than this is left to the alarm. */
const DAYS_OPEN_MAX = 4;

function takeStep(run: Run, progress: Progress): Promise<StepResult> {
  switch (progress.phase) {
    case 'plans':
      return checkPlans(run, progress);
    case 'spreedly':
      return import('./spreedly-books.js').then(({ checkSpreedlyBooks }) => checkSpreedlyBooks(run, progress));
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
    const result = await takeStep(runOn({ ctx, merchant, report }), report.work.progress);
    report = withNextAccount(report, applied(report, result, ctx.now()), merchant, ctx.now());
    if (report.work && report.work.dueAt > ctx.now()) break;
  }

  const { repaired, flagged, unreachable } = addCounts(report.plans, report.payments);
  // Days without a terminal hold nothing for a later one to compare.
  if (report.work === undefined && merchant.sportspay === undefined && report.payments.unreachable === 0)
    report = { ...report, paymentsThrough: addDays(report.id, -1) };
  if (
    report.work === undefined &&
    merchant.sportspay &&
    daysBetween(report.paymentsThrough, report.id) > DAYS_OPEN_MAX &&
    !report.onDemand
  )
    await flagUnreadable({ ctx, merchant, report }, 'has not answered for every payment in several days');
  if (report.work === undefined) await startAudit(ctx, merchant.id);
  const { changed } = await update(ctx, reportKind, record, ({ work, onDemand }) => {
    if (work?.step !== record.state.work?.step) return undefined;
    const isNews = report.work === undefined && (onDemand || repaired + flagged + unreachable > 0);
    return { state: { ...report, onDemand }, events: isNews ? ['reconciliation.completed'] : [] };
  });
  if (changed && report.work === undefined && unreachable > 0) ctx.metric('ReconciliationUnfinished');
});
