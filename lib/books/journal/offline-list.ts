// The offline payments of all plans. The journal has their order, and each plan the rest.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { customerSchema } from '#lib/base/core/fields.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { readMany } from '#lib/base/records/list.js';
import { offlinePaymentView, offlinePaymentViewSchema } from '#lib/plans/offline/view.js';
import { planKind } from '#lib/plans/record.js';
import type { Plan } from '#lib/plans/state.js';
import type { Entry } from './entry.js';

export const listedOfflineSchema = offlinePaymentViewSchema
  .extend({
    planId: z.string(),
    customer: customerSchema,
    description: z.string().nullable(),
    program: z.string().nullable(),
    participant: z.object({ name: z.string() }).nullable(),
    refunded: z.int().describe('Its part of what a withdrawal had the club give back by hand.'),
    currency: z.string(),
  })
  .meta({ id: 'ListedOfflinePayment' });
export type ListedOffline = z.infer<typeof listedOfflineSchema>;

/** What went back by hand comes off the newest payments first, and off a reversed one only if the others are too small. */
function listedOf(plan: Plan): ListedOffline[] {
  const { id: planId, customer, description = null, participant = null, currency, offlinePayments = [] } = plan;
  let left = sumAmounts(plan.offlineRefunds ?? []);
  return offlinePayments
    .toReversed()
    .sort((a, b) => Number(a.reversal !== undefined) - Number(b.reversal !== undefined))
    .map((payment) => {
      const refunded = Math.min(left, payment.amount);
      left -= refunded;
      const { program = null } = payment;
      return {
        ...offlinePaymentView(planId, payment),
        planId,
        customer,
        description,
        program,
        participant,
        refunded,
        currency,
      };
    });
}

export async function offlinePaymentsOf(ctx: Context, merchantId: string, entries: Entry[]): Promise<ListedOffline[]> {
  const plans = await readMany(ctx, planKind, merchantId, [...new Set(entries.map(({ objectId }) => objectId))]);
  const byId = new Map(plans.flatMap(listedOf).map((payment) => [payment.id, payment]));
  return entries.flatMap(({ itemId = '' }) => byId.get(itemId) ?? []);
}
