import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { AMOUNT_MAX } from '#lib/base/core/fields.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { ok } from '#lib/base/http/route.js';
import { load } from '#lib/base/records/store.js';
import { reasonSchema } from '../note.js';
import { planKind } from '../record.js';
import { planSchema, planView } from '../view.js';
import { givingBack, paymentsOf } from './amounts.js';
import { withdraw } from './steps.js';
import { givingBackFields } from './view.js';

export const withdrawalFields = {
  keep: z
    .int({ error: 'Must be a whole number of minor units, such as 1250 for $12.50, or 0 to give everything back' })
    .min(0, 'Must not be below zero')
    .max(AMOUNT_MAX)
    .describe('What the club keeps of all that was paid. No more is collected to reach it.'),
  reason: reasonSchema.optional(),
};

export const dryRunQuery = z.strictObject({
  dryRun: z.enum(['true', 'false']).optional().describe('Only say what would happen.'),
});

const previewSchema = z.object(givingBackFields).meta({ id: 'WithdrawalPreview' });

export const withdrawalRoute = merchantRoute(
  {
    operation: 'withdrawPlan',
    method: 'POST',
    path: '/plans/{id}/withdraw',
    tag: 'Plans',
    summary: 'Cancel a plan, and give back what was paid beyond `keep`',
    description:
      'Answers the plan, with 202 while its `withdrawal` is running. A dry run answers only the amounts. Repeating it gives nothing back twice, with any key.',
    scope: 'refund',
    query: dryRunQuery,
    body: z.strictObject(withdrawalFields),
    replies: { 200: z.union([planSchema, previewSchema]), 202: planSchema },
  },
  async ({ ctx, merchant, params, query, body, request }) => {
    if (query.dryRun === 'true') {
      const { state } = await load(ctx, planKind, params);
      const { shares, refundOffline } = givingBack(state, await paymentsOf(ctx, state), body.keep);
      return ok({ refund: sumAmounts(shares), refundOffline });
    }
    const plan = await withdraw(ctx, merchant, params.id, body, request);
    return { status: plan.withdrawal?.dueAt === undefined ? 200 : 202, json: planView(plan) };
  },
);
