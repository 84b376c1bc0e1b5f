// Which notice is due, and what giving it does to the plan.
import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { cardStopOf } from '../charging-rule.js';
import { type Instalment, isOpen, numbered, type Plan, statusOf } from '../state.js';
import { withNoticeFrom } from '../untold.js';
import { statesTerms } from './change-notices.js';
import { nextDaytime } from './daytime.js';
import { noticeDueAt } from './one-a-day.js';
import type { Notice } from './state.js';
import { timedNotices } from './timed-notices.js';

/** Each of these names all that is overdue. */
const ASKS_FOR_MONEY: Notice['type'][] = ['declined', 'final', 'overdue', 'needs_card', 'terms', 'changed'];

function given(before: Plan, notice: Notice, merchant: MerchantState, now: number): Plan {
  const today = dateIn(merchant.timeZone, now);
  const isChase = ASKS_FOR_MONEY.includes(notice.type) && before.instalments.some(({ late }) => late);
  const chasedOn = isChase ? today : before.followUp.chasedOn;
  const plan = { ...before, followUp: { ...before.followUp, contacted: true, chasedOn } };
  if (notice.type === 'card_expiring') return { ...plan, card: plan.card && { ...plan.card, expiryWarned: true } };
  // A mail that lists every payment stands for the reminders that are due by then.
  const lastListed = addDays(today, merchant.followUp.reminderDaysBefore ?? 0);
  const listsAll = ['terms', 'changed', 'needs_card'].includes(notice.type);
  const isReminded = (one: Instalment): boolean =>
    notice.type === 'reminder'
      ? notice.numbers.includes(one.number)
      : listsAll && isOpen(one) && one.dueOn <= lastListed;
  const instalments = plan.instalments.map((one) => (isReminded(one) ? { ...one, remindedOf: one.dueOn } : one));
  return statesTerms(notice) ? withNoticeFrom({ ...plan, instalments }, merchant, now) : { ...plan, instalments };
}

/** What a notice has to say may have been overtaken while it waited. */
function stillTrue(plan: Plan, notice: Notice): Notice | undefined {
  const status = statusOf(plan);
  if (statesTerms(notice)) {
    if (status === 'canceled') return plan.card || notice.type !== 'terms' ? { ...notice, type: status } : undefined;
    if (status === 'paused') return { ...notice, type: status };
    return status === 'completed' && notice.type === 'terms' ? undefined : notice;
  }
  if (notice.type === 'refunded' || notice.type === 'card_expiring') return notice;
  if (notice.type === 'receipt') {
    const paid = notice.numbers.filter((number) => numbered(plan, number)?.status.startsWith('paid'));
    return paid.length > 0 ? { ...notice, numbers: paid } : undefined;
  }
  const isLive = status === 'active' || status === 'needs_card' || status === 'past_due';
  if (notice.type === 'needs_card') return isLive && cardStopOf(plan) ? notice : undefined;
  if (notice.type === 'unfinished') return isLive || status === 'paused' ? notice : undefined;
  const numbers = notice.numbers.filter((number) => {
    const { status, closing, late } = numbered(plan, number) ?? {};
    if (notice.type === 'reminder') return status === 'scheduled';
    const isFinalAction = closing && 'reason' in closing && ['skipped', 'plan_canceled'].includes(closing.reason);
    return status === 'declined' || (notice.type !== 'declined' && late) || (notice.type === 'final' && isFinalAction);
  });
  return numbers.length === 0 ? undefined : { ...notice, numbers };
}

/** The notice to give now, if any is still true, and the plan once it has been given. */
export function takeDueNotice(plan: Plan, merchant: MerchantState, now: number): { notice?: Notice; plan: Plan } {
  const { notices = [] } = plan.followUp;
  const mayDisturb = nextDaytime(merchant, now) === now && !plan.change;
  const due = [...notices, ...timedNotices(plan, merchant, now)].find(
    (one) => noticeDueAt(plan, one, merchant) <= now && (mayDisturb || one.urgent),
  );
  if (due === undefined) return { plan };
  const left = notices.filter(({ type }) => type !== due.type);
  const rest = { ...plan, followUp: { ...plan.followUp, notices: left.length > 0 ? left : undefined } };
  const notice = stillTrue(plan, due);
  return { notice, plan: notice ? given(rest, notice, merchant, now) : rest };
}
