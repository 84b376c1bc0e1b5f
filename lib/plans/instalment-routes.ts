import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { amountSchema, dateSchema } from '#lib/base/core/fields.js';
import { chargeAnswerFor, chargeReplies } from './answers.js';
import { chargePlan } from './changes.js';
import { editRoute } from './edit-route.js';
import { add, close, collect, set } from './edits.js';
import { shortNote } from './note.js';
import { offlineRoutes } from './offline/routes.js';

const allowIncrease = z.boolean().default(false).describe('The payer has agreed to a total above `agreedTotal`.');

export const instalmentRoutes = [
  ...offlineRoutes,
  editRoute(
    {
      operation: 'addInstalment',
      path: '/plans/{id}/instalments',
      summary: 'Add an instalment',
      body: z.strictObject({ dueOn: dateSchema, amount: amountSchema, allowIncrease }),
      status: 201,
    },
    add,
  ),
  editRoute(
    {
      operation: 'updateInstalment',
      method: 'PATCH',
      path: '/plans/{id}/instalments/{instalmentId}',
      summary: "Change an instalment's date or amount",
      description: 'A declined instalment becomes scheduled again.',
      body: z
        .strictObject({ dueOn: dateSchema.optional(), amount: amountSchema.optional(), allowIncrease })
        .refine(({ dueOn, amount }) => dueOn !== undefined || amount !== undefined, 'Give dueOn, amount or both'),
    },
    (body, { instalmentId }) => set(instalmentId, body),
  ),
  editRoute(
    {
      operation: 'removeInstalment',
      method: 'DELETE',
      path: '/plans/{id}/instalments/{instalmentId}',
      summary: 'Remove an instalment',
    },
    (_body, { instalmentId }) => close(instalmentId, { reason: 'removed' }),
  ),
  merchantRoute(
    {
      operation: 'collectInstalment',
      method: 'POST',
      path: '/plans/{id}/instalments/{instalmentId}/collect',
      tag: 'Plans',
      summary: "Charge an instalment to the plan's card now",
      scope: 'write',
      replies: chargeReplies,
    },
    async ({ ctx, merchant, params, request }) =>
      chargeAnswerFor(await chargePlan(ctx, merchant, params.id, collect(params.instalmentId), request)),
  ),
  editRoute(
    {
      operation: 'writeOffInstalment',
      path: '/plans/{id}/instalments/{instalmentId}/write-off',
      summary: 'Give up on an instalment',
      body: z.strictObject({ note: shortNote }),
    },
    (body, { instalmentId }) => close(instalmentId, { reason: 'written_off', ...body }),
  ),
];
