import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { Context } from '#lib/base/core/context.js';
import { customerSchema } from '#lib/base/core/fields.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { ok } from '#lib/base/http/route.js';
import { list, type Page, readMany } from '#lib/base/records/list.js';
import { load } from '#lib/base/records/store.js';
import { paymentKind } from '#lib/payments/record.js';
import { amountOn, entryTypeSchema } from '../journal/entry.js';
import { checkRange, rangeFields } from '../journal/range.js';
import { listJournal } from '../journal/shelves.js';
import { type Deposit, depositKind, depositSchema, depositView } from './record.js';

const shared = { method: 'GET', tag: 'Books', scope: 'read' } as const;

const FIRST_ITEMS = 100;

const itemSchema = z
  .object({
    entryId: z.string(),
    type: entryTypeSchema,
    date: z.iso.date(),
    paymentId: z.string(),
    itemId: z.string().nullable().describe('The refund or the chargeback.'),
    amount: z.int().describe("The merchant's share. Negative for money that went back."),
    program: z.string().nullable(),
    customer: customerSchema.nullable(),
  })
  .meta({ id: 'DepositItem' });

async function itemsOf(
  ctx: Context,
  { merchantId, terminal, week }: Deposit,
  paging: { limit: number; cursor?: string },
): Promise<Page<z.infer<typeof itemSchema>>> {
  if (week === undefined) return { data: [], nextCursor: null };
  const page = await listJournal(ctx, {
    merchantId,
    shelf: `terminal:${terminal}`,
    from: week.from,
    to: week.through,
    ...paging,
  });
  const payments = await readMany(ctx, paymentKind, merchantId, [
    ...new Set(page.data.map(({ objectId }) => objectId)),
  ]);
  return viewPage(page, (entry) => ({
    entryId: entry.id,
    type: entry.type,
    date: entry.originalDate ?? entry.date,
    paymentId: entry.objectId,
    itemId: entry.itemId ?? null,
    amount: amountOn(entry, 'clearing'),
    program: entry.program ?? null,
    customer: payments.find(({ id }) => id === entry.objectId)?.customer ?? null,
  }));
}

export const depositRoutes = [
  merchantRoute(
    {
      ...shared,
      operation: 'listDepositItems',
      path: '/deposits/{id}/items',
      summary: 'List the payments and refunds of a deposit, oldest first',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(itemSchema) },
    },
    async ({ ctx, params, query }) => ok(await itemsOf(ctx, (await load(ctx, depositKind, params)).state, query)),
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'listDeposits',
      path: '/deposits',
      summary: "List SportsPay's deposits, newest first",
      description: 'They are read after each reconciliation.',
      query: z.strictObject({ ...pagingFields, ...rangeFields }),
      replies: { 200: pageSchema(depositSchema) },
    },
    async ({ ctx, params, query }) => {
      checkRange(query);
      // An order is a date and then an id.
      const page = await list(ctx, depositKind, { ...params, ...query, to: query.to && `${query.to}~` });
      return ok(viewPage(page, depositView));
    },
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'getDeposit',
      path: '/deposits/{id}',
      summary: 'Read a deposit, with the payments and refunds that make it up',
      replies: {
        200: depositSchema.extend({
          items: z.array(itemSchema).describe(`The first ${FIRST_ITEMS}.`),
          itemsCursor: z.string().nullable().describe('The `cursor` with which `/items` gives the rest.'),
        }),
      },
    },
    async ({ ctx, params }) => {
      const { state } = await load(ctx, depositKind, params);
      const { data: items, nextCursor: itemsCursor } = await itemsOf(ctx, state, { limit: FIRST_ITEMS });
      return ok({ ...depositView(state), items, itemsCursor });
    },
  ),
];
