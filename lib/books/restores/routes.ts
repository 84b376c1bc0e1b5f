import * as z from 'zod';
import { wrongState } from '#lib/base/core/problem.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { ok, route } from '#lib/base/http/route.js';
import {
  forgetRestore,
  isHolding,
  RESTORE_REF,
  readRestore,
  restoreKind,
  restoreSchema,
  restoreView,
} from '#lib/base/records/restore.js';
import { update } from '#lib/base/records/store.js';
import { reviewSchema, reviewView } from '#lib/reviews/record.js';
import { confirmPlans, hasOpenItems, listOpenItems } from './items.js';

const common = { tag: 'Operations', scope: 'admin', platformOnly: true } as const;

export const restoreRoutes = [
  route(
    {
      ...common,
      operation: 'getRestore',
      method: 'GET',
      path: '/v1/restore',
      summary: 'Read whether Dues is on hold after a restore of its table',
      replies: { 200: restoreSchema },
    },
    async ({ ctx }) => ok(restoreView(await readRestore(ctx))),
  ),
  route(
    {
      ...common,
      operation: 'listRestoreItems',
      method: 'GET',
      path: '/v1/restore/items',
      summary: "List every merchant's open review items that the latest restore asks a person to confirm",
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(reviewSchema.extend({ merchantId: z.string() })) },
    },
    async ({ ctx, query }) => {
      const { restore } = await readRestore(ctx);
      const page = restore ? await listOpenItems(ctx, restore.id, query) : { data: [], nextCursor: null };
      return ok(viewPage(page, (review) => ({ ...reviewView(review), merchantId: review.merchantId })));
    },
  ),
  route(
    {
      ...common,
      operation: 'releaseRestore',
      method: 'POST',
      path: '/v1/restore/release',
      summary: 'Let Dues charge, refund and mail again after a restore',
      description: 'What has been waiting goes on within about ten minutes.',
      body: z.strictObject({
        confirmOpenItems: z
          .boolean()
          .default(false)
          .describe('Go on although items are open, and close those that only ask whether a plan still stands.'),
      }),
      replies: { 200: restoreSchema },
    },
    async ({ ctx, body }) => {
      const { restore } = await readRestore(ctx);
      if (restore === undefined) throw wrongState('This table has not been restored, so nothing is on hold.');
      if (restore.work) throw wrongState("Dues is still reading the gateways' books. Try again once it has caught up.");
      if (isHolding(restore) && !body.confirmOpenItems && (await hasOpenItems(ctx, restore.id))) {
        const detail =
          'Some of what the restore lost is not confirmed. Resolve those review items, or confirm them all as they stand.';
        throw wrongState(detail, 'restore_unconfirmed');
      }
      const { state } = await update(ctx, restoreKind, RESTORE_REF, (current, releasedAt) =>
        isHolding(current.restore)
          ? { state: { ...current, restore: { ...restore, releasedAt } }, events: ['restore.released'] }
          : undefined,
      );
      forgetRestore(ctx);
      if (body.confirmOpenItems) await confirmPlans(ctx, restore.id);
      return ok(restoreView(state));
    },
  ),
];
