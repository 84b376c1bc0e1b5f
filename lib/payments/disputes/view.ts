import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { instant } from '#lib/base/core/time.js';
import { type Dispute, disputeIdOf } from './state.js';

export const disputeViewSchema = z
  .object({
    id: z.string(),
    paymentId: z.string(),
    amount: z.int(),
    status: z.enum(['open', 'won', 'lost']),
    reason: z.string().nullable(),
    createdAt: instantSchema,
    resolvedAt: instantSchema.nullable(),
  })
  .meta({ id: 'Dispute' });

export function disputeViews(payment: { id: string; disputes?: Dispute[] }): z.infer<typeof disputeViewSchema>[] {
  return (payment.disputes ?? []).map(({ amount, outcome, reason = null, createdAt, resolvedAt }, index) => ({
    id: disputeIdOf(payment.id, index),
    paymentId: payment.id,
    amount,
    status: outcome ?? 'open',
    reason,
    createdAt: instant(createdAt),
    resolvedAt: resolvedAt === undefined ? null : instant(resolvedAt),
  }));
}
