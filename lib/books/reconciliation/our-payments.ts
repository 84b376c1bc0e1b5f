// Pages through Dues's books, looking for what the gateway lacks.

import pMap from 'p-map';
import { addDays } from '#lib/base/core/calendar.js';
import { branch } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import { MINUTE } from '#lib/base/core/time.js';
import { dayStart } from '#lib/base/records/day-order.js';
import { timeOrder } from '#lib/base/records/kind.js';
import { list } from '#lib/base/records/list.js';
import { nameOfKind } from '#lib/gateways/gateway.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { lookUpAttempt } from '#lib/payments/look-up.js';
import { AMENDED_GROUP, paymentKind } from '#lib/payments/record.js';
import { type Attempt, type Payment, statusOf } from '#lib/payments/state.js';
import { firstDay, lastDay } from './days.js';
import { closeUnreadable, flag } from './flag.js';
import { addCounts, type Counts, type Progress } from './record.js';
import { unsighted } from './sightings.js';
import { GATEWAY_CONCURRENCY, hasTime, PAGE_SIZE, type Run, type StepResult } from './step.js';

/** The gateway's list can lag, so a payment younger than this is left to the next run. */
const SETTLING_MS = 15 * MINUTE;

interface Held {
  payment: Payment;
  attempt: Attempt;
  reference: string;
}

/** First the payments made on those days, then older ones that have been captured or refunded since. */
export async function checkOurPayments(run: Run, progress: Progress & { phase: 'ours' }): Promise<StepResult> {
  const { ctx, merchant, report } = run;
  const { amended, cursor } = progress;
  if (!hasTime(ctx)) return { next: progress };
  const from = dayStart(GATEWAY_TIME_ZONE, firstDay(report));
  const until = dayStart(GATEWAY_TIME_ZONE, addDays(lastDay(report), 1));
  const range = amended ? { group: AMENDED_GROUP } : { to: timeOrder(until) };
  const page = await list(ctx, paymentKind, {
    merchantId: merchant.id,
    from: timeOrder(from),
    ...range,
    oldestFirst: true,
    limit: PAGE_SIZE,
    cursor,
  });

  const isOfThoseDays = ({ kind, status, createdAt }: Attempt): boolean =>
    status === 'approved' &&
    kind !== 'authorize' &&
    createdAt >= from &&
    createdAt < Math.min(until, ctx.now() - SETTLING_MS);
  const held = page.data
    .filter((payment) => payment.account === merchant.sportspay?.terminalId && statusOf(payment) === 'succeeded')
    .filter((payment) => !amended || payment.createdAt < from)
    .flatMap((payment) =>
      payment.attempts.filter(isOfThoseDays).map((attempt) => ({ payment, attempt, reference: attempt.reference })),
    );
  const suspects = await unsighted(ctx, merchant.id, held);
  const payments = addCounts(
    ...(await pMap(suspects, (suspect) => lookFor(run, suspect), { concurrency: GATEWAY_CONCURRENCY })),
  );

  if (page.nextCursor !== null) return { payments, next: { ...progress, cursor: page.nextCursor } };
  if (!amended) return { payments, next: { phase: 'ours', amended: true } };
  const isWhole = report.payments.unreachable + payments.unreachable === 0;
  if (isWhole && (report.onDemand || firstDay(report) < lastDay(report))) await closeUnreadable(run);
  return { payments, paymentsThrough: isWhole ? addDays(report.id, -1) : undefined, next: undefined };
}

/** Dues never takes a payment off its books by itself: the gateway's list may be what is wrong. */
async function lookFor(run: Run, { payment, attempt, reference }: Held): Promise<Partial<Counts>> {
  if (!hasTime(run.ctx)) return { unreachable: 1 };
  const { kind } = await lookUpAttempt(branch(run.ctx), run.merchant, payment, attempt);
  if (kind === 'approved') return {};
  if (kind !== 'missing' && kind !== 'declined') return { unreachable: 1 };
  const { amount } = attempt;
  return flag(run, {
    type: 'missing_at_gateway',
    summary: `Dues holds a ${nameOfKind(attempt.kind)} of ${formatMoney(amount, payment.currency)} that the gateway does not list. Check its reference in the gateway's portal.`,
    objectId: payment.id,
    reference,
    amount,
    difference: { field: attempt.kind, ours: amount },
  });
}
