// The offline payments of all plans. The journal has their order, and each plan the rest.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { customerSchema } from '#lib/base/core/fields.js';
import { readMany } from '#lib/base/records/list.js';
import { offlinePaymentView, offlinePaymentViewSchema } from '#lib/plans/offline/view.js';
import { planKind } from '#lib/plans/record.js';
import type { Entry } from './entry.js';

export const listedOfflineSchema = offlinePaymentViewSchema
  .extend({
    planId: z.string(),
    customer: customerSchema,
    description: z.string().nullable(),
    program: z.string().nullable(),
    currency: z.string(),
  })
  .meta({ id: 'ListedOfflinePayment' });
export type ListedOffline = z.infer<typeof listedOfflineSchema>;

export async function offlinePaymentsOf(ctx: Context, merchantId: string, entries: Entry[]): Promise<ListedOffline[]> {
  const plans = await readMany(ctx, planKind, merchantId, [...new Set(entries.map(({ objectId }) => objectId))]);
  const all = plans.flatMap(({ id: planId, customer, description = null, currency, offlinePayments = [] }) =>
    offlinePayments.map((payment) => ({
      ...offlinePaymentView(planId, payment),
      planId,
      customer,
      description,
      program: payment.program ?? null,
      currency,
    })),
  );
  const byId = new Map(all.map((payment) => [payment.id, payment]));
  return entries.flatMap(({ itemId = '' }) => byId.get(itemId) ?? []);
}
