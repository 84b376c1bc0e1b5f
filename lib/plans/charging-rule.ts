// May this card be charged unattended for this instalment now, and if not, why? Both engines obey the answer: Dues
// itself holds a Spreedly charge back, and at SportsPay it suspends the schedule or moves the entry's date.
import type { CalendarDate } from '#lib/base/core/calendar.js';
import { ERASED_CUSTOMER } from '#lib/base/core/fields.js';
import { cappedUntil } from '#lib/cards/standing/caps.js';
import type { Instalment, Plan } from './state.js';

/** These hold for every instalment, until a person acts. */
export type Stop = 'plan_stopped' | 'no_autopay' | 'erased' | 'no_card' | 'card_unusable';
/** These pass by themselves. */
export type Wait = 'not_told' | 'notice_period' | 'not_due' | 'too_many_declines';

export const isErased = ({ customer }: Pick<Plan, 'customer'>): boolean => customer.email === ERASED_CUSTOMER.email;

/** What stands in the way of any charge of the plan's card, even one that a person asks for. */
export function cardStopOf(plan: Plan): Exclude<Stop, 'plan_stopped' | 'no_autopay'> | undefined {
  if (isErased(plan)) return 'erased';
  if (plan.card === undefined) return 'no_card';
  return plan.card.unusable ? 'card_unusable' : undefined;
}

export function stopOf(plan: Plan): Stop | undefined {
  if (plan.stage !== 'running') return 'plan_stopped';
  return plan.autopay === false ? 'no_autopay' : cardStopOf(plan);
}

/** Its due date, unless the payer's notice of a change runs past that. */
export function firstChargeOn({ dueOn, noticeEndsOn }: Pick<Instalment, 'dueOn' | 'noticeEndsOn'>): CalendarDate {
  return noticeEndsOn !== undefined && noticeEndsOn > dueOn ? noticeEndsOn : dueOn;
}

export function waitOf(plan: Plan, instalment: Instalment, now: number, today: CalendarDate): Wait | undefined {
  if (instalment.untold) return 'not_told';
  if (instalment.dueOn > today) return 'not_due';
  if (firstChargeOn(instalment) > today) return 'notice_period';
  return cappedUntil(plan.cardDeclines) > now ? 'too_many_declines' : undefined;
}

/** Nothing means yes. */
export function objectionTo(
  plan: Plan,
  instalment: Instalment,
  { now, today }: { now: number; today: CalendarDate },
): Stop | Wait | undefined {
  return stopOf(plan) ?? waitOf(plan, instalment, now, today);
}
