import * as z from 'zod';
import { declineLimitOf, declineLimitReplies } from '#lib/accounts/keys/decline-limit.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { ok } from '#lib/base/http/route.js';
import { isReplay, load } from '#lib/base/records/store.js';
import { confirmReplyFields } from '#lib/cards/saved/confirm.js';
import { AGREEMENTS_KEPT, agreementSchema, agreementView } from './agreements.js';
import { answerFor, declinedSchema, editReplies } from './answers.js';
import { cardRequestSchema, cardStep } from './cards.js';
import { changePlan } from './changes.js';
import { createPlan, planRequestSchema } from './create.js';
import { attach, endedProblem } from './edits.js';
import { planKind } from './record.js';
import { adoptPlan, adoptRequestSchema } from './sportspay/adopt.js';
import { planSchema, planView, planViewAt } from './view.js';

const tag = 'Plans';

export const planRoutes = [
  merchantRoute(
    {
      operation: 'createPlan',
      method: 'POST',
      path: '/plans',
      tag,
      summary: 'Create an instalment plan',
      description: 'Answers 202 if the gateway has not confirmed it yet. A plan that the gateway refuses is canceled.',
      scope: 'write',
      body: planRequestSchema,
      replies: { 201: planSchema, 202: planSchema },
    },
    async ({ ctx, merchant, body, idSeed, request }) => {
      const outcome = await createPlan(ctx, merchant, merchant.vault.id('plan', idSeed), body, request);
      // If only its card was refused, the plan stands and needs another.
      return answerFor(outcome.plan.stage === 'canceled' ? outcome : { ...outcome, failure: undefined }, 201);
    },
  ),
  merchantRoute(
    {
      operation: 'adoptPlan',
      method: 'POST',
      path: '/plans/adopt',
      tag,
      summary: 'Take over a schedule that exists at SportsPay',
      description: 'Answers 200 with its plan if the schedule already has one.',
      scope: 'write',
      body: adoptRequestSchema,
      replies: { 200: planSchema, 201: planSchema },
    },
    async ({ ctx, merchant, body, request }) => {
      const { plan, isNew } = await adoptPlan(ctx, merchant, body, request);
      return { status: isNew ? 201 : 200, json: planView(plan) };
    },
  ),
  merchantRoute(
    {
      operation: 'getPlan',
      method: 'GET',
      path: '/plans/{id}',
      tag,
      summary: 'Read a plan',
      scope: 'read',
      replies: { 200: planSchema },
    },
    async ({ ctx, merchant, params }) => ok(planViewAt((await load(ctx, planKind, params)).state, merchant, ctx.now())),
  ),
  merchantRoute(
    {
      operation: 'listPlanAgreements',
      method: 'GET',
      path: '/plans/{id}/agreements',
      tag,
      summary: 'Read what was agreed, when and by whom',
      description: `One for each card that was attached and each rise of \`agreedTotal\`, oldest first. The first and the latest ${AGREEMENTS_KEPT - 1} are kept.`,
      scope: 'read',
      replies: { 200: z.object({ data: z.array(agreementSchema) }) },
    },
    async ({ ctx, params }) =>
      ok({ data: ((await load(ctx, planKind, params)).state.agreements ?? []).map(agreementView) }),
  ),
  merchantRoute(
    {
      operation: 'attachPlanCard',
      method: 'POST',
      path: '/plans/{id}/card',
      tag,
      summary: "Set or replace a plan's card",
      description:
        'This charges nothing. The payer is mailed the terms, and what is overdue is charged from the next day. A card that its issuer has barred is refused.',
      scope: 'write',
      body: cardRequestSchema,
      replies: { ...editReplies, 402: declinedSchema.extend(confirmReplyFields), ...declineLimitReplies },
    },
    async ({ ctx, caller, merchant, params, body, request }) => {
      const record = await load(ctx, planKind, params);
      // A browser's token works once, so it is not spent on a request that will change nothing.
      const isMoot =
        isReplay(record, request) || endedProblem(record.state) !== undefined || record.state.autopay === false;
      const declines = declineLimitOf(ctx, caller, merchant, record.state);
      const steps = isMoot ? [] : [await declines.around(() => cardStep(ctx, merchant, record.state, body))];
      return answerFor(await changePlan(ctx, merchant, params.id, attach(steps), request));
    },
  ),
];
