import assert from 'node:assert';
import { addDays, easternDay, runTime } from './calendar.js';
import { cardMask } from './cards.js';
import { instalmentFees } from './fees.js';
import type { Context } from './gateway.js';
import { notify } from './notifications.js';
import type { Schedule, ScheduledPayment, Tags, Token, Transaction } from './records.js';
import { findTransactions, transact } from './transactions.js';

export function isUnpaid({ result }: ScheduledPayment): boolean {
  return result === 'N' || result === 'D';
}

/** Where a reference was added twice, the one still to be paid. */
export function findPayment(schedule: Schedule, reference: string): ScheduledPayment | undefined {
  const namesakes = schedule.payments.filter((payment) => payment.reference === reference);
  return namesakes.find(isUnpaid) ?? namesakes[0];
}

/** The payment that a nightly run would take next, and the first day on which it may. */
function nextInLine(schedule: Schedule): { payment: ScheduledPayment; day: string } | undefined {
  if (schedule.status !== 'R') return undefined;
  let next: ReturnType<typeof nextInLine>;
  for (const payment of schedule.payments) {
    const retryOn = payment.result === 'D' ? payment.retryOn : undefined;
    const day = payment.result === 'N' ? payment.date : retryOn;
    if (day !== undefined && (next === undefined || day < next.day)) next = { payment, day };
  }
  return next;
}

function nextRunAt({ gateway, at }: Context, schedule: Schedule): number | undefined {
  const day = nextInLine(schedule)?.day;
  if (day === undefined) return undefined;
  const today = easternDay(at);
  const hour = gateway.readings.nightlyRunHour;
  // A run that is due but has not started yet must not slip to the next night.
  if (schedule.runAt !== undefined && schedule.runAt <= at && day <= today) return schedule.runAt;
  const first = runTime(day > today ? day : today, hour);
  return first > at ? first : runTime(addDays(today, 1), hour);
}

function statusOf(schedule: Schedule): Schedule['status'] {
  if (schedule.status === 'X') return 'X';
  const started = schedule.token !== undefined && schedule.payments.length > 0;
  if (started && !schedule.payments.some(isUnpaid)) return 'C';
  if (schedule.status === 'S' || schedule.status === 'E') return schedule.status;
  return started ? 'R' : 'N';
}

/** Every change goes through here, which works out the status and the next run, and saves. */
export function change<Result>(context: Context, schedule: Schedule, apply: () => Result): Result {
  const { gateway, at, server } = context;
  const lagMs = gateway.readings.serverLagSeconds * 1000;
  if (lagMs > 0 && server !== undefined) {
    const exists = gateway.index(schedule.terminalId).schedules.has(schedule.scheduleId);
    const recent = (gateway.scheduleChanges.get(schedule) ?? []).filter((earlier) => at - earlier.at < lagMs);
    recent.push({ at, server, before: exists ? structuredClone(schedule) : undefined });
    gateway.scheduleChanges.set(schedule, recent);
  }
  const result = apply();
  schedule.status = statusOf(schedule);
  schedule.runAt = nextRunAt(context, schedule);
  gateway.saveSchedule(schedule);
  return result;
}

/** The schedule as this server knows it, which may be an older state or none. */
export function viewOf(context: Context, schedule: Schedule): Schedule | undefined {
  const { gateway } = context;
  const unheard = gateway.scheduleChanges.get(schedule)?.find((stamp) => !gateway.knows(context, stamp));
  return unheard === undefined ? schedule : unheard.before;
}

export function attachCard(context: Context, schedule: Schedule, token: Token, holder: Tags): void {
  schedule.token = token.value;
  schedule.tags = { ...schedule.tags, customerName: holder.customerName, customerEmail: holder.customerEmail };
  if (schedule.status === 'E') schedule.status = 'R';
  if (!context.gateway.readings.retriesAfterNewCard) return;
  for (const payment of schedule.payments) {
    if (payment.result === 'D') payment.retryOn = addDays(easternDay(context.at), 1);
  }
}

export function chargePayment(
  context: Context,
  schedule: Schedule,
  payment: ScheduledPayment,
  { token, approvedAs }: { token: Token; approvedAs: 'captured' | 'authorized' },
): Transaction {
  const { amount, reference } = payment;
  const { scheduleId, payments } = schedule;
  // A kill between booking the charge and saving the schedule must not charge again after the restart.
  const booked = findTransactions(context, reference).filter(
    (earlier) =>
      earlier.scheduleId === scheduleId && (earlier.status === 'captured' || earlier.status === 'authorized'),
  );
  const paidCount = payments.filter((other) => other.reference === reference && other.result === 'A').length;
  const unrecorded = booked[paidCount];
  const details = { ...schedule.tags, ...instalmentFees(context, amount), scheduleId };
  const transaction =
    unrecorded?.status === 'captured'
      ? unrecorded
      : transact(context, { type: 'S', amount, reference, token, approvedAs, details });

  if (payment.result === 'D') payments.push({ ...payment, id: payments.length, reference: '', result: 'X' });
  payment.result = transaction.status === 'declined' ? 'D' : 'A';
  payment.scheduledDate ??= payment.date;
  payment.date = easternDay(context.at);
  payment.notify = 'N';
  payment.cardMask = cardMask(token.card);
  payment.response = transaction.response;
  payment.retryOn = undefined;
  if (schedule.status !== 'S') schedule.status = payment.result === 'D' ? 'E' : 'R';
  return transaction;
}

/** Charges the attached card, and tells the platform. */
export function collect(context: Context, schedule: Schedule, payment: ScheduledPayment): Transaction {
  const token = context.gateway.tokens.get(schedule.token ?? '');
  assert(token !== undefined);
  const charge = (): Transaction => chargePayment(context, schedule, payment, { token, approvedAs: 'captured' });
  const transaction = change(context, schedule, charge);
  notify(context, schedule, payment);
  return transaction;
}

export function runNightly(context: Context, schedule: Schedule): void {
  const today = easternDay(context.at);
  schedule.runAt = undefined;
  for (let next = nextInLine(schedule); next !== undefined && next.day <= today; next = nextInLine(schedule)) {
    collect(context, schedule, next.payment);
    if (context.gateway.readings.nightlyRunCharges === 'one') return;
  }
  change(context, schedule, () => undefined);
}
