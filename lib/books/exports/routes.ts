import * as z from 'zod';
import { type MerchantCall, merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { dateSchema, localeSchema, text } from '#lib/base/core/fields.js';
import { invalid } from '#lib/base/core/problem.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { dayOrder } from '#lib/base/records/day-order.js';
import { list } from '#lib/base/records/list.js';
import { paymentKind } from '#lib/payments/record.js';
import { paymentView } from '#lib/payments/view.js';
import { planKind } from '#lib/plans/record.js';
import { planView } from '#lib/plans/view.js';
import type { Source } from './part.js';
import { INSTALMENT_COLUMNS, PAST_DUE_COLUMNS, PAYMENT_COLUMNS } from './sheets.js';

const querySchema = z.strictObject({
  locale: localeSchema
    .optional()
    .describe("The language of the Excel that will open it. The default is the merchant's."),
  cursor: text(600)
    .optional()
    .describe('Asks for the file in parts: `start`, and then each `Dues-Next-Cursor` header until there is none.'),
});

const rangeSchema = querySchema.extend({
  from: dateSchema.optional().describe('The first date to include.'),
  to: dateSchema.optional().describe('The last date to include.'),
});

const COMMON = {
  method: 'GET',
  tag: 'Spreadsheets',
  description: 'A file too large for one reply is refused with `export_too_large`, unless it is asked for in parts.',
  scope: 'read',
  replies: { 200: 'text/csv' },
} as const;

async function answer<Line>(
  { ctx, merchant, query }: MerchantCall<unknown, undefined, z.infer<typeof rangeSchema>>,
  source: Source<Line>,
): Promise<HttpReply> {
  if (query.from && query.to && query.to < query.from) throw invalid('to', 'Must not be before from');
  const { exportPart } = await import('./part.js');
  const { timeZone } = merchant;
  const reader = { locale: query.locale ?? merchant.locale, timeZone, today: dateIn(timeZone, ctx.now()) };
  return exportPart(ctx, source, reader, query.cursor);
}

export const exportRoutes = [
  merchantRoute(
    {
      ...COMMON,
      operation: 'exportPayments',
      path: '/exports/payments.csv',
      summary: 'Export payments as CSV, oldest first',
      query: rangeSchema,
    },
    (call) => {
      const { ctx, params, merchant, query } = call;
      const range = {
        from: query.from && dayOrder(merchant.timeZone, query.from),
        to: query.to && query.to < '9999' ? dayOrder(merchant.timeZone, addDays(query.to, 1)) : undefined,
      };
      return answer(call, {
        fileName: 'payments.csv',
        columns: PAYMENT_COLUMNS,
        async page(paging) {
          const page = await list(ctx, paymentKind, { ...params, ...range, ...paging, oldestFirst: true });
          return { ...page, data: page.data.map((payment) => paymentView(payment)) };
        },
      });
    },
  ),
  merchantRoute(
    {
      ...COMMON,
      operation: 'exportInstalments',
      path: '/exports/instalments.csv',
      summary: 'Export instalments as CSV, plan by plan',
      query: rangeSchema,
    },
    (call) =>
      answer(call, {
        fileName: 'instalments.csv',
        columns: INSTALMENT_COLUMNS,
        async page(paging) {
          const { from = '', to = '9999-12-31' } = call.query;
          const page = await list(call.ctx, planKind, { ...call.params, ...paging, oldestFirst: true });
          const data = page.data
            .map((plan) => planView(plan))
            .flatMap((plan) =>
              plan.instalments
                .filter(({ dueOn }) => dueOn >= from && dueOn <= to)
                .map((instalment) => ({ ...plan, instalment })),
            );
          return { ...page, data };
        },
      }),
  ),
  merchantRoute(
    {
      ...COMMON,
      operation: 'exportPastDue',
      path: '/exports/past-due.csv',
      summary: 'Export the plans that are past due as CSV',
      query: querySchema,
    },
    (call) =>
      answer(call, {
        fileName: 'past-due.csv',
        columns: PAST_DUE_COLUMNS,
        async page(paging) {
          const page = await list(call.ctx, planKind, {
            ...call.params,
            ...paging,
            group: 'past_due',
            oldestFirst: true,
          });
          const data = page.data
            .map((plan) => planView(plan))
            .flatMap((plan) => (plan.pastDue ? [{ ...plan, late: plan.pastDue }] : []));
          return { ...page, data };
        },
      }),
  ),
];
