import { isSameEmail } from '#lib/base/core/email.js';
import { type Customer, customerSchema, programSchema } from '#lib/base/core/fields.js';
import { list } from '#lib/base/records/list.js';
import { listOverdue } from '#lib/plans/overdue-list.js';
import { planKind } from '#lib/plans/record.js';
import { planView, planViewAt } from '#lib/plans/view.js';
import { rangeFields } from '../journal/range.js';
import { exportOf } from './formats.js';
import { paymentLines } from './payment-lines.js';
import { INSTALMENT_COLUMNS, PAST_DUE_COLUMNS, PAYMENT_COLUMNS } from './sheets.js';

const program = programSchema.optional();
const email = customerSchema.shape.email.optional().describe('Only this address, in any letter case.');

const isOf =
  (wanted: string | undefined) =>
  ({ customer }: { customer: Customer }): boolean =>
    wanted === undefined || isSameEmail(wanted, customer.email);

export const exportRoutes = [
  ...exportOf({
    operation: 'exportPayments',
    name: 'payments',
    summary: 'Export card and offline payments, oldest first',
    filters: { ...rangeFields, program, email },
    columns: PAYMENT_COLUMNS,
    async page({ ctx, merchant, query }, paging) {
      const page = await paymentLines(ctx, merchant, query, paging);
      return { ...page, data: page.data.filter(isOf(query.email)) };
    },
  }),
  ...exportOf({
    operation: 'exportInstalments',
    name: 'instalments',
    summary: 'Export instalments, plan by plan',
    filters: { ...rangeFields, program, email },
    columns: INSTALMENT_COLUMNS,
    async page({ ctx, params, query: { from = '', to = '9999-12-31', program, email } }, paging) {
      const page = await list(ctx, planKind, { ...params, ...paging, program, oldestFirst: true });
      const data = page.data
        .filter(isOf(email))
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
    filters: { program, email },
    columns: PAST_DUE_COLUMNS,
    async page({ ctx, merchant, query }, paging) {
      const page = await listOverdue(ctx, merchant.id, { ...paging, oldestFirst: true });
      const plans = page.data.filter((plan) => (query.program ?? plan.program) === plan.program);
      return { ...page, data: plans.filter(isOf(query.email)).map((plan) => planViewAt(plan, merchant, ctx.now())) };
    },
  }),
];
