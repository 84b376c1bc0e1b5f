import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { dateSchema } from '#lib/base/core/fields.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { accepted, ok } from '#lib/base/http/route.js';
import { list } from '#lib/base/records/list.js';
import { load } from '#lib/base/records/store.js';
import { differenceKind, differenceSchema } from './differences.js';
import { reportKind, reportSchema, reportView } from './record.js';
import { startReportNow } from './start.js';

const tag = 'Reconciliation';

export const reconciliationRoutes = [
  merchantRoute(
    {
      operation: 'startReconciliation',
      method: 'POST',
      path: '/reconciliations',
      tag,
      summary: "Check this merchant against the gateway's books now",
      description:
        "It updates today's report, and takes in today's payments so far. A run that is under way simply goes on, unless `from` starts it again.",
      scope: 'write',
      body: z.strictObject({ from: dateSchema.optional().describe('Compares again from this day.') }),
      replies: { 202: reportSchema },
    },
    async ({ ctx, merchant, body, request }) =>
      accepted(reportView(await startReportNow(ctx, merchant, body.from, request))),
  ),
  merchantRoute(
    {
      operation: 'listReconciliations',
      method: 'GET',
      path: '/reconciliations',
      tag,
      summary: 'List reconciliation reports, newest first',
      scope: 'read',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(reportSchema) },
    },
    async ({ ctx, params, query }) => ok(viewPage(await list(ctx, reportKind, { ...params, ...query }), reportView)),
  ),
  merchantRoute(
    {
      operation: 'getReconciliation',
      method: 'GET',
      path: '/reconciliations/{id}',
      tag,
      summary: "Read one day's report",
      scope: 'read',
      replies: { 200: reportSchema },
    },
    async ({ ctx, params }) => ok(reportView((await load(ctx, reportKind, params)).state)),
  ),
  merchantRoute(
    {
      operation: 'listDifferences',
      method: 'GET',
      path: '/reconciliations/{id}/differences',
      tag,
      summary: 'List what a reconciliation found',
      scope: 'read',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(differenceSchema) },
    },
    async ({ ctx, params, query }) => {
      const { merchantId, id } = (await load(ctx, reportKind, params)).state;
      const page = await list(ctx, differenceKind, { merchantId, group: id, oldestFirst: true, ...query });
      return ok(viewPage(page, ({ difference }) => difference));
    },
  ),
];
