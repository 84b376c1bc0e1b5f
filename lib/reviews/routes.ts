import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { noteSchema } from '#lib/base/core/fields.js';
import { wrongState } from '#lib/base/core/problem.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { ok } from '#lib/base/http/route.js';
import { list } from '#lib/base/records/list.js';
import { load, update } from '#lib/base/records/store.js';
import { reviewKind, reviewSchema, reviewStatusSchema, reviewView } from './record.js';
import { resolved } from './steps.js';

const tag = 'Review items';

export const reviewRoutes = [
  merchantRoute(
    {
      operation: 'listReviewItems',
      method: 'GET',
      path: '/review-items',
      tag,
      summary: 'List review items',
      scope: 'read',
      query: z.strictObject({ ...pagingFields, status: reviewStatusSchema.optional() }),
      replies: { 200: pageSchema(reviewSchema) },
    },
    async ({ ctx, params, query: { status, ...paging } }) =>
      ok(viewPage(await list(ctx, reviewKind, { ...params, group: status, ...paging }), reviewView)),
  ),
  merchantRoute(
    {
      operation: 'getReviewItem',
      method: 'GET',
      path: '/review-items/{id}',
      tag,
      summary: 'Read a review item',
      scope: 'read',
      replies: { 200: reviewSchema },
    },
    async ({ ctx, params }) => ok(reviewView((await load(ctx, reviewKind, params)).state)),
  ),
  merchantRoute(
    {
      operation: 'resolveReviewItem',
      method: 'POST',
      path: '/review-items/{id}/resolve',
      tag,
      summary: 'Resolve a review item with a note',
      description: 'This moves no money and changes no other object.',
      scope: 'write',
      body: z.strictObject({ note: noteSchema }),
      replies: { 200: reviewSchema },
    },
    async ({ ctx, params, body: { note }, request }) => {
      const { state } = await update(
        ctx,
        reviewKind,
        params,
        (review, at) => resolved(review, { at, by: ctx.actor, note }) ?? wrongState('This item is already resolved.'),
        { request },
      );
      return ok(reviewView(state));
    },
  ),
];
