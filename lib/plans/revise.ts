// Every write of a plan passes through here. Its events come from comparing two states, so none can be forgotten.

import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { isSame } from '#lib/base/core/same.js';
import { earliest } from '#lib/base/core/time.js';
import type { Change, Raised } from '#lib/base/records/kind.js';
import { hasNewCard, withAgreement } from './agreements.js';
import { withCardLetGo } from './autopay.js';
import { stopOf } from './charging-rule.js';
import { withFollowUp } from './follow-ups/timer.js';
import { withOfflineListed } from './offline/apply.js';
import { offlineIdOf } from './offline/state.js';
import { asOf } from './overdue.js';
import type { PlanEvent } from './record.js';
import { balanceOf, type Instalment, instalmentIdOf, numbered, type Plan, type PlanStatus, statusOf } from './state.js';
import { withUntold } from './untold.js';
import { planSnapshot } from './view.js';

const STATUS_EVENTS: Record<PlanStatus, PlanEvent> = {
  needs_card: 'plan.needs_card',
  active: 'plan.activated',
  past_due: 'plan.past_due',
  paused: 'plan.paused',
  canceled: 'plan.canceled',
  completed: 'plan.completed',
};

function instalmentEvents(plan: Plan, before: Instalment | undefined, after: Instalment): Raised<PlanEvent>[] {
  const { status, declines = 0, closing, paymentId, amount } = after;
  const event = (type: PlanEvent, detail = {}): Raised<PlanEvent> => ({
    type,
    detail: { instalmentId: instalmentIdOf(plan.id, after.number), amount, ...detail },
  });
  const events = before === undefined ? [event('instalment.added')] : [];
  const was = before ?? { ...after, status: 'scheduled', declines: 0 };
  if (declines > (was.declines ?? 0)) return [...events, event('instalment.declined', { declineCount: declines })];
  if (status === was.status || status === 'scheduled' || status === 'declined') {
    const isEdited = status !== was.status || after.dueOn !== was.dueOn || amount !== was.amount;
    return isEdited ? [event('instalment.updated')] : events;
  }
  // One `plan.canceled` speaks for all that it removes.
  if (status === 'removed' && closing && 'reason' in closing && closing.reason === 'plan_canceled') return events;
  if (status === 'paid_offline' && closing && 'method' in closing && closing.payment !== undefined)
    return [...events, event('instalment.paid_offline', { offlinePaymentId: offlineIdOf(plan.id, closing.payment) })];
  return [...events, event(`instalment.${status}`, status === 'paid' ? { paymentId, recovered: declines > 0 } : {})];
}

function changeEvents(before: Plan, after: Plan): Raised<PlanEvent>[] {
  const events: Raised<PlanEvent>[] = [];
  const failure = after.failures?.find(({ changeId }) => changeId === before.change?.id);
  if (before.change?.announced && failure)
    events.push({
      type: 'plan.change_failed',
      detail: { change: before.change.type, code: failure.code, balance: balanceOf(after) },
    });
  if (after.change?.announced && !(before.change?.announced && before.change.id === after.change.id))
    events.push({ type: 'plan.change_pending', detail: { change: after.change.type } });
  return events;
}

function eventsBetween(before: Plan, after: Plan): Raised<PlanEvent>[] {
  const [was, status] = [statusOf(before), statusOf(after)];
  const events = after.instalments.flatMap((next) => instalmentEvents(after, numbered(before, next.number), next));
  for (const { number, amount, late } of after.instalments) {
    if (late && !numbered(before, number)?.late)
      events.push({ type: 'instalment.overdue', detail: { instalmentId: instalmentIdOf(after.id, number), amount } });
  }
  const hasOtherCard = hasNewCard(before, after) || (after.card && !isSame(before.card?.card, after.card.card));
  if (hasOtherCard && after.autopay !== false) events.unshift('plan.card_changed');
  const { discount } = before.change ?? {};
  const amount = discount && after.change?.id !== before.change?.id && after.discounts?.[discount.index]?.amount;
  if (amount) events.push({ type: 'plan.discounted', detail: { amount } });
  if (status !== was)
    events.push(was === 'paused' && after.stage === 'running' ? 'plan.resumed' : STATUS_EVENTS[status]);
  events.push(...changeEvents(before, after));
  return events.length > 0 || isSame(planSnapshot(before), planSnapshot(after)) ? events : ['plan.updated'];
}

const isOfWithdrawal = (event: Raised<PlanEvent>): boolean =>
  (typeof event === 'string' ? event : event.type).startsWith('plan.withdraw');

const hasBeenPaid = (before: Plan, after: Plan): boolean =>
  after.instalments.some(({ number, status }) => status === 'paid' && numbered(before, number)?.status !== 'paid');

/** The write that takes a plan from one state to another, or nothing if they are the same. */
export function revised(
  before: Plan,
  after: Plan,
  { merchant, now, events = [] }: { merchant: MerchantState; now: number; events?: Raised<PlanEvent>[] },
): Change<Plan, PlanEvent> | undefined {
  const status = statusOf(after);
  const hasEnded = status === 'canceled' || status === 'completed';
  const endedAt = hasEnded ? (after.endedAt ?? now) : undefined;
  const listed = withOfflineListed(withCardLetGo(after, now), before.change?.offline);
  const marked = withUntold(before, listed, merchant, now);
  // The engines mark for themselves. A mark from elsewhere has to reach the gateway now.
  const isLetLoose =
    stopOf(before) && !stopOf(after) && !before.change && after.instalments.some(({ untold }) => untold);
  const workAt =
    isSame(marked.instalments, listed.instalments) && !isLetLoose ? after.workAt : earliest(after.workAt, now);
  const hasAdvanced =
    after.change?.id === before.change?.id && after.change?.steps.length !== before.change?.steps.length;
  const change = after.change && hasAdvanced ? { ...after.change, advancedAt: now } : after.change;
  const isCleared = (listed.card?.refused ?? listed.card?.unconfirmed) && hasBeenPaid(before, after);
  const card = listed.card && isCleared ? { ...listed.card, refused: undefined, unconfirmed: undefined } : listed.card;
  const plan = asOf(withAgreement(before, { ...marked, endedAt, workAt, change, card }, now), merchant, now);
  const state = withFollowUp(before, plan, merchant, now);
  if (events.length === 0 && isSame(before, state)) return undefined;
  const found = eventsBetween(before, state).filter(
    (event) => event !== 'plan.updated' || !events.some(isOfWithdrawal),
  );
  return { state, events: [...found, ...events] };
}
