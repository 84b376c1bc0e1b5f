import type { Entry, Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { type ScheduleMessage } from '#lib/gateways/sportspay/schedules.js';
import { cardStopOf } from '../charging-rule.js';
import { type Instalment, inDueOrder } from '../state.js';
import { entryDateFor, isInRange } from './entry-dates.js';
import { entriesOf, isUnpaid } from './mirror.js';
import { referenceOf } from './references.js';
import { type LinkedPlan, type Moment } from './state.js';

type Payment = Extract<ScheduleMessage, { type: 'update' }>['payment'];

export function paymentOf(plan: LinkedPlan, instalment: Instalment, moment: Moment): Payment {
  return {
    reference: referenceOf(plan, instalment),
    date: entryDateFor(plan, instalment, moment),
    amount: instalment.amount,
  };
}

// The release before requires `asList` of a stored message.
export const adding = (payment: Payment): ScheduleMessage => ({ type: 'add', payment, asList: false });

export function removing({ entries }: Schedule, reference: string): ScheduleMessage {
  const copies = entries.filter((entry) => entry.reference === reference && isUnpaid(entry)).length;
  return { type: 'remove', reference, copies };
}

export function entryOf(plan: LinkedPlan, schedule: Schedule, instalment: Instalment): Entry | undefined {
  const reference = referenceOf(plan, instalment);
  return entriesOf(plan, schedule, instalment.number).find((entry) => entry.reference === reference && isUnpaid(entry));
}

export const heldInRange = (plan: LinkedPlan, { today }: Moment): Instalment[] =>
  inDueOrder(plan.instalments.filter(({ held, dueOn }) => held && isInRange(dueOn, today)));

/** SportsPay has no message that takes a card off a schedule, so such a schedule must not run. */
export const holdsStoppedCard = (plan: LinkedPlan, { card }: Schedule): boolean =>
  card !== undefined && cardStopOf(plan) !== undefined;

/** Whether the schedule is as this message would leave it. A card and a charge are judged by their own marks. */
export function showsEffectOf(schedule: Schedule | undefined, message: ScheduleMessage): boolean {
  if (schedule === undefined) return false;
  const bearing = (reference: string): Entry[] => schedule.entries.filter((entry) => entry.reference === reference);
  switch (message.type) {
    case 'add':
    case 'update': {
      const { reference, date, amount } = message.payment;
      return bearing(reference).some((entry) => !isUnpaid(entry) || (entry.date === date && entry.amount === amount));
    }
    case 'remove':
      return bearing(message.reference).filter(isUnpaid).length < message.copies;
    case 'suspend':
      return schedule.status === 'suspended';
    case 'restore':
      return schedule.status !== 'suspended';
    default:
      return true;
  }
}

/** It will charge nothing more, as far as Dues can bring that about. */
export const isCanceled = (plan: LinkedPlan, { status }: Schedule): boolean =>
  status === 'canceled' || status === 'completed' || (status === 'suspended' && plan.schedule.abandoned === true);
