import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { instant, instantOrNull } from '#lib/base/core/time.js';
import { addsFields, byCreation, type Kind } from '#lib/base/records/kind.js';
import { reviewTypeSchema } from './types.js';

export const reviewStatusSchema = z.enum(['open', 'resolved']);

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  status: reviewStatusSchema,
  type: reviewTypeSchema,
  summary: z.string(),
  objectId: z.string().optional(),
  paymentId: z.string().optional(),
  reference: z.string().optional(),
  amount: z.int().optional(),
  currency: z.string().optional(),
  createdAt: z.number(),
  resolution: z.object({ at: z.number(), by: z.string(), note: z.string() }).optional(),
});
export type ReviewState = z.infer<typeof stateSchema>;

export const reviewSchema = z
  .object({
    id: z.string(),
    status: reviewStatusSchema,
    type: reviewTypeSchema,
    summary: z.string().describe('What happened and what to do, for a person.'),
    objectId: z.string().nullable(),
    paymentId: z.string().nullable().describe('A payment that may have to be refunded.'),
    reference: z.string().nullable().describe("What to search for in the gateway's portal."),
    amount: z.int().nullable(),
    currency: z.string().nullable().describe('Present whenever `amount` is.'),
    createdAt: instantSchema,
    resolvedAt: instantSchema.nullable(),
    resolvedBy: z.string().nullable(),
    note: z.string().nullable(),
  })
  .meta({ id: 'ReviewItem' });

export function reviewView(review: ReviewState): z.infer<typeof reviewSchema> {
  const { id, status, type, summary, objectId = null, reference = null, amount = null, resolution } = review;
  return {
    id,
    status,
    type,
    summary,
    objectId,
    paymentId: review.paymentId ?? null,
    reference,
    amount,
    currency: review.currency ?? null,
    createdAt: instant(review.createdAt),
    resolvedAt: instantOrNull(resolution?.at),
    resolvedBy: resolution?.by ?? null,
    note: resolution?.note ?? null,
  };
}

export const reviewKind: Kind<ReviewState, 'review_item.opened' | 'review_item.resolved' | 'review_item.erased'> = {
  name: 'review-item',
  schema: stateSchema,
  migrations: [addsFields],
  listOrder: byCreation,
  group: (review) => ({ name: review.status, order: byCreation(review) }),
  published: {
    schema: reviewSchema,
    view: reviewView,
    events: {
      'review_item.opened': 'Something needs a person.',
      'review_item.erased': 'Its note concerned a customer who was erased, and is gone. Erase your own copies too.',
      'review_item.resolved': 'A person dealt with it, or the gateway finally answered.',
    },
  },
};
