// The notices that a change of a plan's state calls for.

import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays } from '#lib/base/core/calendar.js';
import { HOUR, MINUTE } from '#lib/base/core/time.js';
import { hasNewCard } from '../agreements.js';
import { cardStopOf, firstChargeOn, stopOf } from '../charging-rule.js';
import { isReleased } from '../plan-card.js';
import { type Instalment, isOpen, isOwed, numbered, type Plan } from '../state.js';
import { isInTouch, latestDateAt } from '../untold.js';
import { nextDaytime } from './daytime.js';
import { withNotice } from './queue.js';
import type { Notice } from './state.js';

/** Each edit puts the notice off this long, so that several in a row make one mail. */
const GATHER_MS = 5 * MINUTE;
const URGENT_GATHER_MS = 2 * MINUTE;

/** These state the plan as it is when they leave, so one stands for any number of changes. */
export const statesTerms = ({ type }: Notice): boolean => ['terms', 'changed', 'paused', 'canceled'].includes(type);

export function withTermsNotice(plan: Plan, asked: 'terms' | 'changed', merchant: MerchantState, now: number): Plan {
  const { notices = [] } = plan.followUp;
  const tomorrow = addDays(latestDateAt(merchant, now), 1);
  const isNear = (one: Instalment): boolean => isOpen(one) && firstChargeOn(one) <= tomorrow;
  const urgent = (stopOf(plan) === undefined && plan.instalments.some(isNear)) || undefined;
  const at = urgent ? now + URGENT_GATHER_MS : nextDaytime(merchant, now + GATHER_MS);
  const type = notices.some((waiting) => waiting.type === 'terms') ? 'terms' : asked;
  const others = notices.filter((waiting) => !statesTerms(waiting));
  return {
    ...plan,
    followUp: { ...plan.followUp, contacted: true, notices: [...others, { type, numbers: [], at, urgent }] },
  };
}

/** Someone is at a screen: they asked for the charge, or have just made the plan, typed a card or used its page. */
function isAttended(before: Plan, after: Plan, now: number): boolean {
  const isAsked = before.change?.type === 'collect' || before.change?.type === 'pay_off';
  const lastSeenAt = after.followUp.payerActions?.at(-1) ?? after.createdAt;
  return isAsked || hasNewCard(before, after) || now - lastSeenAt < HOUR;
}

function withChargeNotices(before: Plan, after: Plan, merchant: MerchantState, now: number): Plan {
  let plan = after;
  for (const { number, status, arrears } of after.instalments) {
    const was = numbered(before, number);
    const tell = (type: Notice['type']): Plan =>
      withNotice(plan, {
        type,
        numbers: [number],
        at: nextDaytime(merchant, now),
        awaited: (status !== 'paid_offline' && isAttended(before, after, now)) || undefined,
      });
    const isPaid = status === 'paid' || status === 'paid_offline';
    if (isPaid && was?.status !== status && merchant.followUp.receipts) plan = tell('receipt');
    const isFirstForCard = was?.arrears === undefined || (was.arrears.newCard && !arrears?.newCard);
    if (arrears && arrears.decline.kind !== 'error' && isFirstForCard && !arrears.early) plan = tell('declined');
  }
  return plan;
}

/** A payment is no change of terms, and has its receipt. */
function haveTermsChanged(before: Plan, after: Plan, { followUp }: MerchantState): boolean {
  const isChanged = (one: Instalment): boolean => {
    const was = numbered(before, one.number);
    if (one.status === 'paid' || (one.status === 'paid_offline' && followUp.receipts)) return false;
    return was === undefined || was.dueOn !== one.dueOn || was.amount !== one.amount || isOwed(was) !== isOwed(one);
  };
  return before.stage !== after.stage || after.instalments.some(isChanged);
}

/** Whoever asked for it was told only that it was on its way. */
const hasStoppedShort = ({ change }: Plan, { failures }: Plan): boolean =>
  change?.announced === true &&
  (change.type === 'pay_off' || (change.type === 'collect' && change.by === 'payer')) &&
  failures?.at(-1)?.changeId === change.id;

export function withChangeNotices(before: Plan, after: Plan, merchant: MerchantState, now: number): Plan {
  const at = nextDaytime(merchant, now);
  let plan = withChargeNotices(before, after, merchant, now);
  const isWaiting = (isIt: (notice: Notice) => boolean): boolean => plan.followUp.notices?.some(isIt) ?? false;
  if (hasStoppedShort(before, after)) plan = withNotice(plan, { type: 'unfinished', numbers: [], at });
  const keepsCard = after.autopay !== false;
  const hasLostCard = keepsCard && cardStopOf(before) === undefined && cardStopOf(after) !== undefined;
  if (hasLostCard && !isWaiting(({ type }) => type === 'declined'))
    plan = withNotice(plan, { type: 'needs_card', numbers: [], at });

  if (keepsCard && (hasNewCard(before, after) || isReleased(before.card, after.card)))
    return withTermsNotice(plan, 'terms', merchant, now);
  // A final notice says itself what it does to the plan. One that has been put off has done that already.
  const isFinal = isWaiting(({ type, at: since }) => type === 'final' && since >= (plan.followUp.quietUntil ?? 0));
  const isChanged = isInTouch(before) && haveTermsChanged(before, after, merchant) && !isFinal;
  const isUntold = (one: Instalment): boolean =>
    one.untold !== undefined && (!isWaiting(statesTerms) || numbered(before, one.number)?.untold === undefined);
  const isOwedNews = isInTouch(plan) && plan.followUp.telling === undefined && plan.instalments.some(isUntold);
  return isChanged || isOwedNews ? withTermsNotice(plan, 'changed', merchant, now) : plan;
}
