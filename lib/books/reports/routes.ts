import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { programSchema } from '#lib/base/core/fields.js';
import { invalid } from '#lib/base/core/problem.js';
import { pagingFields } from '#lib/base/http/paging.js';
import { ok } from '#lib/base/http/route.js';
import { readMany } from '#lib/base/records/list.js';
import { planKind } from '#lib/plans/record.js';
import { requireJournal } from '../journal/opening.js';
import { readOwed } from '../journal/owed.js';
import { checkRange, rangeFields } from '../journal/range.js';
import { totalsBetween } from '../journal/totals.js';
import { programReport, programReportSchema } from './programs.js';
import { ageingByCurrency, ageingSchema, familiesBehind, receivableSchema } from './receivables.js';

const shared = { method: 'GET', tag: 'Books', scope: 'read' } as const;

export const reportRoutes = [
  merchantRoute(
    {
      ...shared,
      operation: 'getProgramReport',
      path: '/reports/programs',
      summary: 'Read what each program collected and refunded, and is still owed',
      query: z.strictObject(rangeFields),
      replies: { 200: z.object({ data: z.array(programReportSchema) }) },
    },
    async ({ ctx, merchant, query }) => {
      checkRange(query);
      await requireJournal(ctx, merchant);
      const [months, owed] = await Promise.all([totalsBetween(ctx, merchant.id, query), readOwed(ctx, merchant.id)]);
      return ok({
        data: programReport(
          months.flatMap(({ rows }) => rows),
          owed,
        ),
      });
    },
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'listReceivables',
      path: '/reports/receivables',
      summary: "List each family's overdue money by age, the largest first",
      description: 'A family is an email address. Paused plans, and plans with no card, count too.',
      query: z.strictObject({ ...pagingFields, program: programSchema.optional() }),
      replies: {
        200: z.object({
          today: z.iso.date(),
          totals: z.array(ageingSchema).describe('Of all families, by currency.'),
          data: z.array(receivableSchema),
          nextCursor: z.string().nullable(),
        }),
      },
    },
    async ({ ctx, merchant, query: { limit, cursor, program } }) => {
      if (cursor !== undefined && !/^\d{16}[0-9a-f]{24}[A-Z]{3}$/.test(cursor))
        throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
      await requireJournal(ctx, merchant);
      const today = dateIn(merchant.timeZone, ctx.now());
      const owed = (await readOwed(ctx, merchant.id)).filter((plan) => (program ?? plan.program) === plan.program);
      const rest = familiesBehind(owed, today).filter(({ place }) => place > (cursor ?? ''));
      const page = rest.slice(0, limit);
      const plans = await readMany(
        ctx,
        planKind,
        merchant.id,
        page.flatMap(({ planIds }) => planIds.slice(0, 1)),
      );
      const data = page.flatMap(({ place, ...family }) =>
        plans.filter(({ id }) => id === family.planIds[0]).map(({ customer }) => ({ customer, ...family })),
      );
      const nextCursor = rest.length > limit ? (page.at(-1)?.place ?? null) : null;
      return ok({ today, totals: ageingByCurrency(owed, today), data, nextCursor });
    },
  ),
];
