import type { Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { type ScheduleMessage } from '#lib/gateways/sportspay/schedules.js';
import { cardStopOf } from '../charging-rule.js';
import { inDueOrder, isOwed } from '../state.js';
import { isDatedAs, isInRange } from './entry-dates.js';
import { adding, entryOf, heldInRange, holdsStoppedCard, isCanceled, paymentOf, removing } from './messages.js';
import { entriesOf, isUnpaid } from './mirror.js';
import { referenceOf } from './references.js';
import { type LinkedPlan, type Moment } from './state.js';

/** An unpaid entry that would charge for something a second time. */
function strayOf(plan: LinkedPlan, schedule: Schedule): ScheduleMessage | undefined {
  for (const instalment of plan.instalments) {
    const entries = entriesOf(plan, schedule, instalment.number);
    const unpaid = entries.filter(isUnpaid);
    // Another page's reversal can put back the entry of an instalment that a page has paid.
    const isCharged = instalment.paidOnPage === true || entries.some(({ result }) => result === 'approved');
    const isWanted = isOwed(instalment) || (instalment.status === 'paid' && !isCharged);
    const kept = isWanted ? unpaid.find(({ reference }) => reference === referenceOf(plan, instalment)) : undefined;
    const stray = unpaid.find((entry) => entry !== kept);
    if (stray) return removing(schedule, stray.reference);
  }
  return undefined;
}

/** What must come before any change. */
export function urgentUpkeep(plan: LinkedPlan, schedule: Schedule): ScheduleMessage | undefined {
  const { status } = schedule;
  if (status === 'canceled') return undefined;
  if (plan.stage === 'canceled') return isCanceled(plan, schedule) ? undefined : { type: 'cancel' };
  // One that a decline has stopped is suspended too, since removing the declined entry could restart it.
  const isLive = status === 'ready' || status === 'error';
  if (isLive && holdsStoppedCard(plan, schedule) && plan.change?.type !== 'cancel') return { type: 'suspend' };
  if (plan.schedule.unreadable) return undefined;
  const hasCardToGive =
    plan.card?.sealedToken !== undefined && !cardStopOf(plan) && plan.change?.steps[0]?.do !== 'card';
  // A decline on the hosted page leaves an error, and no card.
  const isBare = status === 'new' || (status === 'error' && plan.schedule.cardWithheld === true);
  const needsCard = schedule.card === undefined && isBare && hasCardToGive;
  return strayOf(plan, schedule) ?? (needsCard ? { type: 'attach' } : undefined);
}

/** The first entry whose date is not the one that the charging rule gives it. */
function misdated(plan: LinkedPlan, schedule: Schedule, moment: Moment): ScheduleMessage | undefined {
  for (const instalment of inDueOrder(plan.instalments.filter(({ status }) => status === 'scheduled'))) {
    const entry = entryOf(plan, schedule, instalment);
    const payment = paymentOf(plan, instalment, moment);
    if (entry === undefined || isDatedAs(entry.date, payment.date, moment.today)) continue;
    return isInRange(payment.date, moment.today) ? { type: 'update', payment } : removing(schedule, entry.reference);
  }
  return undefined;
}

export function upkeep(plan: LinkedPlan, schedule: Schedule, moment: Moment): ScheduleMessage | undefined {
  const { status } = schedule;
  if (plan.stage === 'canceled') return undefined;
  if (plan.stage === 'paused')
    return status === 'suspended' || status === 'completed' ? undefined : { type: 'suspend' };
  if (plan.schedule.unreadable || holdsStoppedCard(plan, schedule)) return undefined;
  if (status === 'suspended') return { type: 'restore' };
  const redating = misdated(plan, schedule, moment);
  if (redating) return redating;
  const [held] = heldInRange(plan, moment);
  if (held) return adding(paymentOf(plan, held, moment));
  // Removing a declined entry can leave the schedule stopped. Its card again, or a suspension and back, restarts it.
  const isStopped = status === 'error' && plan.instalments.every(({ arrears }) => arrears === undefined);
  return isStopped ? { type: plan.card?.sealedToken === undefined ? 'suspend' : 'attach' } : undefined;
}
