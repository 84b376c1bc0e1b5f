import type { Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { type ScheduleMessage } from '#lib/gateways/sportspay/schedules.js';
import { cardStopOf } from '../charging-rule.js';
import { mayRetry } from '../follow-ups/rules.js';
import { isTooLateToCollect, settledFirst } from '../settled-first.js';
import { type Instalment, isOpen, numbered, type PlanChange, type Step, statusOf } from '../state.js';
import { changeFailed, closed, stepDone, withInstalment, withStage } from '../transitions.js';
import { markedIfRaised } from '../untold.js';
import { isInRange, lastDateInRange, withOwnDate } from './entry-dates.js';
import { adding, entryOf, holdsStoppedCard, isCanceled, paymentOf, removing } from './messages.js';
import { referenceOf } from './references.js';
import { mayRenew, renewed } from './renewal.js';
import { type LinkedPlan, type Moment, withLink } from './state.js';

/** A new state if the step needed no message, a message if it does, and nothing if it must wait. */
type Move = LinkedPlan | ScheduleMessage | undefined;

function stageMove(plan: LinkedPlan, schedule: Schedule, stage: LinkedPlan['stage'], { clubToday }: Moment): Move {
  const { status } = schedule;
  if (plan.stage === 'canceled') return stage === 'canceled' ? stepDone(plan) : changeFailed(plan, 'wrong_state');
  if (stage === 'running' && status === 'suspended' && !holdsStoppedCard(plan, schedule)) return { type: 'restore' };
  if (stage === 'paused' && status !== 'suspended' && status !== 'completed') return { type: 'suspend' };
  if (stage === 'canceled' && !isCanceled(plan, schedule)) return { type: 'cancel' };
  return stepDone(withLink(withStage(plan, stage, clubToday), { keepStage: true }));
}

function collectMove(plan: LinkedPlan, change: PlanChange, instalment: Instalment, moment: Moment): Move {
  if (isTooLateToCollect(change, moment.now)) return changeFailed(plan, 'not_received');
  if (change.type === 'retry' && !mayRetry(plan, instalment, moment)) return stepDone(plan);
  if (cardStopOf(plan)) return changeFailed(plan, 'card_unusable');
  if (!instalment.held) return { type: 'collect', reference: referenceOf(plan, instalment) };
  // An entry can be charged whatever its date. With the latest, the nightly run leaves it alone if this try fails.
  return adding({ ...paymentOf(plan, instalment, moment), date: lastDateInRange(moment.today) });
}

/** The instalment as the step will leave it, so that its entry waits for the payer's notice from the start. */
function asChanged(
  plan: LinkedPlan,
  step: Extract<Step, { do: 'set' | 'add' }>,
  { merchant, now }: Moment,
): Instalment {
  const { number, dueOn, amount } = step;
  const was = numbered(plan, number);
  const next: Instalment = { status: 'scheduled', ...was, number, dueOn, amount };
  return markedIfRaised(was, next, merchant, now);
}

function setMove(
  plan: LinkedPlan,
  schedule: Schedule,
  instalment: Instalment,
  wanted: Instalment,
  moment: Moment,
): Move {
  if (instalment.held) return stepDone(withInstalment(plan, wanted));
  // The gateway never charges a declined entry again by itself, so that one is replaced too.
  if (instalment.status === 'declined' || !isInRange(wanted.dueOn, moment.today))
    return removing(schedule, referenceOf(plan, instalment));
  const payment = paymentOf(plan, wanted, moment);
  const entry = entryOf(plan, schedule, instalment);
  const isMet = entry?.date === payment.date && entry.amount === payment.amount;
  return isMet ? stepDone(withInstalment(plan, withOwnDate(wanted, payment.date))) : { type: 'update', payment };
}

function instalmentMove(
  plan: LinkedPlan,
  schedule: Schedule,
  { change, step }: { change: PlanChange; step: Extract<Step, { do: 'set' | 'close' | 'collect' }> },
  moment: Moment,
): Move {
  const instalment = numbered(plan, step.number);
  if (step.do === 'collect' && instalment?.status === 'processing') return undefined;
  if (instalment === undefined || !isOpen(instalment)) return settledFirst(plan, change, step, instalment);
  if (step.do === 'collect') return collectMove(plan, change, instalment, moment);
  if (step.do === 'set') return setMove(plan, schedule, instalment, asChanged(plan, step, moment), moment);
  return instalment.held
    ? withInstalment(plan, closed(instalment, step.closing, moment.clubToday))
    : removing(schedule, referenceOf(plan, instalment));
}

export function stepMove(plan: LinkedPlan, schedule: Schedule, change: PlanChange, moment: Moment): Move {
  const [step] = change.steps;
  if (step === undefined) return stepDone(plan);
  const onlyStops = step.do === 'stage' && step.stage !== 'running';
  if (plan.schedule.unreadable && !onlyStops) return changeFailed(plan, 'schedule_unreadable');
  if (step.do === 'stage') return stageMove(plan, schedule, step.stage, moment);
  if (step.do !== 'card' && step.do !== 'add') return instalmentMove(plan, schedule, { change, step }, moment);
  if (plan.stage === 'canceled') return changeFailed(plan, 'wrong_state');
  // The nightly run may have taken the last instalment meanwhile, which leaves no use for a card.
  if (step.do === 'card') return statusOf(plan) === 'completed' ? stepDone(plan) : { type: 'attach' };
  if (numbered(plan, step.number)) return stepDone(plan);
  const added = asChanged(plan, step, moment);
  if (!isInRange(step.dueOn, moment.today)) return withInstalment(plan, { ...added, held: true });
  // An addition would set a completed schedule running again, with the card that it still holds.
  if (schedule.status === 'completed' && holdsStoppedCard(plan, schedule))
    return mayRenew(plan) ? renewed(plan) : undefined;
  return adding(paymentOf(plan, added, moment));
}
