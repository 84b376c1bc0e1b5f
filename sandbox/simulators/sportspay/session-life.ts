import assert from 'node:assert';
import { addDays, easternDay } from './calendar.js';
import { askIssuer, issueToken } from './cards.js';
import { instalmentFees } from './fees.js';
import type { Context, Gateway } from './gateway.js';
import { notify } from './notifications.js';
import type { Card, Schedule, ScheduledPayment, Session, Token, Transaction } from './records.js';
import { attachCard, change, chargePayment, findPayment, isUnpaid } from './schedule-life.js';
import { openBatch, transact } from './transactions.js';

const ACKNOWLEDGE_MS = 180_000;
const RETURN_STATUS: Record<Session['state'], string> = {
  approved: '5000',
  captured: '5000',
  reversed: '5000',
  timed_out: '5050',
  open: '5071',
  cancelled: '5071',
  declined: '5073',
  polled: '5077',
  refused: '9001',
};

export function moveTo(gateway: Gateway, session: Session, state: Session['state']): void {
  session.state = state;
  gateway.saveSession(session);
}

/** The session as it stands now; `undefined` once the gateway has forgotten it. */
export function current(gateway: Gateway, session: Session | undefined): Session | undefined {
  if (session === undefined) return undefined;
  const ageSeconds = (gateway.options.now() - session.at) / 1000;
  if (ageSeconds >= gateway.readings.sessionMemorySeconds) return undefined;
  if (session.state === 'open' && ageSeconds >= gateway.readings.sessionPaySeconds)
    moveTo(gateway, session, 'timed_out');
  return session;
}

export function takesCards(schedule: Schedule): boolean {
  return 'NRE'.includes(schedule.status);
}

function scheduleOf(gateway: Gateway, session: Session): Schedule | undefined {
  return gateway.index(session.terminalId).schedules.get(session.scheduleId ?? '');
}

/** Each way of paying gives the issuer's answer. */
type Answer = { decline?: string; transaction?: Transaction } | 'refused';

function answerOf(transaction: Transaction): Answer {
  return { transaction, decline: transaction.status === 'declined' ? transaction.response : undefined };
}

function paySchedule(context: Context, session: Session, schedule: Schedule, token: Token): Answer {
  const instalment = session.charge && findPayment(schedule, session.charge.reference);
  if (instalment && !isUnpaid(instalment) && !context.gateway.readings.pageRechecksInstalment)
    return payOnce(context, { ...session, tags: { ...session.tags, invoice: schedule.tags.invoice } }, token);
  if (!takesCards(schedule)) return 'refused';
  if (session.charge === undefined) {
    const decline = askIssuer(context, token.card, 'save');
    if (decline === undefined) change(context, schedule, () => attachCard(context, schedule, token, session.tags));
    return { decline };
  }
  const payment = findPayment(schedule, session.charge.reference);
  if (payment === undefined || !isUnpaid(payment)) return 'refused';
  session.unpaid = { ...payment };
  session.charge = { ...session.charge, amount: payment.amount, fees: instalmentFees(context, payment.amount) };
  const transaction = change(context, schedule, () => {
    const charged = chargePayment(context, schedule, payment, { token, approvedAs: 'authorized' });
    if (charged.status !== 'declined') attachCard(context, schedule, token, session.tags);
    return charged;
  });
  if (transaction.status === 'declined' || context.gateway.readings.unacknowledgedInstalment !== 'reversed') {
    notify(context, schedule, payment);
  }
  return answerOf(transaction);
}

function payOnce(context: Context, { charge, tags }: Session, token: Token): Answer {
  if (charge === undefined) return { decline: askIssuer(context, token.card, 'save') };
  const { amount, reference, fees } = charge;
  const details = { ...tags, ...fees };
  return answerOf(transact(context, { type: 'S', amount, reference, token, approvedAs: 'authorized', details }));
}

