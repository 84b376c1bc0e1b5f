import * as z from 'zod';
import { checkCurrency, gatewayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import {
  amountSchema,
  customerSchema,
  dateSchema,
  descriptionSchema,
  localeSchema,
  metadataSchema,
  participantSchema,
  programSchema,
  providerSchema,
  text,
} from '#lib/base/core/fields.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { invalid } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { create, isReplay, read } from '#lib/base/records/store.js';
import { invoiceFor } from '#lib/gateways/sportspay/formats.js';
import { isBarred } from './card-standing.js';
import { savedCardStep } from './cards.js';
import { begun, carryOut, type Outcome } from './changes.js';
import { dateProblem } from './edits.js';
import { engineOf } from './engines.js';
import { listUnderFamily } from './family.js';
import { withTermsNotice } from './follow-ups/change-notices.js';
import { asOf } from './overdue.js';
import { planKind } from './record.js';
import { split } from './split.js';
import { INSTALMENTS_MAX, type Plan } from './state.js';

export const CREATION = 'create';

export const planDetailFields = {
  description: descriptionSchema.optional(),
  metadata: metadataSchema.optional(),
  program: programSchema.optional(),
  participant: participantSchema.optional(),
  locale: localeSchema.optional().describe("Of the payer's mail and pages. The default is the merchant's."),
};

export const planRequestSchema = z
  .strictObject({
    customer: customerSchema,
    ...planDetailFields,
    paymentMethodId: text(100)
      .optional()
      .describe("One of the customer's saved cards. Without it the plan needs a card."),
    provider: providerSchema
      .optional()
      .describe("The default is the card's, or else SportsPay if the merchant has it."),
    autopay: z
      .boolean()
      .optional()
      .describe(
        'With `false` no card is kept or charged unattended. With one instalment, that is a request for money.',
      ),
    invite: z.boolean().optional().describe("Mail the payer the plan's terms and their link."),
    instalments: z
      .array(z.strictObject({ dueOn: dateSchema, amount: amountSchema }))
      .min(1)
      .max(INSTALMENTS_MAX)
      .optional(),
    split: z
      .strictObject({
        total: amountSchema,
        count: z.int().min(1).max(INSTALMENTS_MAX),
        firstDueOn: dateSchema,
        every: z.enum(['week', 'twoWeeks', 'month']),
      })
      .refine(({ total, count }) => count <= total, { path: ['count'], error: 'Would leave an instalment of nothing' })
      .optional(),
  })
  .refine((body) => (body.instalments === undefined) !== (body.split === undefined), 'Give either instalments or split')
  .refine(({ autopay, paymentMethodId }) => autopay !== false || paymentMethodId === undefined, {
    path: ['paymentMethodId'],
    error: 'Cannot go with autopay: false',
  });
export type PlanRequest = z.infer<typeof planRequestSchema>;

/** The instalments that a request asks for. Throws a 422 for a date that cannot be scheduled. */
function instalmentsOf(body: PlanRequest, now: number): { dueOn: string; amount: number }[] {
  const early = body.split && dateProblem('split.firstDueOn', body.split.firstDueOn, now);
  if (early) throw early;
  const instalments = body.split ? split(body.split) : (body.instalments ?? []);
  for (const [i, { dueOn }] of instalments.entries()) {
    const problem = dateProblem(body.split ? 'split.count' : `instalments.${i}.dueOn`, dueOn, now);
    if (problem) throw problem;
  }
  return instalments.toSorted((a, b) => Date.parse(a.dueOn) - Date.parse(b.dueOn));
}

/** Creates one plan for `id`, however often it is called. The id is `plan_` and 24 hex digits. */
export async function createPlan(
  ctx: Context,
  merchant: Merchant,
  id: string,
  body: PlanRequest,
  request?: RequestMark,
): Promise<Outcome> {
  const ref = { merchantId: merchant.id, id };
  const earlier = await read(ctx, planKind, ref);
  if (earlier && (request === undefined || isReplay(earlier, request)))
    return carryOut(ctx, merchant, earlier, CREATION);

  const { customer, description, metadata, program, participant, locale = merchant.locale, paymentMethodId } = body;
  const terms = instalmentsOf(body, ctx.now());
  const saved =
    paymentMethodId === undefined ? undefined : await savedCardStep(ctx, merchant, paymentMethodId, { id, customer });
  const usual = merchant.spreedly && !merchant.sportspay ? 'spreedly' : 'sportspay';
  const provider = body.provider ?? saved?.provider ?? usual;
  if (saved && saved.provider !== provider)
    throw invalid('provider', `The card is a ${saved.provider} card`, 'provider_mismatch');
  const { account } = gatewayOf(ctx, merchant, provider);
  checkCurrency(merchant, provider);

  const createdAt = ctx.now();
  const plan: Plan = {
    ...ref,
    createdAt,
    provider,
    account,
    invoice: invoiceFor(id),
    currency: merchant.currency,
    locale,
    customer,
    description,
    metadata,
    program,
    participant,
    autopay: body.autopay === false ? false : undefined,
    stage: 'running',
    followUp: {},
    agreedTotal: sumAmounts(terms),
    instalments: terms.map((one, i) => ({ number: i + 1, ...one, status: 'scheduled' })),
    lastNumber: terms.length,
  };
  // As with any card that is refused, the plan stands and needs another.
  const isUsable = saved !== undefined && !(await isBarred(ctx, merchant.id, saved.step.card));
  const proposal = { type: 'create' as const, by: ctx.actor, steps: isUsable ? [saved.step] : [] };
  const invited = body.invite ? withTermsNotice(plan, 'terms', merchant, createdAt) : plan;
  const state = begun(engineOf(provider).prepare(asOf(invited, merchant, createdAt)), proposal, CREATION, createdAt);
  await listUnderFamily(ctx, plan);
  const record = await create(ctx, planKind, { state, events: ['plan.created'] }, { request, selfDriven: true });
  return carryOut(ctx, merchant, record, CREATION);
}
