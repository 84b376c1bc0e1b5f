// A schedule that can no longer be changed, or still holds a card that may not be charged, is left for a new one.
import { cardStopOf, isErased } from '../charging-rule.js';
import { isDisputed } from '../plan-card.js';
import { type Instalment, isOpen } from '../state.js';
import { withoutCard } from '../transitions.js';
import { scheduleIdFor } from './references.js';
import type { LinkedPlan } from './state.js';

/** Off the schedule, to be put on again under a new reference. */
export function heldAgain(instalment: Instalment): Instalment {
  const { arrears, pages, sightings, lifting, ownDates, ...kept } = instalment;
  return { ...kept, status: 'scheduled', held: true, generation: (instalment.generation ?? 0) + 1 };
}

/** An approval on a hosted page may yet be reversed, which only its own schedule would show. */
export const mayRenew = ({ instalments }: LinkedPlan): boolean =>
  instalments.every(({ status }) => status !== 'processing');

/** The new schedule gets the open instalments, and the card if that may still be charged. A disputed one waits for its release. */
export function renewed(before: LinkedPlan): LinkedPlan {
  const cardWithheld =
    (isDisputed(before.card) && before.card?.sealedToken !== undefined && !isErased(before)) || undefined;
  const plan = cardStopOf(before) && !cardWithheld ? withoutCard(before) : before;
  const { server, touchedAt } = plan.schedule;
  const renewals = (plan.schedule.renewals ?? 0) + 1;
  const id = scheduleIdFor(plan.id, renewals);
  return {
    ...plan,
    instalments: plan.instalments.map((one) => (isOpen(one) && !one.held ? heldAgain(one) : one)),
    schedule: { id, renewals, exists: false, archived: 0, server, touchedAt, keepStage: true, cardWithheld },
  };
}
