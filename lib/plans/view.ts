import * as z from 'zod';
import {
  cardSchema,
  customerSchema,
  declineSchema,
  instantSchema,
  localeSchema,
  participantSchema,
  providerSchema,
} from '#lib/base/core/fields.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { instant, instantOrNull } from '#lib/base/core/time.js';
import { cardStopOf, firstChargeOn, stopOf } from './charging-rule.js';
import { nextStepSchema } from './follow-ups/state.js';
import { offlineMethodSchema } from './offline/state.js';
import { offlinePaymentView, offlinePaymentViewSchema } from './offline/view.js';
import { asOf } from './overdue.js';
import { referenceOf } from './sportspay/references.js';
import {
  balanceOf,
  changeTypeSchema,
  type Instalment,
  inDueOrder,
  instalmentIdOf,
  instalmentStatusSchema,
  isOwed,
  overdueOf,
  type Plan,
  planStatusSchema,
  removalReasonSchema,
  statusOf,
  totalOf,
} from './state.js';
import { offlineRefundIdOf } from './withdrawals/state.js';
import { withdrawalView, withdrawalViewSchema } from './withdrawals/view.js';

const instalmentSchema = z
  .object({
    id: z.string(),
    dueOn: z.iso.date(),
    amount: z.int(),
    status: instalmentStatusSchema,
    overdue: z.boolean(),
    heldUntil: z.iso
      .date()
      .nullable()
      .describe('With `followUp.noticeDays`, or after a reversal: it is not charged unattended before this date.'),
    awaitingNotice: z
      .boolean()
      .describe('It is not charged unattended until the payer is told of a change. That lasts if their mail fails.'),
    paymentId: z.string().nullable(),
    paidOn: z.iso.date().nullable(),
    refunded: z.int().describe('What has gone back on its payment.'),
    declineCount: z.int().describe('Above zero on a paid instalment, it was recovered.'),
    decline: declineSchema.nullable(),
    offlineMethod: offlineMethodSchema.nullable(),
    removalReason: removalReasonSchema.nullable(),
    note: z.string().nullable(),
    reference: z.string().nullable().describe("What to search for in the gateway's portal."),
  })
  .meta({ id: 'Instalment' });

export const planSchema = z
  .object({
    id: z.string(),
    status: planStatusSchema,
    total: z.int().describe('All instalments but the removed ones.'),
    paid: z.int().describe('By card or offline. Refunds do not lower it.'),
    refunded: z.int().describe('What has gone back on its payments.'),
    balance: z.int(),
    overdue: z
      .int()
      .describe('Every unpaid instalment whose date has passed, declined or not, with or without a card.'),
    agreedTotal: z.int().describe('Edits can take the total above this only with `allowIncrease`.'),
    currency: z.string(),
    customer: customerSchema,
    description: z.string().nullable(),
    metadata: z.record(z.string(), z.string()),
    program: z.string().nullable(),
    participant: participantSchema.nullable(),
    locale: localeSchema,
    autopay: z.boolean().describe('Without it no card is kept, and the payer pays each instalment.'),
    provider: providerSchema,
    scheduleId: z.string().nullable().describe("The schedule's id at SportsPay."),
    card: cardSchema.nullable(),
    cardProblem: z
      .enum(['deleted', 'closed', 'barred', 'disputed'])
      .nullable()
      .describe(
        'Why the plan has stopped using its card. `barred`: the issuer forbids any further try. `disputed`: a chargeback.',
      ),
    disputedPaymentId: z.string().nullable().describe('With `disputed`: the payment on which to release the card.'),
    paymentMethodId: z.string().nullable(),
    instalments: z.array(instalmentSchema).describe('In the order of their due dates.'),
    offlinePayments: z.array(offlinePaymentViewSchema).describe('In the order in which they were recorded.'),
    offlineRefunds: z
      .array(z.object({ id: z.string(), amount: z.int(), refundedOn: z.iso.date() }))
      .describe('Offline money that withdrawals had the club return by hand.'),
    discounts: z.array(z.object({ amount: z.int(), reason: z.string(), createdAt: instantSchema })),
    withdrawal: withdrawalViewSchema.nullable(),
    remindedAt: instantSchema.nullable().describe('When staff last asked for a reminder.'),
    pastDue: z
      .object({
        amount: z.int().describe('Of the declined instalments.'),
        instalmentId: z.string().describe('The oldest of them.'),
        since: z.iso.date(),
        decline: declineSchema,
        retries: z.int(),
        newCard: z.boolean().describe('The plan has had another card since the decline.'),
        nextStep: nextStepSchema.nullable().describe('What Dues will do by itself. Null when it is up to a person.'),
      })
      .nullable(),
    pendingChange: z
      .object({
        type: changeTypeSchema,
        requestedAt: instantSchema,
        stepsLeft: z.int().describe('For a pay-off, the instalments still to charge.'),
      })
      .nullable()
      .describe('A change that the gateway has not yet confirmed. The other fields do not show it until then.'),
    createdAt: instantSchema,
  })
  .meta({ id: 'Plan' });
