import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { cleanEmail } from '#lib/base/core/email.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { customerSchema, instantSchema } from '#lib/base/core/fields.js';
import { Problem } from '#lib/base/core/problem.js';
import { instant } from '#lib/base/core/time.js';
import { parseInput } from '#lib/base/http/input.js';
import { patched, patchSchemaOf } from '#lib/base/http/patch.js';
import { created, ok } from '#lib/base/http/route.js';
import { update } from '#lib/base/records/store.js';
import { planDetailFields } from '#lib/plans/create.js';
import { familyLink } from '#lib/plans/follow-ups/link.js';
import { planKind } from '#lib/plans/record.js';
import { revised } from '#lib/plans/revise.js';
import type { Plan } from '#lib/plans/state.js';
import { planSchema, planView } from '#lib/plans/view.js';
import { carryCorrection, corrected } from './correct.js';
import { balancesOf, customerOf, readFamily } from './family.js';

const tag = 'Families';
const addressSchema = z.strictObject({ email: customerSchema.shape.email });
const detailsSchema = z.strictObject({ customer: customerSchema, ...planDetailFields });

const familySchema = z
  .object({
    customer: customerSchema.nullable().describe('Null if nothing is under this address.'),
    balances: z.array(
      z.object({
        currency: z.string(),
        balance: z.int().describe('Of all its plans.'),
        owedNow: z.int().describe('Overdue or declined, on plans that are not paused.'),
      }),
    ),
  })
  .meta({ id: 'Family' });

export const familyRoutes = [
  merchantRoute(
    {
      operation: 'updatePlan',
      method: 'PATCH',
      path: '/plans/{id}',
      tag: 'Plans',
      summary: "Correct a plan's payer, language or labels",
      description:
        "Only the fields that it names change, and null removes one. A new address ends the plan's links, takes its payments along, and is mailed the terms.",
      scope: 'write',
      body: patchSchemaOf(detailsSchema),
      replies: { 200: planSchema },
    },
    async ({ ctx, merchant, params, body, request }) => {
      const rule = (plan: Plan, now: number): ReturnType<typeof revised> | Problem => {
        const { customer, locale, description, metadata, program, participant } = plan;
        const before = { customer, locale, description, metadata, program, participant };
        const asked = parseInput(detailsSchema, patched(detailsSchema, before, body));
        const removed = { description: undefined, metadata: undefined, program: undefined, participant: undefined };
        const next = corrected(plan, { ...removed, ...asked, locale: asked.locale ?? merchant.locale }, merchant, now);
        return next instanceof Problem ? next : revised(plan, next, { merchant, now });
      };
      const { state } = await update(ctx, planKind, params, rule, { request });
      if ('customer' in body || 'participant' in body) await carryCorrection(ctx, state);
      return ok(planView(state));
    },
  ),
  merchantRoute(
    {
      operation: 'getFamily',
      method: 'GET',
      path: '/family',
      tag,
      summary: 'Read what one address owes in all',
      description: 'The lists of plans, payments, saved cards and mail take the same `email`.',
      scope: 'read',
      query: addressSchema,
      replies: { 200: familySchema },
    },
    async ({ ctx, merchant, query }) => {
      const family = await readFamily(ctx, merchant, emailKey(cleanEmail(query.email)));
      return ok({ customer: customerOf(family) ?? null, balances: balancesOf(family) });
    },
  ),
  merchantRoute(
    {
      operation: 'createFamilyLink',
      method: 'POST',
      path: '/family-links',
      tag,
      summary: "Get a link to a family's page",
      description:
        'Whoever has it can see every plan, payment and receipt under that address, pay, and change the card.',
      scope: 'write',
      body: addressSchema,
      replies: { 201: z.object({ url: z.string(), expiresAt: instantSchema }) },
    },
    ({ ctx, merchant, body }) => {
      const { url, expiresAt } = familyLink(ctx, merchant, emailKey(cleanEmail(body.email)));
      return Promise.resolve(created({ url, expiresAt: instant(expiresAt) }));
    },
  ),
];
