// What can happen to a plan, whichever gateway reports it.

import { addDays, type CalendarDate } from '#lib/base/core/calendar.js';
import type { Decline } from '#lib/base/core/fields.js';
import { merged, nextDeclineId } from '#lib/cards/standing/caps.js';
import { barsCard } from '#lib/cards/standing/record.js';
import { withDiscountTaken } from './discounts/apply.js';
import { withPaidPart } from './offline/apply.js';
import { isDisputed, type PlanCard } from './plan-card.js';
import { type Closing, type Failure, type Instalment, isOpen, type Plan, totalOf } from './state.js';

const FAILURES_KEPT = 16;

export function withInstalment<P extends Plan>(plan: P, instalment: Instalment): P {
  const at = plan.instalments.findIndex(({ number }) => number === instalment.number);
  const instalments = at === -1 ? [...plan.instalments, instalment] : plan.instalments.with(at, instalment);
  return { ...plan, instalments, lastNumber: Math.max(plan.lastNumber, instalment.number) };
}

/** Drops what only an instalment that is still owed needs. */
function settled(instalment: Instalment): Instalment {
  const {
    arrears,
    remindedOf,
    held,
    pages,
    sightings,
    late,
    untold,
    noticeEndsOn,
    ownDates,
    lifting,
    racesTheRun,
    ...kept
  } = instalment;
  return kept;
}

export function paid(instalment: Instalment, payment: Pick<Instalment, 'amount' | 'paidOn' | 'paymentId'>): Instalment {
  return { ...settled(instalment), ...payment, status: 'paid' };
}

export function closed(instalment: Instalment, closing: Closing, today: CalendarDate): Instalment {
  return 'method' in closing
    ? { ...settled(instalment), status: 'paid_offline', closing, paidOn: closing.paidOn ?? today }
    : { ...settled(instalment), status: 'removed', closing };
}

interface Declining {
  decline: Decline;
  on: CalendarDate;
  /** The payer tried some other card, which says nothing of the plan's. */
  otherCard: boolean;
  now: number;
  today: CalendarDate;
}

function afterDecline(card: PlanCard, decline: Decline, now: number, isEarly = false): PlanCard {
  const lasting = isDisputed(card) ? undefined : card.unusable;
  if (barsCard(decline)) return { ...card, unusable: lasting ?? { reason: 'barred', since: now, decline } };
  // An early try is made again on its date, but not on a card that failed 3-D Secure or never passed it.
  // With no decline the bar stays on this plan, and its payer may enter the card again.
  const isUnproven = decline.code === 'authentication_abandoned' && card.unconfirmed === true;
  if (isEarly && (decline.code === 'authentication_failed' || isUnproven))
    return { ...card, unusable: card.unusable ?? { reason: 'barred', since: now } };
  return { ...card, refused: decline.kind === 'hard' || undefined };
}

export function declined<P extends Plan>(plan: P, instalment: Instalment, declining: Declining): P {
  const { decline, on, otherCard, now, today } = declining;
  // An old decline that is found late must not use up its retry days at once.
  // One that was tried early may still show the day it was scheduled for.
  const since = on < addDays(today, -1) || on > today ? today : on;
  // Without autopay every try is the payer's own, and as voluntary as an early one.
  const early = instalment.dueOn > since || plan.autopay === false || undefined;
  const earlier = instalment.arrears ?? { decline, since, retries: 0, early, newCard: otherCard || undefined };
  const arrears = { ...earlier, declinedOn: on, ...(otherCard ? {} : { decline, newCard: undefined }) };
  const counted = merged(plan.cardDeclines, [{ id: nextDeclineId(plan.id, instalment), at: now }]);
  const card = plan.card && afterDecline(plan.card, decline, now, arrears.early);
  // An early try is put right at once, however lately the last one was.
  const followUp = arrears.early ? { ...plan.followUp, notBefore: undefined } : plan.followUp;
  return withInstalment(
    { ...plan, followUp, ...(otherCard ? {} : { card, cardDeclines: counted }) },
    {
      ...instalment,
      status: 'declined',
      declines: (instalment.declines ?? 0) + 1,
      arrears,
    },
  );
}

