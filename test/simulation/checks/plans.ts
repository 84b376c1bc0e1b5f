// A plan says what the gateway's books and schedule say, and keeps to what its callers were told.
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { HOUR } from '#lib/base/core/time.js';
import { tagOf } from '../stories/club.js';
import type { Ending } from './ending.js';
import { captured } from './money.js';

const SCHEDULE_STATUSES = { needs_card: 'N', active: 'R', past_due: 'RE', paused: 'S' };
const RESULTS = { scheduled: 'N', declined: 'D' };

const todayOf = ({ world }) => dateIn('America/Toronto', world.scheduler.now);
const chargesOf = (ledger, { amount }) =>
  captured(ledger, 'charge').filter((line) => tagOf(line.amount) === tagOf(amount));

/** Spreedly cannot say what became of its charge, and a person has been asked. */
const awaitsPerson = ({ payments, isFlagged }: Ending, { id, status }) =>
  status === 'processing' && payments.some((one) => one.instalmentId === id && isFlagged(one.id, 'payment_unknown'));

export function instalmentsAgree(ending: Ending) {
  const { plans, ledger, payments, fail } = ending;
  const instalments = plans.flatMap((plan) => plan.instalments);
  for (const instalment of instalments) {
    const { id, status, amount, paymentId } = instalment;
    const [charge] = chargesOf(ledger, instalment);
    if (instalments.some((other) => other !== instalment && tagOf(other.amount) === tagOf(amount)))
      fail('mirror', `${id} is in its plan twice`);
    if (status !== 'paid' && charge && !awaitsPerson(ending, instalment))
      fail('lost money', `${id} is ${status}, but was charged as ${charge.reference}`);
    if (status !== 'paid') continue;
    const payment = payments.find((one) => one.id === paymentId);
    if (charge?.amount !== amount || payment?.amount !== amount)
      fail(
        'phantom money',
        `${id} is paid with ${amount}, its payment has ${payment?.amount} and the books ${charge?.amount}`,
      );
  }
}

/** SportsPay takes dates up to a year ahead. Dues holds back an instalment that is later than that. */
const HELD_FROM_DAYS = 360;

export function mirrorsEqualSchedules({ plans, club, fail }: Ending) {
  const schedules = club.world.gateways.sportspay.schedules(club.terminalId);
  const textOf = (scheduleId, { reference, result, amount, date }) =>
    `${scheduleId} ${reference} ${result} ${amount} ${result === 'N' && date > todayOf(club) ? date : ''}`;
  // A gateway that will not cancel a suspended schedule leaves Dues no way to empty it.
  const isLeft = ({ status, scheduleId }) =>
    status === 'S' &&
    club.world.gateways.sportspay.readings.cancelsSuspendedSchedule === false &&
    !plans.some((plan) => plan.scheduleId === scheduleId && plan.status !== 'canceled');
  const unmatched = schedules
    .filter((schedule) => !isLeft(schedule))
    .flatMap(({ scheduleId, payments }) =>
      payments.filter(({ result }) => result === 'N' || result === 'D').map((entry) => textOf(scheduleId, entry)),
    );
  for (const { id, status, scheduleId, card, cardProblem, instalments } of plans.filter(
    ({ provider }) => provider === 'sportspay',
  )) {
    let isAtGateway = false;
    for (const one of instalments.filter((instalment) => RESULTS[instalment.status])) {
      const due = one.heldUntil ?? one.dueOn;
      // In the west an entry is dated a day late for the last three days before its own.
      const clubToday = dateIn(club.timeZone, club.world.scheduler.now);
      const isShifted =
        club.timeZone === 'America/Vancouver' && card && due > clubToday && due <= addDays(clubToday, 3);
      const text = textOf(scheduleId, { ...one, result: RESULTS[one.status], date: isShifted ? addDays(due, 1) : due });
      // A schedule that is stopped gets its dates put right when it is restarted.
      const isStopped = status === 'paused' || cardProblem;
      const undated = (entry: string) => entry.slice(0, entry.lastIndexOf(' '));
      const at = unmatched.findIndex((entry) => (isStopped ? undated(entry) === undated(text) : entry === text));
      // One that was moved during a pause is put back when the plan resumes.
      const mayBeHeld = one.status === 'scheduled' && (isStopped || one.dueOn > addDays(todayOf(club), HELD_FROM_DAYS));
      if (at >= 0) unmatched.splice(at, 1);
      else if (!mayBeHeld) fail('mirror', `Only Dues has the unpaid ${text}`);
      isAtGateway ||= at >= 0;
    }
    const schedule = schedules.find((one) => one.scheduleId === scheduleId);
    if (isAtGateway && !(cardProblem ? 'S' : SCHEDULE_STATUSES[status])?.includes(schedule.status))
      fail('mirror', `${id} is ${status}, and its schedule ${schedule.status}`);
    if (isAtGateway && cardProblem !== 'deleted' && (card?.last4 ?? undefined) !== schedule.cardLast4)
      fail('mirror', `${id} has the card ${card?.last4}, and its schedule ${schedule.cardLast4}`);
  }
  for (const text of unmatched) fail('mirror', `Only the gateway has the unpaid ${text}`);
}

