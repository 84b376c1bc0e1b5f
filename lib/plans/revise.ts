// Every write of a plan passes through here. Its events come from comparing two states, so none can be forgotten.

import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { isSame } from '#lib/base/core/same.js';
import type { Change, Raised } from '#lib/base/records/kind.js';
import { withFollowUp } from './follow-ups/rules.js';
import type { PlanEvent } from './record.js';
import { type Instalment, instalmentIdOf, numbered, type Plan, type PlanStatus, statusOf } from './state.js';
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
  return [...events, event(`instalment.${status}`, status === 'paid' ? { paymentId, recovered: declines > 0 } : {})];
}

function changeEvents(before: Plan, after: Plan): Raised<PlanEvent>[] {
  const events: Raised<PlanEvent>[] = [];
  const failure = after.failures?.find(({ changeId }) => changeId === before.change?.id);
  if (before.change?.announced && failure)
    events.push({ type: 'plan.change_failed', detail: { change: before.change.type, code: failure.code } });
  if (after.change?.announced && !(before.change?.announced && before.change.id === after.change.id))
    events.push({ type: 'plan.change_pending', detail: { change: after.change.type } });
  return events;
}

function eventsBetween(before: Plan, after: Plan): Raised<PlanEvent>[] {
  const [was, status] = [statusOf(before), statusOf(after)];
  const events = after.instalments.flatMap((next) => instalmentEvents(after, numbered(before, next.number), next));
  if (after.card && !isSame(before.card?.card, after.card.card)) events.unshift('plan.card_changed');
  if (status !== was)
    events.push(was === 'paused' && after.stage === 'running' ? 'plan.resumed' : STATUS_EVENTS[status]);
  events.push(...changeEvents(before, after));
  return events.length > 0 || isSame(planSnapshot(before), planSnapshot(after)) ? events : ['plan.updated'];
}

/** The write that takes a plan from one state to another, or nothing if they are the same. */
export function revised(
  before: Plan,
  after: Plan,
  { merchant, now, events = [] }: { merchant: MerchantState; now: number; events?: Raised<PlanEvent>[] },
): Change<Plan, PlanEvent> | undefined {
  const status = statusOf(after);
  const hasEnded = status === 'canceled' || status === 'completed';
  const endedAt = hasEnded ? (after.endedAt ?? now) : undefined;
  const state = withFollowUp(before, { ...after, endedAt }, merchant, now);
  if (events.length === 0 && isSame(before, state)) return undefined;
  return { state, events: [...eventsBetween(before, state), ...events] };
}