/** Gives each declined instalment its retry days afresh. */
function withFreshArrears<P extends Plan>(plan: P, today: CalendarDate, newCard: boolean): P {
  const instalments = plan.instalments.map(({ arrears, ...instalment }): Instalment => {
    if (arrears === undefined) return instalment;
    const { decline, declinedOn, early } = arrears;
    return {
      ...instalment,
      arrears: { decline, declinedOn, early, since: today, retries: 0, newCard: newCard || arrears.newCard },
    };
  });
  return { ...plan, instalments };
}

export function withCard<P extends Plan>(plan: P, card: PlanCard, today: CalendarDate): P {
  const isSameNumber = card.card.last4 === plan.card?.card.last4;
  const formerCard = plan.card?.sealedToken === undefined || isSameNumber ? plan.formerCard : plan.card;
  const cardDeclines = isSameNumber ? plan.cardDeclines : undefined;
  return withFreshArrears({ ...plan, card, formerCard, cardDeclines }, today, true);
}

/** Keeps the card's token, to refund a charge that Dues hears of late. */
export function withoutCard<P extends Plan>(plan: P): P {
  const formerCard = plan.card?.sealedToken === undefined ? plan.formerCard : plan.card;
  return { ...plan, card: undefined, formerCard, cardDeclines: undefined };
}

export function withStage<P extends Plan>(plan: P, stage: Plan['stage'], today: CalendarDate): P {
  if (stage === plan.stage || plan.stage === 'canceled') return plan;
  if (stage === 'running') return withFreshArrears({ ...plan, stage }, today, false);
  if (stage === 'paused') return { ...plan, stage };
  const instalments = plan.instalments.map((instalment) =>
    isOpen(instalment) ? closed(instalment, { reason: 'plan_canceled' }, today) : instalment,
  );
  return { ...plan, stage, instalments };
}

/** The change has outlasted its request. */
export const announced = <P extends Plan>(plan: P): P => ({
  ...plan,
  change: plan.change && { ...plan.change, announced: true },
});

/** Takes the first step off the change, and ends a change that has none left. */
export function stepDone<P extends Plan>(before: P): P {
  const plan = withDiscountTaken(withPaidPart(before));
  if (plan.change === undefined) return plan;
  const steps = plan.change.steps.slice(1);
  if (steps.length > 0) return { ...plan, change: { ...plan.change, steps } };
  const agreedTotal = plan.change.raisesTotal ? Math.max(plan.agreedTotal, totalOf(plan)) : plan.agreedTotal;
  return { ...plan, agreedTotal, change: undefined };
}

export function changeFailed<P extends Plan>(plan: P, code: Failure['code'], decline?: Decline): P {
  if (plan.change === undefined) return plan;
  const failures = [...(plan.failures ?? []), { changeId: plan.change.id, code, decline }].slice(-FAILURES_KEPT);
  return { ...plan, change: undefined, failures };
}

/** The charge that the change asked for was refused. Only an unattended one that reached the issuer uses up a retry. */
export function collectionDeclined<P extends Plan>(
  plan: P,
  instalment: Instalment,
  decline: Decline,
  today: CalendarDate,
): P {
  const { arrears } = instalment;
  const isDecline = decline.kind !== 'error';
  const code = isDecline ? 'declined' : 'gateway_rejected';
  if (plan.change?.type !== 'retry' || arrears === undefined) return changeFailed(plan, code, decline);
  const counted = { ...arrears, retries: arrears.retries + (isDecline ? 1 : 0), retriedOn: today };
  return changeFailed(withInstalment(plan, { ...instalment, arrears: counted }), code, decline);
}
