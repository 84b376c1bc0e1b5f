// What a bulk action would do, a page in memory at a time. It writes nothing.
import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { invalid } from '#lib/base/core/problem.js';
import { readMany } from '#lib/base/records/list.js';
import { paymentKind } from '#lib/payments/record.js';
import { refundableOf } from '#lib/payments/state.js';
import { planKind } from '../record.js';
import { givingBack, paymentIdsOf } from '../withdrawals/amounts.js';
import { givingBackFields } from '../withdrawals/view.js';
import { type Outcome, outcomeSchema, pending } from './entries.js';
import { actionSchema, type Order } from './record.js';
import { nextTargets, type Place, whySkipped } from './targets.js';

export const OUTCOMES_SHOWN = 2_000;

export const previewSchema = z
  .object({
    action: actionSchema,
    total: z.int(),
    plans: z.int().describe('How many plans it would act on.'),
    payments: z.int().describe('How many payments outside plans it would refund.'),
    ...givingBackFields,
    outcomes: z
      .array(outcomeSchema)
      .describe(`Of the first ${OUTCOMES_SHOWN} objects. What it would act on is \`pending\`.`),
  })
  .meta({ id: 'BulkPreview' });

async function ofPlans(ctx: Context, merchant: Merchant, order: Order, ids: string[]): Promise<Outcome[]> {
  const plans = new Map((await readMany(ctx, planKind, merchant.id, ids)).map((plan) => [plan.id, plan]));
  const paymentIds = order.action === 'withdraw' ? [...plans.values()].flatMap(paymentIdsOf) : [];
  const payments = groupBy(await readMany(ctx, paymentKind, merchant.id, paymentIds), ({ planId = '' }) => planId);
  return ids.map((id) => {
    const plan = plans.get(id);
    if (plan === undefined) return { ...pending(id), outcome: 'failed', code: 'not_found' };
    const code = whySkipped(order, plan, merchant, ctx.now());
    if (code !== undefined) return { ...pending(id), outcome: 'skipped', code };
    if (order.action !== 'withdraw') return pending(id);
    const { shares, refundOffline } = givingBack(plan, payments.get(id) ?? [], order.keep ?? 0);
    return { ...pending(id), refund: sumAmounts(shares), refundOffline };
  });
}

async function ofPayments(ctx: Context, merchant: Merchant, { keep = 0 }: Order, ids: string[]): Promise<Outcome[]> {
  return (await readMany(ctx, paymentKind, merchant.id, ids)).map((payment) => {
    const refund = refundableOf(payment) - keep;
    if (payment.currency !== merchant.currency)
      return { ...pending(payment.id), outcome: 'failed', code: 'other_currency' };
    return { ...pending(payment.id), ...(refund > 0 ? { refund } : { outcome: 'skipped', code: 'nothing_to_refund' }) };
  });
}

export async function preview(
  ctx: Context,
  merchant: Merchant,
  order: Order & { planIds?: string[] },
): Promise<z.infer<typeof previewSchema>> {
  const sums = { total: 0, plans: 0, payments: 0, refund: 0, refundOffline: 0 };
  const outcomes: Outcome[] = [];
  const selection = { ...order, createdAt: ctx.now() };
  for (let place: Place = { phase: 'plans' }; place.phase !== 'acting'; ) {
    if (ctx.now() > ctx.deadline)
      throw invalid(
        'program',
        'Has too many objects to preview in one request. Give planIds, a part at a time',
        'too_many_objects',
      );
    const kind = place.phase;
    const found = await nextTargets(ctx, merchant.id, selection, place);
    for (const one of await (kind === 'plans' ? ofPlans : ofPayments)(ctx, merchant, order, found.ids)) {
      sums.total += 1;
      sums[kind] += Number(one.outcome === 'pending');
      sums.refund += one.refund;
      sums.refundOffline += one.refundOffline;
      if (outcomes.length < OUTCOMES_SHOWN) outcomes.push(one);
    }
    ({ place } = found);
  }
  return { action: order.action, ...sums, outcomes };
}
