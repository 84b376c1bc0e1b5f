// When a declined instalment is tried again, and what ends that. Pure: `steps.ts` does what this finds due.

import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { cappedUntil } from '#lib/cards/standing/caps.js';
import { cardStopOf, firstChargeOn, objectionTo } from '../charging-rule.js';
import { type Arrears, type Instalment, type Plan, statusOf } from '../state.js';
import { morningOf } from './daytime.js';
import type { NextStep } from './state.js';

/** How long a payer has when the policy has no retry days. */
const GRACE_DAYS = 14;
/** A fault in the merchant's own set-up is not the payer's, so its retries never run out. */
const ERROR_RETRY_DAYS = 3;

const later = (a: CalendarDate, b: CalendarDate | undefined): CalendarDate => (b !== undefined && b > a ? b : a);
/** The charging rule, and on top of it the kind of decline. */
export function mayRetry(plan: Plan, instalment: Instalment, moment: { now: number; today: CalendarDate }): boolean {
  const { arrears } = instalment;
  const isWorthATry =
    arrears !== undefined && (arrears.newCard === true || ['soft', 'error'].includes(arrears.decline.kind));
  return isWorthATry && objectionTo(plan, instalment, moment) === undefined;
}

function stepFor(plan: Plan, instalment: Instalment, arrears: Arrears, merchant: MerchantState): NextStep {
  const { retryAfterDays, finalAction } = merchant.followUp;
  const { decline, since, retries, retriedOn, newCard } = arrears;
  // However an early try ends, it must neither bring the charge forward nor stop the others.
  if (arrears.early) return { action: 'reschedule', on: since };
  const lastOn = addDays(later(since, instalment.dueOn), retryAfterDays.at(-1) ?? GRACE_DAYS);
  const final = { action: finalAction, on: later(lastOn, retriedOn) };
  if (cardStopOf(plan)) return final;
  const retry = (on: CalendarDate): NextStep => {
    const uncappedOn = addDays(dateIn(merchant.timeZone, cappedUntil(plan.cardDeclines)), 1);
    return {
      action: 'retry',
      on: [retriedOn && addDays(retriedOn, 1), uncappedOn, firstChargeOn(instalment)].reduce(later, on),
    };
  };
  if (newCard) return retry(addDays(since, 1));
  if (decline.kind === 'error') return retry(addDays(retriedOn ?? since, ERROR_RETRY_DAYS));
  const days = decline.kind === 'soft' ? retryAfterDays[retries] : undefined;
  return days === undefined ? final : retry(addDays(since, days));
}

export function nextStepOf(plan: Plan, merchant: MerchantState): Plan['followUp']['nextStep'] {
  if (statusOf(plan) !== 'past_due') return undefined;
  const steps = plan.instalments.flatMap((instalment) => {
    const { arrears, status, number } = instalment;
    return status === 'declined' && arrears && !arrears.ended
      ? [{ ...stepFor(plan, instalment, arrears, merchant), number }]
      : [];
  });
  return steps.sort((a, b) => Date.parse(a.on) - Date.parse(b.on))[0];
}

/** Rescheduling charges nothing and mails no one, so it need not wait for the morning. */
export function stepDueAt(
  { followUp: { nextStep, notBefore = 0 } }: Plan,
  merchant: MerchantState,
): number | undefined {
  return nextStep && Math.max(nextStep.action === 'reschedule' ? 1 : morningOf(merchant, nextStep.on), notBefore);
}
