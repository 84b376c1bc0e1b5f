// Compares what a plan wants with what its schedule is, and names the one message to send next.
import { addDays, type CalendarDate } from '#lib/base/core/calendar.js';
import type { Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { DAYS_AHEAD_MAX, DAYS_BACK_MAX, type ScheduleMessage } from '#lib/gateways/sportspay/schedules.js';
import { mayRetryUnattended } from '../follow-ups/rules.js';
import { COLLECT_WITHIN_MS, settledFirst } from '../settled-first.js';
import { type Instalment, inDueOrder, isOpen, isOwed, numbered, type PlanChange, type Step } from '../state.js';
import { changeFailed, closed, stepDone, withInstalment, withStage } from '../transitions.js';
import { entriesOf, isUnpaid } from './mirror.js';
import { referenceOf, scheduleIdFor } from './references.js';
import { type LinkedPlan, type Moment, withLink } from './state.js';

/** A day short of the gateway's limit, in case its calendar is behind ours. */
export const WINDOW_DAYS = DAYS_AHEAD_MAX - 1;

interface Next {
  plan: LinkedPlan;
  message?: ScheduleMessage;
  changeId?: string;
}

/** A new state if the step needed no message, a message if it does, and nothing if it must wait. */
type Move = LinkedPlan | ScheduleMessage | undefined;

type Terms = Pick<Instalment, 'number' | 'dueOn' | 'amount' | 'generation' | 'adoptedReference'>;

const isInRange = (dueOn: CalendarDate, today: CalendarDate): boolean => dueOn <= addDays(today, WINDOW_DAYS);
const acceptable = (dueOn: CalendarDate, today: CalendarDate): CalendarDate =>
  dueOn < addDays(today, -DAYS_BACK_MAX) ? today : dueOn;

function paymentOf(
  plan: LinkedPlan,
  terms: Terms,
  today: CalendarDate,
): { reference: string; date: string; amount: number } {
  return { reference: referenceOf(plan, terms), date: acceptable(terms.dueOn, today), amount: terms.amount };
}

function adding(plan: LinkedPlan, terms: Terms, today: CalendarDate): ScheduleMessage {
  return { type: 'add', payment: paymentOf(plan, terms, today), asList: plan.schedule.addAsList === true };
}

function removing({ entries }: Schedule, reference: string): ScheduleMessage {
  const copies = entries.filter((entry) => entry.reference === reference && isUnpaid(entry)).length;
  return { type: 'remove', reference, copies };
}

const heldInRange = (plan: LinkedPlan, today: CalendarDate): Instalment[] =>
  inDueOrder(plan.instalments.filter(({ held, dueOn }) => held && isInRange(dueOn, today)));

/** Leaves a schedule that can no longer be changed, for a new one that gets the held instalments and the card. */
export function renewed(plan: LinkedPlan): LinkedPlan {
  const { server, touchedAt, addAsList } = plan.schedule;
  const renewals = (plan.schedule.renewals ?? 0) + 1;
  const id = scheduleIdFor(plan.id, renewals);
  return {
    ...plan,
    schedule: { id, renewals, exists: false, archived: 0, server, touchedAt, addAsList, keepStage: true },
  };
}

function stageMove(plan: LinkedPlan, { status }: Schedule, stage: LinkedPlan['stage'], { today }: Moment): Move {
  if (plan.stage === 'canceled') return stage === 'canceled' ? stepDone(plan) : changeFailed(plan, 'wrong_state');
  if (stage === 'running' && status === 'suspended') return { type: 'restore' };
  if (stage === 'paused' && status !== 'suspended' && status !== 'completed') return { type: 'suspend' };
  if (stage === 'canceled' && status !== 'completed') return { type: 'cancel' };
  return stepDone(withLink(withStage(plan, stage, today), { keepStage: true }));
}

function collectMove(plan: LinkedPlan, change: PlanChange, instalment: Instalment, { now, today }: Moment): Move {
  if (now - change.at > COLLECT_WITHIN_MS) return changeFailed(plan, 'not_received');
  const { arrears, held } = instalment;
  if (change.type === 'retry' && !(arrears && mayRetryUnattended(arrears) && plan.stage === 'running'))
    return stepDone(plan);
  return held
    ? adding(plan, { ...instalment, dueOn: today }, today)
    : { type: 'collect', reference: referenceOf(plan, instalment) };
}

function instalmentMove(
  plan: LinkedPlan,
  schedule: Schedule,
  { change, step }: { change: PlanChange; step: Extract<Step, { do: 'set' | 'close' | 'collect' }> },
  moment: Moment,
): Move {
  const { today } = moment;
  const instalment = numbered(plan, step.number);
  if (step.do === 'collect' && instalment?.status === 'processing') return undefined;
  if (instalment === undefined || !isOpen(instalment)) return settledFirst(plan, change, step, instalment);
  if (step.do === 'collect') return collectMove(plan, change, instalment, moment);
  const removal = removing(schedule, referenceOf(plan, instalment));
  if (step.do === 'close')
    return instalment.held ? withInstalment(plan, closed(instalment, step.closing, today)) : removal;

  const wanted = { ...instalment, dueOn: step.dueOn, amount: step.amount };
  if (instalment.held) return stepDone(withInstalment(plan, wanted));
  // The gateway never charges a declined entry again by itself, so that one is replaced too.
  if (instalment.status === 'declined' || !isInRange(step.dueOn, today)) return removal;
  const payment = paymentOf(plan, wanted, today);
  const isMet = [step.dueOn, payment.date].includes(instalment.dueOn) && instalment.amount === step.amount;
  return isMet ? stepDone(plan) : { type: 'update', payment };
}

function stepMove(plan: LinkedPlan, schedule: Schedule, change: PlanChange, moment: Moment): Move {
  const [step] = change.steps;
  if (step === undefined) return stepDone(plan);
  const onlyStops = step.do === 'stage' && step.stage !== 'running';
  if (plan.schedule.unreadable && !onlyStops) return changeFailed(plan, 'schedule_unreadable');
  if (step.do === 'stage') return stageMove(plan, schedule, step.stage, moment);
  if (step.do !== 'card' && step.do !== 'add') return instalmentMove(plan, schedule, { change, step }, moment);
  if (plan.stage === 'canceled') return changeFailed(plan, 'wrong_state');
  if (step.do === 'card') return { type: 'attach' };
  const { number, dueOn, amount } = step;
  if (numbered(plan, number)) return stepDone(plan);
  if (isInRange(dueOn, moment.today)) return adding(plan, step, moment.today);
  return withInstalment(plan, { number, dueOn, amount, status: 'scheduled', held: true });
}

/** An unpaid entry that would charge for something a second time. */
function strayOf(plan: LinkedPlan, schedule: Schedule): ScheduleMessage | undefined {
  for (const instalment of plan.instalments) {
    const entries = entriesOf(plan, schedule, instalment.number);
    const unpaid = entries.filter(isUnpaid);
    const isCharged = entries.some(({ result }) => result === 'approved');
    const isWanted = isOwed(instalment) || (instalment.status === 'paid' && !isCharged);
    const kept = isWanted ? unpaid.find(({ reference }) => reference === referenceOf(plan, instalment)) : undefined;
    const stray = unpaid.find((entry) => entry !== kept);
    if (stray) return removing(schedule, stray.reference);
  }
  return undefined;
}

/** What must come before any change. */
function urgentUpkeep(plan: LinkedPlan, schedule: Schedule): ScheduleMessage | undefined {
  if (schedule.status === 'canceled') return undefined;
  if (plan.stage === 'canceled') return schedule.status === 'completed' ? undefined : { type: 'cancel' };
  if (plan.schedule.unreadable) return undefined;
  const needsCard = schedule.card === undefined && plan.card?.sealedToken !== undefined && schedule.status === 'new';
  return strayOf(plan, schedule) ?? (needsCard ? { type: 'attach' } : undefined);
}

function upkeep(plan: LinkedPlan, { status }: Schedule, { today }: Moment): ScheduleMessage | undefined {
  if (plan.stage === 'canceled') return undefined;
  if (plan.stage === 'paused')
    return status === 'suspended' || status === 'completed' ? undefined : { type: 'suspend' };
  if (plan.schedule.unreadable) return undefined;
  if (status === 'suspended') return { type: 'restore' };
  const [held] = heldInRange(plan, today);
  if (held) return adding(plan, held, today);
  // Removing a declined entry can leave the schedule stopped. Its card again, or a suspension and back, restarts it.
  const isStopped = status === 'error' && plan.instalments.every(({ arrears }) => arrears === undefined);
  return isStopped ? { type: plan.card?.sealedToken === undefined ? 'suspend' : 'attach' } : undefined;
}

function withoutSchedule(plan: LinkedPlan, { now, today }: Moment): Next {
  const { change, schedule: link } = plan;
  if (change?.type === 'cancel') return { plan: stepDone(withStage(plan, 'canceled', today)) };
  if (link.exists || plan.stage === 'canceled') return { plan: changeFailed(plan, 'wrong_state') };
  if (change === undefined && now < (link.stuckUntil ?? 0)) return { plan };
  const payments = heldInRange(plan, today).map((instalment) => paymentOf(plan, instalment, today));
  return { plan, message: { type: 'create', payments }, changeId: change?.id };
}

export function nextMessage(before: LinkedPlan, schedule: Schedule | undefined, moment: Moment): Next {
  let plan = before;
  if (schedule?.id !== plan.schedule.id) return withoutSchedule(plan, moment);
  const { unreadable, stuckUntil = 0 } = plan.schedule;
  const detour = unreadable ? undefined : plan.schedule.detour;
  if (detour === 'renew' && schedule.status === 'canceled') return withoutSchedule(renewed(plan), moment);
  if (detour !== undefined && schedule.status === 'suspended')
    return { plan, message: { type: detour === 'renew' ? 'cancel' : 'restore' }, changeId: plan.change?.id };
  plan = withLink(plan, { detour: undefined });

  const mayKeepUp = moment.now >= stuckUntil;
  const urgent = mayKeepUp ? urgentUpkeep(plan, schedule) : undefined;
  if (urgent) return { plan, message: urgent };
  while (plan.change) {
    const move = stepMove(plan, schedule, plan.change, moment);
    if (move === undefined) break;
    if ('type' in move) return { plan, message: move, changeId: plan.change.id };
    plan = move;
  }
  if (!mayKeepUp) return { plan };
  const message = upkeep(plan, schedule, moment);
  // A completed schedule cannot be suspended, so it cannot show that its plan is paused.
  const keepStage = message !== undefined || (plan.stage === 'paused' && schedule.status === 'completed');
  return { plan: withLink(plan, { keepStage: keepStage || undefined, stuckUntil: undefined }), message };
}
