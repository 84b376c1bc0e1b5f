import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { dateSchema } from '#lib/base/core/fields.js';
import { invalid } from '#lib/base/core/problem.js';
import { ok } from '#lib/base/http/route.js';
import { dayOrder } from '#lib/base/records/day-order.js';
import { type Listing, listIds, type Page, readMany } from '#lib/base/records/list.js';
import { paymentKind } from '../record.js';
import { recoveredAmountOf } from '../state.js';
import { recoveryKind } from './record.js';

const PAGE_SIZE = 100;
const PAGES_MAX = 100;
const DAYS_BY_DEFAULT = 30;

const totalSchema = z.object({ currency: z.string(), count: z.int(), amount: z.int() });
type Total = z.infer<typeof totalSchema>;

async function totalsOf(ctx: Context, listing: Omit<Listing, 'limit'>): Promise<Total[]> {
  const totals = new Map<string, Total>();
  let cursor: string | undefined;
  for (let pages = 0; pages < PAGES_MAX; pages += 1) {
    const page: Page<string> = await listIds(ctx, recoveryKind, { ...listing, limit: PAGE_SIZE, cursor });
    for (const payment of await readMany(ctx, paymentKind, listing.merchantId, page.data)) {
      const { currency } = payment;
      const { count = 0, amount = 0 } = totals.get(currency) ?? {};
      const recovered = recoveredAmountOf(payment);
      if (recovered > 0) totals.set(currency, { currency, count: count + 1, amount: amount + recovered });
    }
    if (page.nextCursor === null) return [...totals.values()].sort((a, b) => a.currency.localeCompare(b.currency));
    cursor = page.nextCursor;
  }
  throw invalid('from', `These days hold more than ${PAGE_SIZE * PAGES_MAX} recovered payments. Ask for fewer days`);
}

export const recoveryRoutes = [
  merchantRoute(
    {
      operation: 'getSpreedlyRecoveries',
      method: 'GET',
      path: '/spreedly/recoveries',
      tag: 'Spreedly',
      summary: 'Add up what backup gateways have taken',
      description: "Before refunds, by the day of each payment in the merchant's time zone. Both days count.",
      scope: 'read',
      query: z.strictObject({
        from: dateSchema.optional().describe(`The default makes ${DAYS_BY_DEFAULT} days.`),
        to: dateSchema.optional().describe('The default is today.'),
      }),
      replies: { 200: z.object({ from: dateSchema, to: dateSchema, totals: z.array(totalSchema) }) },
    },
    async ({ ctx, merchant: { id: merchantId, timeZone }, query }) => {
      const today = dateIn(timeZone, ctx.now());
      const { to = today, from = addDays(to, 1 - DAYS_BY_DEFAULT) } = query;
      if (from > to) throw invalid('from', 'Must not be after to');
      const range = { from: dayOrder(timeZone, from), to: dayOrder(timeZone, addDays(to < today ? to : today, 1)) };
      const totals = range.from < range.to ? await totalsOf(ctx, { merchantId, ...range }) : [];
      return ok({ from, to, totals });
    },
  ),
];
