import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { pageSchema, pagingFields } from '#lib/base/http/paging.js';
import { ok } from '#lib/base/http/route.js';
import { paymentSchema } from '#lib/payments/view.js';
import { planSchema } from '#lib/plans/view.js';
import { search } from './search.js';

const resultSchema = z
  .discriminatedUnion('type', [
    z.object({ type: z.literal('payment'), payment: paymentSchema }),
    z.object({ type: z.literal('plan'), plan: planSchema }),
  ])
  .meta({ id: 'SearchResult' });

export const searchRoutes = [
  merchantRoute(
    {
      operation: 'search',
      method: 'GET',
      path: '/search',
      tag: 'Console',
      summary: 'Find payments and plans',
      description:
        "Results come customer by customer, each one's newest first. The payments of an order with that exact id, and the plans with a cheque of that number, lead the first page, beyond `limit`. A new object can be found a few seconds after it is made.",
      scope: 'read',
      query: z.strictObject({
        q: z
          .string()
          .max(254, { abort: true })
          .trim()
          .min(1)
          .describe(
            "A whole email address, the beginnings of the words of a payer, a player or a program, an order id, a card's last four digits, a cheque's number, or a payment's or plan's id. Case and accents count only in ids.",
          ),
        type: z.enum(['payment', 'plan']).optional(),
        ...pagingFields,
      }),
      replies: { 200: pageSchema(resultSchema) },
    },
    async ({ ctx, params, query }) => ok(await search(ctx, { ...params, ...query })),
  ),
];
