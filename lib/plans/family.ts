// From an address to the plans that have had it. It only tells a notice whether to wait for a sibling's.
import type { Context } from '#lib/base/core/context.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { DAY, SECOND } from '#lib/base/core/time.js';
import type { Key } from '#lib/base/records/table.js';
import type { Plan } from './state.js';

const FORMAT = 1;
const KEPT_MS = 30 * DAY;

export const familyKey = (merchantId: string, family: string, planId: string): Key => ({
  pk: `family-plans#${merchantId}#${family}`,
  sk: planId,
});

/** Safe to repeat. The entry outlives the plan's last date by a month. */
export function listUnderFamily(ctx: Context, { merchantId, id, customer, instalments }: Plan): Promise<void> {
  const lastAt = Math.max(ctx.now(), ...instalments.map(({ dueOn }) => Date.parse(dueOn)));
  const ttl = Math.ceil((lastAt + KEPT_MS) / SECOND);
  return ctx.table.writeMany({
    put: [{ ...familyKey(merchantId, emailKey(customer.email), id), format: FORMAT, ttl }],
  });
}

/** A plan of an earlier release is listed here, by its first notice. */
export async function hasOtherPlans(ctx: Context, plan: Plan): Promise<boolean> {
  const { pk: partition } = familyKey(plan.merchantId, emailKey(plan.customer.email), plan.id);
  const { items } = await ctx.table.query({ partition, limit: 20 });
  if (!items.some(({ sk }) => sk === plan.id)) await listUnderFamily(ctx, plan);
  return items.some(({ sk }) => sk !== plan.id);
}
