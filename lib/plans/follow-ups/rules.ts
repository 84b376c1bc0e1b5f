// When a plan next needs chasing, and how. Pure: `steps.ts` does what this finds due.

import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays, addMonths, type CalendarDate, dateIn, instantAt } from '#lib/base/core/calendar.js';
import { earliest } from '#lib/base/core/time.js';
import { cappedUntil } from '../caps.js';
import { type Arrears, type Instalment, isOwed, numbered, type Plan, statusOf } from '../state.js';
import type { NextStep, Notice } from './state.js';

/** The merchant's daytime, in its own hours. */
const DAY_STARTS = 9;
const DAY_ENDS = 20;

/** How long a payer has when the policy has no retry days. */
const GRACE_DAYS = 14;
/** A fault in the merchant's own set-up is not the payer's, so its retries never run out. */
const ERROR_RETRY_DAYS = 3;
const EXPIRY_WARNING_DAYS = 30;

const later = (a: CalendarDate, b: CalendarDate | undefined): CalendarDate => (b !== undefined && b > a ? b : a);
export const morningOf = ({ timeZone }: MerchantState, date: CalendarDate): number =>
  instantAt(timeZone, date, DAY_STARTS);

/** `at` itself if that is in the daytime, and otherwise the next morning. */
export function nextDaytime(merchant: MerchantState, at: number): number {
  const date = dateIn(merchant.timeZone, at);
  if (at >= instantAt(merchant.timeZone, date, DAY_ENDS)) return morningOf(merchant, addDays(date, 1));
  return Math.max(at, morningOf(merchant, date));
}

export const mayRetryUnattended = ({ decline, newCard }: Arrears): boolean =>
  newCard === true || decline.kind === 'soft' || decline.kind === 'error';

/** A try before the due date was voluntary. Its failure must neither bring the charge forward nor stop the others. */
const wasEarly = ({ dueOn }: Instalment, arrears: Arrears): boolean =>
  dueOn > arrears.since && mayRetryUnattended(arrears);

function stepFor(plan: Plan, instalment: Instalment, arrears: Arrears, merchant: MerchantState): NextStep {
  const { retryAfterDays, finalAction } = merchant.followUp;
  const { decline, since, retries, retriedOn, newCard } = arrears;
  if (wasEarly(instalment, arrears)) return { action: 'reschedule', on: addDays(since, 1) };
  const lastOn = addDays(later(since, instalment.dueOn), retryAfterDays.at(-1) ?? GRACE_DAYS);
  const final = { action: finalAction, on: later(lastOn, retriedOn) };
  if (plan.card === undefined) return final;
  const retry = (on: CalendarDate): NextStep => {
    const uncappedOn = addDays(dateIn(merchant.timeZone, cappedUntil(plan.cardDeclines)), 1);
    return { action: 'retry', on: later(later(on, retriedOn && addDays(retriedOn, 1)), uncappedOn) };
  };
  if (newCard) return retry(addDays(since, 1));
  if (decline.kind === 'error') return retry(addDays(retriedOn ?? since, ERROR_RETRY_DAYS));
  const days = decline.kind === 'soft' ? retryAfterDays[retries] : undefined;
  return days === undefined ? final : retry(addDays(since, days));
}

function nextStepOf(plan: Plan, merchant: MerchantState): Plan['followUp']['nextStep'] {
  if (statusOf(plan) !== 'past_due') return undefined;
  const steps = plan.instalments.flatMap((instalment) => {
    const { arrears, status, number } = instalment;
    return status === 'declined' && arrears && !arrears.ended
      ? [{ ...stepFor(plan, instalment, arrears, merchant), number }]
      : [];
  });
  return steps.sort((a, b) => Date.parse(a.on) - Date.parse(b.on))[0];
}

/** The notices that the calendar brings, as against those that a charge does. */
export function timedNotices(plan: Plan, merchant: MerchantState, now: number): Notice[] {
  const status = statusOf(plan);
  if (status !== 'active' && status !== 'needs_card') return [];
  const [today, createdOn] = [dateIn(merchant.timeZone, now), dateIn(merchant.timeZone, plan.createdAt)];
  const days = merchant.followUp.reminderDaysBefore;
  const notices: Notice[] = [];

  const unreminded = plan.instalments.filter(
    ({ status, dueOn, remindedOf }) =>
      days !== null &&
      status === 'scheduled' &&
      remindedOf !== dueOn &&
      dueOn > today &&
      addDays(dueOn, -days) > createdOn,
  );
  const [dueOn] = unreminded.map((instalment) => instalment.dueOn).sort();
  if (dueOn !== undefined && days !== null) {
    const numbers = unreminded.filter((instalment) => instalment.dueOn === dueOn).map(({ number }) => number);
    notices.push({ type: 'reminder', numbers, at: morningOf(merchant, addDays(dueOn, -days)) });
  }

  const { expiryYear, expiryMonth } = plan.card?.card ?? {};
  if (expiryYear && expiryMonth && !plan.card?.expiryWarned) {
    const expiredOn = addMonths(`${expiryYear}-${String(expiryMonth).padStart(2, '0')}-01`, 1);
    if (plan.instalments.some((instalment) => isOwed(instalment) && instalment.dueOn >= expiredOn))
      notices.push({
        type: 'card_expiring',
        numbers: [],
        at: morningOf(merchant, addDays(expiredOn, -EXPIRY_WARNING_DAYS)),
      });
  }
  return notices;
}

/** Notices of one type that wait together go as one mail. */
export function withNotice(plan: Plan, notice: Notice): Plan {
  const { notices = [] } = plan.followUp;
  const waiting = notices.find(({ type }) => type === notice.type);
  const merged = { ...notice, numbers: [...new Set([...(waiting?.numbers ?? []), ...notice.numbers])] };
  return {
    ...plan,
    followUp: { ...plan.followUp, notices: [...notices.filter((other) => other !== waiting), merged] },
  };
}

function withChargeNotices(before: Plan, after: Plan, merchant: MerchantState, now: number): Plan {
  let plan = after;
  for (const instalment of after.instalments) {
    const { number, status, arrears } = instalment;
    const was = numbered(before, number);
    const tell = (type: Notice['type']): Plan =>
      withNotice(plan, { type, numbers: [number], at: nextDaytime(merchant, now) });
    if (status === 'paid' && was?.status !== 'paid' && merchant.followUp.receipts) plan = tell('receipt');
    const isFirstForCard = was?.arrears === undefined || (was.arrears.newCard && !arrears?.newCard);
    if (arrears && arrears.decline.kind !== 'error' && isFirstForCard && !wasEarly(instalment, arrears))
      plan = tell('declined');
  }
  return plan;
}

/** Queues the notices that a change of state calls for, and sets the timer. The same plan always gets the same. */
export function withFollowUp(before: Plan, after: Plan, merchant: MerchantState, now: number): Plan {
  const plan = withChargeNotices(before, after, merchant, now);
  const { notices = [], notBefore = 0, at: set } = plan.followUp;
  const nextStep = nextStepOf(plan, merchant);
  const dueAt = earliest(
    nextStep && Math.max(morningOf(merchant, nextStep.on), notBefore),
    ...[...notices, ...timedNotices(plan, merchant, now)].map(({ at }) => at),
  );
  const overdueAt = (): number => {
    const daytime = nextDaytime(merchant, now);
    return set !== undefined && set <= now && daytime === now ? set : daytime;
  };
  // The end of a change sets the timer again.
  const at = dueAt === undefined || plan.change ? undefined : dueAt > now ? dueAt : overdueAt();
  return { ...plan, followUp: { ...plan.followUp, nextStep, at } };
}
