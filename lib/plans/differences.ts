import type { Difference } from './engine.js';
import { instalmentIdOf, numbered, type Plan, statusOf } from './state.js';

/** What reading the gateway changed in a plan. */
export function differencesBetween(ours: Plan, theirs: Plan): Difference[] {
  const all: Difference[] = [
    { field: 'status', ours: statusOf(ours), theirs: statusOf(theirs) },
    { field: 'card', ours: ours.card?.card.last4 ?? null, theirs: theirs.card?.card.last4 ?? null },
    ...theirs.instalments.flatMap((instalment) =>
      (['status', 'dueOn', 'amount'] as const).map((field) => ({
        instalmentId: instalmentIdOf(ours.id, instalment.number),
        field,
        ours: numbered(ours, instalment.number)?.[field] ?? null,
        theirs: instalment[field],
      })),
    ),
  ];
  return all.filter((difference) => difference.ours !== difference.theirs);
}
