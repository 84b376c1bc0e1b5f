import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { ok } from '#lib/base/http/route.js';
import { checkoutKind } from '#lib/checkouts/record.js';
import { checkoutSchema, checkoutView } from '#lib/checkouts/view.js';
import { paymentKind } from '#lib/payments/record.js';
import { PAYMENT_STATUSES, statusOf as paymentStatusOf } from '#lib/payments/state.js';
import { paymentSchema, paymentView } from '#lib/payments/view.js';
import { listOverdue } from '#lib/plans/overdue-list.js';
import { planKind } from '#lib/plans/record.js';
import { planStatusSchema, statusOf } from '#lib/plans/state.js';
import { planSchema, planViewAt } from '#lib/plans/view.js';
import { filterFields, listFiltered, matcherOf } from './filters.js';

const shared = { method: 'GET', scope: 'read' } as const;
const queryFields = { ...pagingFields, ...filterFields };

export const listRoutes = [
  merchantRoute(
    {
      ...shared,
      operation: 'listCheckouts',
      path: '/checkouts',
      tag: 'Checkouts',
      summary: 'List checkouts, newest first',
      query: z.strictObject(queryFields),
      replies: { 200: pageSchema(checkoutSchema) },
    },
    async ({ ctx, merchant, query }) =>
      ok(
        viewPage(await listFiltered(ctx, merchant, checkoutKind, query), (checkout) =>
          checkoutView(ctx, merchant, checkout),
        ),
      ),
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'listPayments',
      path: '/payments',
      tag: 'Payments',
      summary: 'List payments, newest first',
      query: z.strictObject({ ...queryFields, status: z.enum(PAYMENT_STATUSES).optional() }),
      replies: { 200: pageSchema(paymentSchema) },
    },
    async ({ ctx, merchant, query: { status, ...query } }) => {
      const group = status === 'succeeded' || status === 'processing' ? undefined : status;
      const page = await listFiltered(ctx, merchant, paymentKind, { ...query, group });
      const data = page.data.filter((payment) => status === undefined || paymentStatusOf(payment) === status);
      return ok(viewPage({ ...page, data }, paymentView));
    },
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'listPlans',
      path: '/plans',
      tag: 'Plans',
      summary: 'List plans, newest first',
      query: z.strictObject({
        ...queryFields,
        status: planStatusSchema.optional(),
        overdue: z
          .literal('true')
          .optional()
          .describe('Only plans that are `past_due`, and after them the others with something `overdue`.'),
      }),
      replies: { 200: pageSchema(planSchema) },
    },
    async ({ ctx, merchant, query: { status, overdue, ...query } }) => {
      const { limit, cursor } = query;
      const matches = matcherOf(merchant, query);
      const page = await (overdue
        ? listOverdue(ctx, merchant.id, { limit, cursor })
        : listFiltered(ctx, merchant, planKind, { ...query, group: status }));
      const data = page.data.filter((plan) => (status ?? statusOf(plan)) === statusOf(plan) && matches(plan));
      return ok(viewPage({ ...page, data }, (plan) => planViewAt(plan, merchant, ctx.now())));
    },
  ),
];
