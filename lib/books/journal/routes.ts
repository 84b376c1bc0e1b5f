import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { programSchema } from '#lib/base/core/fields.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { ok } from '#lib/base/http/route.js';
import { entryView, entryViewSchema } from './entry.js';
import { listedOfflineSchema, offlinePaymentsOf } from './offline-list.js';
import { requireJournal } from './opening.js';
import { checkRange, rangeFields } from './range.js';
import { listJournal } from './shelves.js';

const shared = { method: 'GET', tag: 'Books', scope: 'read' } as const;
const query = z.strictObject({ ...pagingFields, ...rangeFields, program: programSchema.optional() });

export const journalRoutes = [
  merchantRoute(
    {
      ...shared,
      operation: 'listJournal',
      path: '/journal',
      summary: 'List the entries of the journal, oldest first',
      description: 'An entry shows a few seconds after its money has moved, and never changes.',
      query,
      replies: { 200: pageSchema(entryViewSchema) },
    },
    async ({ ctx, merchant, params, query }) => {
      checkRange(query);
      await requireJournal(ctx, merchant);
      return ok(viewPage(await listJournal(ctx, { ...params, ...query }), entryView));
    },
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'listOfflinePayments',
      path: '/offline-payments',
      summary: 'List the offline payments of all plans, the latest paid first',
      query,
      replies: { 200: pageSchema(listedOfflineSchema) },
    },
    async ({ ctx, merchant, params, query }) => {
      checkRange(query);
      await requireJournal(ctx, merchant);
      const page = await listJournal(ctx, { ...params, ...query, shelf: 'offline', newestFirst: true });
      return ok({ ...page, data: await offlinePaymentsOf(ctx, merchant.id, page.data) });
    },
  ),
];
