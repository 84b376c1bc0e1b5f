import pMap from 'p-map';
import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { branch } from '#lib/base/core/context.js';
import { dateSchema, text } from '#lib/base/core/fields.js';
import { Problem } from '#lib/base/core/problem.js';
import { ok, type Route } from '#lib/base/http/route.js';
import { chargeAnswerFor, chargeReplies, problemOf } from './answers.js';
import { bulkRoutes } from './bulk/routes.js';
import { changePlan, chargePlan } from './changes.js';
import { discountRoute } from './discounts/routes.js';
import { editRoute } from './edit-route.js';
import { cancel, type Edit, pause, payOff, postpone, resume } from './edits.js';
import { withdrawalRoute } from './withdrawals/routes.js';

const tag = 'Plans';
const PLANS_AT_ONCE_MAX = 100;

function stageRoute(verb: 'pause' | 'resume' | 'cancel', edit: Edit, summary: string, description: string): Route {
  return editRoute({ operation: `${verb}Plan`, path: `/plans/{id}/${verb}`, summary, description }, () => edit);
}

const postponedSchema = z.object({
  planId: z.string(),
  outcome: z.enum(['postponed', 'pending', 'refused']),
  problem: z.object({ code: z.string(), detail: z.string() }).nullable(),
});

export const planEditRoutes = [
  discountRoute,
  withdrawalRoute,
  ...bulkRoutes,
  stageRoute('pause', pause, 'Pause a plan', 'Nothing is charged or chased until it is resumed.'),
  stageRoute(
    'resume',
    resume,
    'Resume a paused plan',
    'The payer is told, and missed instalments are then charged, one a night. One that is 90 days late or more is first moved to today.',
  ),
  stageRoute('cancel', cancel, 'Cancel a plan for good', 'Unpaid instalments are removed. Nothing is refunded.'),
  merchantRoute(
    {
      operation: 'payOffPlan',
      method: 'POST',
      path: '/plans/{id}/pay-off',
      tag,
      summary: 'Charge all that is still owed, now',
      description: 'Each instalment is a charge of its own. The first decline stops the rest.',
      scope: 'write',
      replies: chargeReplies,
    },
    async ({ ctx, merchant, params, request }) =>
      chargeAnswerFor(await chargePlan(ctx, merchant, params.id, payOff, request)),
  ),
  merchantRoute(
    {
      operation: 'postponePlans',
      method: 'POST',
      path: '/plans/postpone',
      tag,
      summary: 'Move the scheduled instalments of many plans',
      description: 'Each plan has its own outcome. Repeating the request with its key moves no plan twice.',
      scope: 'write',
      requiresIdempotencyKey: true,
      body: z.strictObject({
        planIds: z.array(text(100)).min(1).max(PLANS_AT_ONCE_MAX),
        days: z.int().min(1).max(366),
        from: dateSchema.optional().describe('Only instalments due on or after this date.'),
      }),
      replies: { 200: z.object({ data: z.array(postponedSchema) }) },
    },
    async ({ ctx, merchant, body: { planIds, days, from }, request }) => {
      const one = async (planId: string): Promise<z.infer<typeof postponedSchema>> => {
        try {
          const { isPending, failure } = await changePlan(branch(ctx), merchant, planId, postpone(days, from), request);
          if (failure) throw problemOf(failure);
          return { planId, outcome: isPending ? 'pending' : 'postponed', problem: null };
        } catch (error) {
          if (!(error instanceof Problem)) throw error;
          return { planId, outcome: 'refused', problem: { code: error.code, detail: error.message } };
        }
      };
      return ok({ data: await pMap(new Set(planIds), one, { concurrency: 8 }) });
    },
  ),
];