export type PlanView = z.infer<typeof planSchema>;

function instalmentView(plan: Plan, instalment: Instalment): z.infer<typeof instalmentSchema> {
  const { number, dueOn, amount, status, closing, paymentId = null, paidOn = null } = instalment;
  const step = plan.change?.announced ? plan.change.steps[0] : undefined;
  const isBeingCollected = step?.do === 'collect' && step.number === number && status !== 'paid';
  return {
    id: instalmentIdOf(plan.id, number),
    dueOn,
    amount,
    paymentId,
    paidOn,
    refunded: plan.refunded?.[paymentId ?? ''] ?? 0,
    status: isBeingCollected ? 'processing' : status,
    overdue: instalment.late === true,
    heldUntil: firstChargeOn(instalment) > dueOn ? firstChargeOn(instalment) : null,
    awaitingNotice: instalment.untold !== undefined && isOwed(instalment) && stopOf(plan) === undefined,
    declineCount: instalment.declines ?? 0,
    decline: instalment.arrears?.decline ?? null,
    offlineMethod: closing && 'method' in closing ? closing.method : null,
    removalReason: closing && 'reason' in closing ? closing.reason : null,
    note: closing?.note ?? null,
    reference: plan.schedule === undefined ? null : referenceOf(plan, instalment),
  };
}

function pastDueView(plan: Plan): PlanView['pastDue'] {
  const late = inDueOrder(plan.instalments.filter(({ arrears }) => arrears !== undefined));
  const [oldest] = late;
  if (oldest?.arrears === undefined) return null;
  const { decline, retries, declinedOn, newCard = false } = oldest.arrears;
  const { nextStep } = plan.followUp;
  return {
    amount: sumAmounts(late),
    instalmentId: instalmentIdOf(plan.id, oldest.number),
    decline,
    retries,
    newCard: newCard && cardStopOf(plan) === undefined,
    since: oldest.dueOn < declinedOn ? oldest.dueOn : declinedOn,
    nextStep: nextStep ? { action: nextStep.action, on: nextStep.on } : null,
  };
}

export function planView(plan: Plan): PlanView {
  const { id, agreedTotal, currency, customer, locale, provider, change } = plan;
  const autopay = plan.autopay !== false;
  const card = !autopay || plan.card?.unusable?.reason === 'deleted' ? undefined : plan.card;
  const [total, balance] = [totalOf(plan), balanceOf(plan)];
  return {
    id,
    status: statusOf(plan),
    total,
    paid: total - balance,
    refunded: Object.values(plan.refunded ?? {}).reduce((sum, amount) => sum + amount, 0),
    balance,
    overdue: overdueOf(plan),
    agreedTotal,
    currency,
    customer,
    locale,
    provider,
    description: plan.description ?? null,
    metadata: plan.metadata ?? {},
    program: plan.program ?? null,
    participant: plan.participant ?? null,
    scheduleId: plan.schedule?.id ?? null,
    card: card?.card ?? null,
    autopay,
    cardProblem: (autopay ? plan.card?.unusable?.reason : undefined) ?? null,
    disputedPaymentId: plan.card?.unusable?.paymentId ?? null,
    paymentMethodId: card?.paymentMethodId ?? null,
    instalments: inDueOrder(plan.instalments).map((instalment) => instalmentView(plan, instalment)),
    offlinePayments: (plan.offlinePayments ?? []).map((payment) => offlinePaymentView(id, payment)),
    offlineRefunds: (plan.offlineRefunds ?? []).map(({ amount, on }, i) => ({
      id: offlineRefundIdOf(id, i),
      amount,
      refundedOn: on,
    })),
    discounts: (plan.discounts ?? []).map(({ amount, reason, at }) => ({ amount, reason, createdAt: instant(at) })),
    withdrawal: plan.withdrawal ? withdrawalView(plan.withdrawal) : null,
    remindedAt: instantOrNull(plan.followUp.remindedAt),
    pastDue: pastDueView(plan),
    pendingChange: change
      ? { type: change.type, requestedAt: instant(change.at), stepsLeft: change.steps.length }
      : null,
    createdAt: instant(plan.createdAt),
  };
}

/** For a plan that has been read and not written: its timer for what has become late may be a minute behind. */
export const planViewAt = (plan: Plan, merchant: { timeZone: string }, now: number): PlanView =>
  planView(asOf(plan, merchant, now));

/** A plan as events show it. A change that ends within its own request has no event but those of its outcome. */
export const planSnapshot = (plan: Plan): PlanView =>
  planView(plan.change?.announced ? plan : { ...plan, change: undefined });
