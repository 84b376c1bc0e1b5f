import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import type { Change } from '#lib/base/records/kind.js';
import { list } from '#lib/base/records/list.js';
import { create, update, upsert } from '#lib/base/records/store.js';
import { DAYS_BACK_MAX, reportDate } from './days.js';
import { NOTHING, type Report, reportKind } from './record.js';

/** Pass the report of the day before if you have read it. */
async function lastComparedDay(ctx: Context, merchant: MerchantState, date: string, known?: Report): Promise<string> {
  const to = addDays(date, -1);
  const previous = known ?? (await list(ctx, reportKind, { merchantId: merchant.id, to, limit: 1 })).data[0];
  return previous?.paymentsThrough ?? addDays(reportDate(merchant.createdAt), -1);
}

/** A report that runs again keeps count of what it had found. */
function started(
  base: Pick<Report, 'merchantId' | 'id' | 'onDemand' | 'paymentsThrough' | 'from'>,
  now: number,
  before?: Report,
): Change<Report> {
  const kept = ({ repaired, flagged } = NOTHING): Report['plans'] => ({ ...NOTHING, repaired, flagged });
  // Days that an earlier run of today has opened again stay open, and a step of it that is under way is not counted.
  const [paymentsThrough = base.paymentsThrough] = [base.paymentsThrough, before?.paymentsThrough].sort();
  const step = (before?.work?.step ?? -1) + 1;
  const work = { progress: { phase: 'plans' as const, retryIds: [] }, step, failures: 0, dueAt: now };
  return {
    state: {
      ...base,
      paymentsThrough,
      startedAt: now,
      plans: kept(before?.plans),
      payments: kept(before?.payments),
      work,
    },
  };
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

export async function startReportNow(
  ctx: Context,
  merchant: MerchantState,
  from?: string,
  request?: RequestMark,
): Promise<Report> {
  const ref = { merchantId: merchant.id, id: reportDate(ctx.now()) };
  if (from !== undefined && (from > ref.id || from < addDays(ref.id, -DAYS_BACK_MAX)))
    throw invalid('from', `Must be today or one of the ${DAYS_BACK_MAX} days before, in Eastern time`);
  const compared = await lastComparedDay(ctx, merchant, ref.id);
  const paymentsThrough = from !== undefined && from <= compared ? addDays(from, -1) : compared;
  const base = { ...ref, onDemand: true, paymentsThrough, from };
  const rule = (report: Report | undefined, now: number): Change<Report> | undefined => {
    if (report?.work === undefined || from !== undefined) return started(base, now, report);
    return report.onDemand ? undefined : { state: { ...report, onDemand: true } };
  };
  return (await upsert(ctx, reportKind, ref, rule, { request })).state;
}
