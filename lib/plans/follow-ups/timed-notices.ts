// The notices that the calendar brings, as against those that a charge or a change does.

import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays, addMonths, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { HOUR } from '#lib/base/core/time.js';
import { isOpen, isOwed, type Plan, statusOf } from '../state.js';
import { statesTerms } from './change-notices.js';
import { morningOf } from './daytime.js';
import type { Notice } from './state.js';

const EXPIRY_WARNING_DAYS = 30;
/** Days after its date on which a payment that nothing will collect is asked for. */
const CHASE_DAYS = [1, 7, 14];
const CHASES_APART_DAYS = 3;
/** A platform makes the plan first, and its payer then types a card. */
const TIME_FOR_A_CARD_MS = HOUR;

const later = (a: CalendarDate, b: CalendarDate): CalendarDate => (b > a ? b : a);

/** It runs, yet nothing will be charged until its payer acts. */
export function isStalled(plan: Plan): boolean {
  const status = statusOf(plan);
  if (plan.autopay === false) return status === 'active' || status === 'past_due';
  return status === 'needs_card' || (status === 'past_due' && plan.followUp.nextStep === undefined);
}

/** The first day after the card's last. */
export function expiredOn({ card }: Plan): CalendarDate | undefined {
  const { expiryYear, expiryMonth } = card?.card ?? {};
  return expiryYear && expiryMonth
    ? addMonths(`${expiryYear}-${String(expiryMonth).padStart(2, '0')}-01`, 1)
    : undefined;
}

function reminder(plan: Plan, merchant: MerchantState, now: number): Notice | undefined {
  const days = merchant.followUp.reminderDaysBefore;
  if (days === null) return undefined;
  const [today, createdOn] = [dateIn(merchant.timeZone, now), dateIn(merchant.timeZone, plan.createdAt)];
  const stalled = isStalled(plan);
  // With a card, the mail with the terms has told of the first days.
  const isToCome = (dueOn: CalendarDate): boolean =>
    stalled ? dueOn >= today : dueOn > today && addDays(dueOn, -days) > createdOn;
  const unreminded = plan.instalments.filter(
    ({ status, dueOn, remindedOf }) => status === 'scheduled' && remindedOf !== dueOn && isToCome(dueOn),
  );
  const [dueOn] = unreminded.map((instalment) => instalment.dueOn).sort();
  if (dueOn === undefined) return undefined;
  const numbers = unreminded.filter((instalment) => instalment.dueOn === dueOn).map(({ number }) => number);
  const at = Math.max(morningOf(merchant, addDays(dueOn, -days)), plan.createdAt + TIME_FOR_A_CARD_MS);
  return { type: 'reminder', numbers, at };
}

/** An instalment that was already late when its plan was made is chased from then. */
function chase(plan: Plan, merchant: MerchantState, now: number): Notice | undefined {
  const { chasedOn } = plan.followUp;
  const eve = addDays(dateIn(merchant.timeZone, plan.createdAt), -1);
  const late = plan.instalments.filter((one) => one.late && isOpen(one));
  const dates = late
    .flatMap(({ status, dueOn }) =>
      status === 'scheduled' ? CHASE_DAYS.map((days) => addDays(later(dueOn, eve), days)) : [],
    )
    .filter((date) => date > (chasedOn ?? ''))
    .sort();
  if (!isStalled(plan) || dates[0] === undefined) return undefined;
  const on = chasedOn === undefined ? dates[0] : later(dates[0], addDays(chasedOn, CHASES_APART_DAYS));
  const isLast = chasedOn !== undefined && dates.every((date) => date <= later(on, dateIn(merchant.timeZone, now)));
  const at = Math.max(morningOf(merchant, on), plan.createdAt + TIME_FOR_A_CARD_MS);
  return { type: isLast ? 'final' : 'overdue', numbers: late.map(({ number }) => number), at };
}

function expiryWarning(plan: Plan, merchant: MerchantState): Notice | undefined {
  const from = expiredOn(plan);
  if (from === undefined || plan.autopay === false || plan.card?.expiryWarned || statusOf(plan) !== 'active')
    return undefined;
  const isOutlived = plan.instalments.some((instalment) => isOwed(instalment) && instalment.dueOn >= from);
  return isOutlived
    ? { type: 'card_expiring', numbers: [], at: morningOf(merchant, addDays(from, -EXPIRY_WARNING_DAYS)) }
    : undefined;
}

export function timedNotices(plan: Plan, merchant: MerchantState, now: number): Notice[] {
  // A mail of the terms that is being gathered will say all that these would.
  if ((statusOf(plan) !== 'active' && !isStalled(plan)) || plan.followUp.notices?.some(statesTerms)) return [];
  return [chase(plan, merchant, now), reminder(plan, merchant, now), expiryWarning(plan, merchant)].filter(
    (one) => one !== undefined,
  );
}