export function plansMoveOn(ending: Ending) {
  const { plans, club, fail } = ending;
  const overdue = addDays(todayOf(club), -1);
  for (const { id, status, pendingChange, pastDue, instalments } of plans) {
    if (instalments.some((one) => awaitsPerson(ending, one))) continue;
    if (pendingChange) fail('stuck', `${id} still has a ${pendingChange.type} on its way`);
    if (pastDue?.nextStep?.on < overdue) fail('stuck', `${id} has missed its ${pastDue.nextStep.action}`);
    for (const one of instalments) {
      if (one.status === 'processing') fail('stuck', `${one.id} is still processing`);
      if (status === 'active' && one.status === 'scheduled' && (one.heldUntil ?? one.dueOn) < overdue)
        fail('stuck', `${one.id} was due on ${one.dueOn}`);
    }
  }
}

const confirmed = ({ replies }) => replies.find(({ status }) => status === 200 || status === 201);

/** What each confirmed request promises of its instalment. */
const PROMISES = [
  ['POST', '/collect', ({ status }) => status === 'paid'],
  ['POST', '/offline-payment', ({ status }) => status === 'paid_offline'],
  ['POST', '/write-off', ({ status }) => status === 'removed'],
  ['DELETE', '', ({ status }) => status === 'removed'],
] as const;

export function editsHold({ plans, club, fail }: Ending) {
  for (const plan of plans) {
    const callsTo = (method: string, path: string) =>
      club.calls.filter((call) => call.method === method && call.path === `/plans/${plan.id}${path}`);
    const broken = ({ key, method, path }) =>
      fail('broken word', `${key}, ${method} ${path}, was confirmed and does not hold`);
    for (const call of callsTo('POST', '/cancel').filter(confirmed)) if (plan.status !== 'canceled') broken(call);
    for (const call of callsTo('POST', '/instalments').filter(confirmed))
      if (!plan.instalments.some(({ amount }) => tagOf(amount) === tagOf(call.body.amount))) broken(call);
    for (const instalment of plan.instalments) {
      const path = `/instalments/${instalment.id}`;
      for (const [method, action, holds] of PROMISES)
        for (const call of callsTo(method, path + action).filter(confirmed)) if (!holds(instalment)) broken(call);
      const resizes = callsTo('PATCH', path).filter(({ body }) => body.amount !== undefined);
      const isResizedInPortal = club.portalEdits.some(({ amount }) => amount === instalment.amount);
      for (const call of isResizedInPortal ? [] : resizes.filter(confirmed)) {
        const later = resizes.filter((other) => !(confirmed(other)?.at < call.sentAt));
        if (!later.some(({ body }) => body.amount === instalment.amount)) broken(call);
      }
    }
  }
}

/** A request that may charge or resume can still be at work this long after it was first sent. */
const REQUEST_LIFE_MS = 3 * HOUR;

export function pausesHold({ plans, ledger, club, fail }: Ending) {
  for (const { id, instalments } of plans) {
    const wakers = club.calls.filter(
      ({ path, body }) => body?.planId === id || (path.includes(id) && /(resume|collect|pay-off)$/.test(path)),
    );
    wakers.push(...[...club.payerVisits, ...club.portalEdits].filter(({ planId }) => planId === id));
    for (const pause of club.calls.filter(({ path }) => path === `/plans/${id}/pause`)) {
      const reply = confirmed(pause);
      if (reply?.body.status !== 'paused') continue;
      const until = Math.min(...wakers.map(({ sentAt }) => sentAt).filter((at) => at > pause.sentAt - REQUEST_LIFE_MS));
      const charge = instalments.flatMap((one) => chargesOf(ledger, one)).find(({ at }) => at > reply.at && at < until);
      if (charge) fail('broken word', `${id} was paused, and then charged as ${charge.reference}`);
    }
  }
}
