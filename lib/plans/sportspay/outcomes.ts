// Decides, from the schedule as it now is, what became of the message that was last sent.

import { addDays } from '#lib/base/core/calendar.js';
import type { Decline } from '#lib/base/core/fields.js';
import { isSame } from '#lib/base/core/same.js';
import { HOUR, MINUTE } from '#lib/base/core/time.js';
import { ownFingerprint } from '#lib/cards/saved/card-token.js';
import { declineOf } from '#lib/gateways/declines.js';
import type { Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { RESTORE_DAYS_LATE_MAX } from '#lib/gateways/sportspay/schedules.js';
import { isOpen } from '../state.js';
import { changeFailed, collectionDeclined, stepDone, withCard, withoutCard, withStage } from '../transitions.js';
import type { Sending } from './link.js';
import { holdsStoppedCard, showsEffectOf } from './messages.js';
import { nextMessage, type Turn } from './next.js';
import { instalmentWithReference } from './references.js';
import { mayRenew, renewed } from './renewal.js';
import { type LinkedPlan, withLink } from './state.js';

/** The gateway works on a message for at most this long, so one that shows no effect by then has had none. */
export const LANDING_MS = MINUTE;
/** In case it took longer after all. */
const LAST_LOOK_MS = 15 * MINUTE;
const STUCK_MS = 6 * HOUR;

type Look = Turn & { schedule: Schedule | undefined; sending: Sending };

const isForChange = ({ change }: LinkedPlan, { changeId }: Sending): boolean =>
  change !== undefined && change.id === changeId;

function afterAttach(plan: LinkedPlan, { schedule, sending, clubToday, merchant }: Look): LinkedPlan | undefined {
  const { answer, before } = sending;
  const step = isForChange(plan, sending) ? plan.change?.steps[0] : undefined;
  if (step?.do !== 'card' || schedule?.card === undefined) return undefined;
  const { last4 = step.card.card.last4, mark } = schedule.card;
  const isNewCard = mark !== before.mark && (step.card.card.last4 ?? last4) === last4;
  if (answer?.kind !== 'done' && !isNewCard) return undefined;
  const returned = answer?.kind === 'done' ? answer.sealedToken : undefined;
  const sealedToken = step.shortLived ? returned : step.card.sealedToken;
  const fingerprint = step.card.fingerprint ?? ownFingerprint(merchant.vault, schedule.card.fingerprint);
  return stepDone(
    withCard(plan, { ...step.card, card: { ...step.card.card, last4 }, sealedToken, fingerprint }, clubToday),
  );
}

function afterCollect(
  plan: LinkedPlan,
  reference: string,
  { sending, clubToday: today }: Look,
): LinkedPlan | undefined {
  const instalment = instalmentWithReference(plan, reference);
  if (instalment === undefined || !isOpen(instalment) || !isForChange(plan, sending)) return plan;
  const { answer, before } = sending;
  const told = answer?.kind === 'refused' && answer.decline.kind !== 'error' ? answer.decline : undefined;
  const decline =
    told ?? ((instalment.declines ?? 0) > (before.declines ?? 0) ? instalment.arrears?.decline : undefined);
  return decline && collectionDeclined(plan, instalment, decline, today);
}

/** The plan after a message that has had its effect, or is no longer needed. */
function landed(plan: LinkedPlan, look: Look): LinkedPlan | undefined {
  const { message, changeId } = look.sending;
  if (message.type === 'collect') return afterCollect(plan, message.reference, look);
  const attached = message.type === 'attach' ? afterAttach(plan, look) : undefined;
  const next = nextMessage(plan, look.schedule, look);
  // Upkeep attaches the plan's card, and a change another.
  const isSameErrand = next.changeId === changeId || (changeId === undefined && message.type !== 'attach');
  const isStillNeeded = isSame(next.message, message) && isSameErrand;
  return attached ?? (isStillNeeded ? undefined : plan);
}

/** Restoring a schedule to edit it would open it to the nightly run, which could then charge a plan that is paused. */
function mustStaySuspended(plan: LinkedPlan, { schedule, sending, today }: Look): boolean {
  const { message } = sending;
  const endsPause = ['resume', 'pay_off'].includes(plan.change?.type ?? '');
  if (plan.stage !== 'paused' || endsPause || !isForChange(plan, sending)) return false;
  const collected = message.type === 'collect' ? message.reference : undefined;
  const waiting = schedule?.entries.filter(({ result, reference }) => result === 'pending' && reference !== collected);
  const chargeable = [...(waiting ?? []), ...('payment' in message ? [message.payment] : [])];
  const hasCard = schedule?.card !== undefined || message.type === 'attach';
  return hasCard && chargeable.some(({ date }) => date <= addDays(today, 1));
}

/** Another way to the same end, where the gateway's editions differ on what it allows. */
function detoured(plan: LinkedPlan, look: Look): LinkedPlan | undefined {
  const { schedule, sending, today } = look;
  const { message, answer } = sending;
  const cause = answer?.kind === 'refused' ? answer.cause : undefined;
  const isSettled = mayRenew(plan);
  // Restoring it, only to cancel it, would open it to the nightly run.
  if (message.type === 'cancel' && schedule?.status === 'suspended') return withLink(plan, { abandoned: true });
  const isCardStopped = schedule !== undefined && holdsStoppedCard(plan, schedule);
  const wouldRunCard =
    isCardStopped && (message.type === 'suspend' || (cause === 'locked' && schedule.status === 'suspended'));
  if (wouldRunCard && plan.schedule.detour !== 'renew') {
    if (message.type === 'attach' && mustStaySuspended(plan, look)) return changeFailed(plan, 'schedule_locked');
    return isSettled && !plan.schedule.unreadable ? withLink(plan, { detour: 'renew' }) : undefined;
  }
  if (message.type === 'restore') {
    const tooLate = addDays(today, -RESTORE_DAYS_LATE_MAX);
    const isTrapped = schedule?.entries.some(({ result, date }) => result === 'pending' && date < tooLate);
    return isTrapped && isSettled && plan.card?.sealedToken ? withLink(plan, { detour: 'renew' }) : undefined;
  }
  if (cause !== 'locked' || message.type === 'suspend' || plan.schedule.detour !== undefined) return undefined;
  if (schedule?.status === 'suspended')
    return mustStaySuspended(plan, look)
      ? changeFailed(plan, 'schedule_locked')
      : withLink(plan, { detour: 'restore' });
  return schedule?.status === 'completed' && isSettled ? renewed(plan) : undefined;
}

function refused(before: LinkedPlan, decline: Decline, look: Look): LinkedPlan {
  const { sending, now, clubToday: today } = look;
  const other = detoured(before, look);
  if (other) return other;
  const plan = withLink(before, { detour: undefined });
  if (!isForChange(plan, sending)) return withLink(plan, { stuckUntil: now + STUCK_MS });
  const { message } = sending;
  const collected = message.type === 'collect' ? instalmentWithReference(plan, message.reference) : undefined;
  if (sending.answer?.kind === 'refused' && sending.answer.cause === 'no_card')
    return changeFailed(withoutCard(plan), 'card_unusable');
  if (collected) return collectionDeclined(plan, collected, decline, today);
  const failed = changeFailed(plan, decline.kind === 'error' ? 'gateway_rejected' : 'declined', decline);
  const isStillborn = message.type === 'create' && plan.change?.type === 'create';
  return isStillborn ? withStage(failed, 'canceled', today) : failed;
}

/** Leaves `sending` in place for as long as the message could still have an effect. */
export function withOutcome(before: LinkedPlan, schedule: Schedule | undefined, moment: Turn): LinkedPlan {
  const { sending } = before.schedule;
  if (sending === undefined) return before;
  const { answer, message, at } = sending;
  const isOver = moment.now >= at + LANDING_MS;
  if (answer === undefined && !isOver) return before;
  // Even if it is no longer wanted, it could yet land, on top of whatever was sent after it.
  if (answer?.kind === 'unknown' && !isOver && !showsEffectOf(schedule, message)) return before;

  const look = { ...moment, schedule, sending };
  const plan = withLink(before, { sending: undefined });
  const after = landed(plan, look);
  if (after) return after;
  if (answer?.kind === 'refused') return refused(plan, answer.decline, look);
  // Confirmed, yet not to be seen. Sending it again could only add to the confusion.
  if (answer?.kind === 'done' && message.type !== 'collect') return refused(plan, declineOf('gateway_rejected'), look);
  if (!isOver) return before;
  const watched = withLink(plan, {
    checkAt: moment.now + LAST_LOOK_MS,
    failingSince: plan.schedule.failingSince ?? at,
  });
  // Any other message is worked out afresh from the schedule. A charge is never sent twice.
  return message.type === 'collect' ? changeFailed(watched, 'not_received') : watched;
}
