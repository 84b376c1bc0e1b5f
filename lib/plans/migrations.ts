import * as z from 'zod';
import { declineSchema } from '#lib/base/core/fields.js';
import { barsCard } from '#lib/cards/standing/record.js';
import { withOfflineListed } from './offline/apply.js';
import { type Plan, planStateSchema } from './state.js';

const spreedlyBarSchema = z.object({ charges: z.object({ barred: declineSchema.optional() }).optional() });

/** Format 1 kept a bar with the plan's declines, not with its card, listed no offline payments, and told an early try only by its dates. */
export function toFormat2(stored: unknown): Plan {
  const plan = withOfflineListed(planStateSchema.parse(stored));
  const declines = plan.instalments.flatMap(({ arrears }) => (arrears && !arrears.newCard ? arrears.decline : []));
  const decline = spreedlyBarSchema.parse(stored).charges?.barred ?? declines.find(barsCard);
  const instalments = plan.instalments.map((one) =>
    one.arrears && one.dueOn > one.arrears.since ? { ...one, arrears: { ...one.arrears, early: true } } : one,
  );
  const card =
    plan.card && decline ? { ...plan.card, unusable: { reason: 'barred' as const, since: 0, decline } } : plan.card;
  const contacted = card !== undefined || instalments.some(({ remindedOf }) => remindedOf !== undefined);
  return { ...plan, instalments, card, followUp: { ...plan.followUp, contacted, upgraded: true } };
}
