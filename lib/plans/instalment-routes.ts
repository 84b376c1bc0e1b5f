import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { amountSchema, dateSchema } from '#lib/base/core/fields.js';
import { answerFor, chargeAnswerFor, chargeReplies, editReplies } from './answers.js';
import { changePlan, chargePlan } from './changes.js';
import { add, close, collect, set } from './edits.js';
import { shortNote } from './note.js';
import { offlineRoutes } from './offline/routes.js';
import { planSchema } from './view.js';

const shared = { tag: 'Plans', scope: 'write' } as const;

const allowIncrease = z.boolean().default(false).describe('The payer has agreed to a total above `agreedTotal`.');

export const instalmentRoutes = [
  ...offlineRoutes,
  merchantRoute(
    {
      ...shared,
      operation: 'addInstalment',
      method: 'POST',
      path: '/plans/{id}/instalments',
      summary: 'Add an instalment',
      body: z.strictObject({ dueOn: dateSchema, amount: amountSchema, allowIncrease }),
      replies: { 201: planSchema, 202: planSchema },
    },
    async ({ ctx, merchant, params, body, request }) =>
      answerFor(await changePlan(ctx, merchant, params.id, add(body), request), 201),
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'updateInstalment',
      method: 'PATCH',
      path: '/plans/{id}/instalments/{instalmentId}',
      summary: "Change an instalment's date or amount",
      description: 'A declined instalment becomes scheduled again.',
      body: z
        .strictObject({ dueOn: dateSchema.optional(), amount: amountSchema.optional(), allowIncrease })
        .refine(({ dueOn, amount }) => dueOn !== undefined || amount !== undefined, 'Give dueOn, amount or both'),
      replies: editReplies,
    },
    async ({ ctx, merchant, params, body, request }) =>
      answerFor(await changePlan(ctx, merchant, params.id, set(params.instalmentId, body), request)),
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'removeInstalment',
      method: 'DELETE',
      path: '/plans/{id}/instalments/{instalmentId}',
      summary: 'Remove an instalment',
      replies: editReplies,
    },
    async ({ ctx, merchant, params, request }) =>
      answerFor(await changePlan(ctx, merchant, params.id, close(params.instalmentId, { reason: 'removed' }), request)),
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'collectInstalment',
      method: 'POST',
      path: '/plans/{id}/instalments/{instalmentId}/collect',
      summary: "Charge an instalment to the plan's card now",
      replies: chargeReplies,
    },
    async ({ ctx, merchant, params, request }) =>
      chargeAnswerFor(await chargePlan(ctx, merchant, params.id, collect(params.instalmentId), request)),
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'writeOffInstalment',
      method: 'POST',
      path: '/plans/{id}/instalments/{instalmentId}/write-off',
      summary: 'Give up on an instalment',
      body: z.strictObject({ note: shortNote }),
      replies: editReplies,
    },
    async ({ ctx, merchant, params, body, request }) =>
      answerFor(
        await changePlan(
          ctx,
          merchant,
          params.id,
          close(params.instalmentId, { reason: 'written_off', ...body }),
          request,
        ),
      ),
  ),
];
