import type { Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { type ScheduleMessage } from '#lib/gateways/sportspay/schedules.js';
import { isOpen } from '../state.js';
import { changeFailed, stepDone, withInstalment, withStage } from '../transitions.js';
import { withUntold } from '../untold.js';
import { withOwnDate } from './entry-dates.js';
import { heldInRange, holdsStoppedCard, isCanceled, paymentOf } from './messages.js';
import { instalmentWithReference, referenceOf } from './references.js';
import { renewed } from './renewal.js';
import { type LinkedPlan, type Moment, withLink } from './state.js';
import { stepMove } from './steps.js';
import { upkeep, urgentUpkeep } from './upkeep.js';

interface Next {
  plan: LinkedPlan;
  message?: ScheduleMessage;
  changeId?: string;
}

/** `stored` is the plan as it was before this round. */
export type Turn = Moment & { stored: LinkedPlan };

function withoutSchedule(plan: LinkedPlan, moment: Moment): Next {
  const { change, schedule: link } = plan;
  if (change?.type === 'cancel') return { plan: stepDone(withStage(plan, 'canceled', moment.clubToday)) };
  if (link.exists || plan.stage === 'canceled') return { plan: changeFailed(plan, 'wrong_state') };
  if (change === undefined && moment.now < (link.stuckUntil ?? 0)) return { plan };
  const payments = heldInRange(plan, moment).map((instalment) => paymentOf(plan, instalment, moment));
  return { plan, message: { type: 'create', payments }, changeId: change?.id };
}

function choose(before: LinkedPlan, schedule: Schedule | undefined, turn: Turn): Next {
  let plan = before;
  if (schedule?.id !== plan.schedule.id) return withoutSchedule(plan, turn);
  const { unreadable, stuckUntil = 0 } = plan.schedule;
  const detour = unreadable ? undefined : plan.schedule.detour;
  const changeId = plan.change?.id;
  if (detour === 'renew')
    return isCanceled(plan, schedule)
      ? withoutSchedule(renewed(plan), turn)
      : { plan, message: { type: 'cancel' }, changeId };
  if (detour === 'restore' && schedule.status === 'suspended' && !holdsStoppedCard(plan, schedule))
    return { plan, message: { type: 'restore' }, changeId };
  plan = withLink(plan, { detour: undefined });

  const mayKeepUp = turn.now >= stuckUntil;
  const urgent = mayKeepUp ? urgentUpkeep(plan, schedule) : undefined;
  if (urgent) return { plan, message: urgent };
  while (plan.change) {
    const move = stepMove(plan, schedule, plan.change, turn);
    if (move === undefined) break;
    if ('type' in move) return { plan, message: move, changeId: plan.change.id };
    if (move.schedule.id !== schedule.id) return withoutSchedule(move, turn);
    plan = move;
  }
  plan = withUntold(turn.stored, plan, turn.merchant, turn.now);
  if (!mayKeepUp) return { plan: holdsStoppedCard(plan, schedule) ? withLink(plan, { keepStage: true }) : plan };
  const message = upkeep(plan, schedule, turn);
  // A completed schedule cannot show that its plan is paused, nor one that is suspended for its card that it is not.
  const isMute = (plan.stage === 'paused' && schedule.status === 'completed') || holdsStoppedCard(plan, schedule);
  return {
    plan: withLink(plan, { keepStage: message !== undefined || isMute || undefined, stuckUntil: undefined }),
    message,
  };
}

/** Notes on the instalments what the message is about to do, so that the mirror does not take it for the portal's work. */
function foreseeing(before: LinkedPlan, message: ScheduleMessage, isUpkeep: boolean): LinkedPlan {
  let plan = before;
  const payments = message.type === 'create' ? message.payments : 'payment' in message ? [message.payment] : [];
  for (const { reference, date } of payments) {
    const instalment = instalmentWithReference(plan, reference);
    if (instalment) plan = withInstalment(plan, withOwnDate(instalment, date));
  }
  const removed = isUpkeep && message.type === 'remove' ? instalmentWithReference(plan, message.reference) : undefined;
  const isOwn =
    message.type === 'remove' && message.copies === 1 && removed && referenceOf(plan, removed) === message.reference;
  return isOwn && isOpen(removed) ? withInstalment(plan, { ...removed, lifting: true }) : plan;
}

export function nextMessage(before: LinkedPlan, schedule: Schedule | undefined, turn: Turn): Next {
  const next = choose(before, schedule, turn);
  const plan = withUntold(turn.stored, next.plan, turn.merchant, turn.now);
  return { ...next, plan: next.message ? foreseeing(plan, next.message, next.changeId === undefined) : plan };
}
