import { addDays } from '#lib/base/core/calendar.js';
import { dayOrder } from '#lib/base/records/day-order.js';
import { list } from '#lib/base/records/list.js';
import { paymentKind } from '#lib/payments/record.js';
import { paymentView } from '#lib/payments/view.js';
import { listOverdue } from '#lib/plans/overdue-list.js';
import { planKind } from '#lib/plans/record.js';
import { planView, planViewAt } from '#lib/plans/view.js';
import { exportOf, rangeFields } from './formats.js';
import { INSTALMENT_COLUMNS, PAST_DUE_COLUMNS, PAYMENT_COLUMNS } from './sheets.js';

export const exportRoutes = [
  ...exportOf({
    operation: 'exportPayments',
    name: 'payments',
    summary: 'Export payments, oldest first',
    filters: rangeFields,
    columns: PAYMENT_COLUMNS,
    async page({ ctx, params, merchant, query }, paging) {
      const range = {
        from: query.from && dayOrder(merchant.timeZone, query.from),
        to: query.to && query.to < '9999' ? dayOrder(merchant.timeZone, addDays(query.to, 1)) : undefined,
      };
      const page = await list(ctx, paymentKind, { ...params, ...range, ...paging, oldestFirst: true });
      return { ...page, data: page.data.map((payment) => paymentView(payment)) };
    },
  }),
  ...exportOf({
    operation: 'exportInstalments',
    name: 'instalments',
    summary: 'Export instalments, plan by plan',
    filters: rangeFields,
    columns: INSTALMENT_COLUMNS,
    async page({ ctx, params, query: { from = '', to = '9999-12-31' } }, paging) {
      const page = await list(ctx, planKind, { ...params, ...paging, oldestFirst: true });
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
  ...exportOf({
    operation: 'exportPastDue',
    name: 'past-due',
    summary: 'Export the plans that are past due or have something overdue',
    filters: {},
    columns: PAST_DUE_COLUMNS,
    async page({ ctx, merchant }, paging) {
      const page = await listOverdue(ctx, merchant.id, { ...paging, oldestFirst: true });
      return { ...page, data: page.data.map((plan) => planViewAt(plan, merchant, ctx.now())) };
    },
  }),
];