/** The payer presses Pay. The session stays open only if it lets them try again after a decline. */
export function submitCard(gateway: Gateway, session: Session, card: Card): void {
  if (session.state !== 'open') return;
  const fault = session.forceDecline === true ? 'decline' : undefined;
  const context: Context = { ...gateway.context(session.terminalId), server: session.server, fault };
  const token = issueToken(context, card, 'permanent');
  const schedule = scheduleOf(gateway, session);
  const answer =
    schedule === undefined ? payOnce(context, session, token) : paySchedule(context, session, schedule, token);
  if (answer === 'refused') return moveTo(gateway, session, 'refused');
  session.declineText = answer.decline;
  if (answer.decline !== undefined) {
    return moveTo(gateway, session, gateway.readings.hostedDecline === 'retry_in_place' ? 'open' : 'declined');
  }
  session.token = token.value;
  session.transactionId = answer.transaction?.id;
  session.reverseAt = context.at + ACKNOWLEDGE_MS;
  moveTo(gateway, session, 'approved');
}

/** The payer presses Cancel. After a decline, the decline is the result. */
export function giveUp(gateway: Gateway, session: Session): void {
  if (session.state === 'open') moveTo(gateway, session, session.declineText === undefined ? 'cancelled' : 'declined');
}

export function returnUrlOf({ readings }: Gateway, session: Session): string {
  const status = RETURN_STATUS[session.state];
  const approved = status === '5000';
  const [base = '', ...fragment] = (approved ? session.successUrl : session.failureUrl).split('#');
  const id = approved || readings.failureReturnsSecureId ? `SecureID=${session.secureId}&` : '';
  return [`${base}${base.includes('?') ? readings.returnUrlJoiner : '?'}${id}Status=${status}`, ...fragment].join('#');
}

function endInstalment(context: Context, schedule: Schedule, unpaid: ScheduledPayment, outcome: string): void {
  const { readings } = context.gateway;
  const { payments } = schedule;
  const payment = payments.find(({ id }) => id === unpaid.id);
  assert(payment !== undefined);
  if (outcome === 'captured') {
    if (readings.unacknowledgedInstalment === 'reversed') notify(context, schedule, payment);
    return;
  }
  const retryOn = readings.retriesAfterNewCard ? addDays(easternDay(context.at), 1) : undefined;
  change(context, schedule, () => {
    // The decline comes back, so the copy that the approval archived goes.
    if (unpaid.result === 'D' && payments.at(-1)?.result === 'X') payments.pop();
    Object.assign(payment, unpaid, schedule.status === 'X' ? { result: 'S' } : { retryOn });
  });
}

function end(context: Context, session: Session, state: 'captured' | 'reversed'): void {
  const { gateway } = context;
  // The transaction is saved first, and is the truth if a kill came between the two saves.
  const transaction = gateway.transactions.get(session.transactionId ?? '');
  if (transaction?.status === 'authorized') {
    gateway.saveTransaction(Object.assign(transaction, { status: state, batch: openBatch(context) }));
  }
  const outcome = transaction?.status === 'captured' || transaction?.status === 'reversed' ? transaction.status : state;
  const schedule = scheduleOf(gateway, session);
  if (schedule !== undefined && session.unpaid !== undefined) endInstalment(context, schedule, session.unpaid, outcome);
  moveTo(gateway, session, outcome);
}

export function capture(context: Context, session: Session): void {
  end(context, session, 'captured');
}

/** Ends an approval that the platform did not want, or did not acknowledge in time. */
export function release(context: Context, session: Session): void {
  const stands = session.unpaid !== undefined && context.gateway.readings.unacknowledgedInstalment === 'stands';
  end(context, session, stands ? 'captured' : 'reversed');
}

/** Also runs before each message, so that the deadline holds even if nobody has called `runDue`. */
export function releaseOverdue(gateway: Gateway, now = gateway.options.now()): void {
  for (const { item, at } of gateway.reversals.takeDue(now)) release(gateway.context(item.terminalId, at), item);
}
