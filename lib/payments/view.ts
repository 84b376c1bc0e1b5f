import * as z from 'zod';
import {
  cardSchema,
  customerSchema,
  declineSchema,
  instantSchema,
  participantSchema,
  providerSchema,
} from '#lib/base/core/fields.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { instant } from '#lib/base/core/time.js';
import { reportingSchema } from '#lib/gateways/extras.js';
import { breakdown, breakdownSchema } from '#lib/gateways/fees.js';
import { OPERATION_KINDS, trySchema } from '#lib/gateways/gateway.js';
import {
  authenticateAction,
  authenticateFields,
  authenticationView,
  authenticationViewSchema,
} from './authentication/view.js';
import { disputedOf } from './disputes/state.js';
import { disputeViewSchema, disputeViews } from './disputes/view.js';
import {
  ATTEMPT_STATUSES,
  type Attempt,
  chargeOf,
  PAYMENT_STATUSES,
  type Payment,
  recoveredAmountOf,
  refundableOf,
  refundIdOf,
  refundsOf,
  statusOf,
} from './state.js';

const attemptFields = {
  status: z.enum(['processing', 'unknown', 'succeeded', 'declined', 'failed']),
  amount: z.int(),
  reference: z.string().describe("What to search for in the gateway's portal."),
  decline: declineSchema.nullable(),
  note: z.string().nullable().describe('Set when a person decided the outcome.'),
  createdAt: instantSchema,
};

const attemptSchema = z
  .object({
    kind: z.enum(OPERATION_KINDS),
    ...attemptFields,
    transactionId: z.string().nullable(),
    gatewayTransactionId: z
      .string()
      .nullable()
      .describe('With Spreedly: the id by which the gateway behind it knows this.'),
    authorizationCode: z.string().nullable(),
    tries: z.array(trySchema).describe('With Recover: each gateway that was tried, in order.'),
  })
  .meta({ id: 'PaymentAttempt' });

export const refundSchema = z
  .object({
    id: z.string(),
    paymentId: z.string(),
    ...attemptFields,
    platformFee: z.int().describe("How much of the platform's fee was given back with it."),
    reason: z.string().nullable(),
  })
  .meta({ id: 'Refund' });

const nextActionSchema = z
  .object({
    type: z
      .enum(['offsite', 'authenticate'])
      .describe('`authenticate` is 3-D Secure, and only for a payment with `browserInfo`.'),
    transactionToken: z.string(),
    clientSecret: z.string().nullable(),
    publishableKey: z.string().nullable(),
    url: z.string().nullable().describe('A page of the gateway, if it offers one in place of the payment element.'),
    ...authenticateFields,
  })
  .meta({
    id: 'NextAction',
    description:
      'What the payer still has to do. `clientSecret`, `publishableKey` and `url` are null in events, in lists, and without the `write` scope.',
  });

export const paymentSchema = z
  .object({
    id: z.string(),
    status: z.enum(PAYMENT_STATUSES),
    amount: z.int().describe('Without fees. After a partial capture, the captured amount.'),
    currency: z.string(),
    refundedAmount: z.int(),
    refundableAmount: z
      .int()
      .describe('What is left after chargebacks, and every refund that succeeded or still may have.'),
    disputedAmount: z.int().describe('Of the chargebacks that are open or lost.'),
    cardStopped: z.boolean().describe('A chargeback on it stops the plans of its card, until `release-card`.'),
    recoveredAmount: z.int().describe('The amount, if it was a backup gateway that took it. Otherwise 0.'),
    nextAction: nextActionSchema.nullable(),
    authentication: authenticationViewSchema.nullable(),
    breakdown: breakdownSchema,
    customer: customerSchema,
    orderId: z.string().nullable(),
    description: z.string().nullable(),
    metadata: z.record(z.string(), z.string()),
    program: z.string().nullable(),
    participant: participantSchema.nullable().describe("An instalment's payment has its plan's."),
    reporting: reportingSchema.nullable(),
    provider: providerSchema,
    card: cardSchema.nullable(),
    paymentMethodId: z.string().nullable(),
    checkoutId: z.string().nullable(),
    planId: z.string().nullable(),
    instalmentId: z.string().nullable(),
    decline: declineSchema.nullable(),
    attempts: z.array(attemptSchema).describe('Every message sent for it, but for refunds.'),
    refunds: z.array(refundSchema),
    disputes: z.array(disputeViewSchema),
    createdAt: instantSchema,
  })
  .meta({ id: 'Payment' });

function outcomeView(attempt: Attempt): z.infer<z.ZodObject<typeof attemptFields>> {
  const { amount, reference, decline = null, note = null } = attempt;
  return {
    status: ATTEMPT_STATUSES[attempt.status],
    amount,
    reference,
    decline,
    note,
    createdAt: instant(attempt.createdAt),
  };
}

function attemptView(attempt: Attempt): z.infer<typeof attemptSchema> {
  const { kind, transactionId = null, gatewayTransactionId = null, authorizationCode = null, tries = [] } = attempt;
  return { kind, ...outcomeView(attempt), transactionId, gatewayTransactionId, authorizationCode, tries };
}

export function refundView(payment: Payment, refund: Attempt): z.infer<typeof refundSchema> {
  return {
    id: refundIdOf(payment, refund),
    paymentId: payment.id,
    ...outcomeView(refund),
    platformFee: refund.fees?.platform?.amount ?? 0,
    reason: refund.reason ?? null,
  };
}

function nextActionOf(payment: Payment): z.infer<typeof nextActionSchema> | null {
  const [{ waiting, transactionId }] = payment.attempts;
  const isOffsite = waiting?.for === 'payer' && transactionId !== undefined;
  const action = isOffsite
    ? ({ type: 'offsite', transactionToken: transactionId } as const)
    : authenticateAction(payment);
  return action ? { ...action, clientSecret: null, publishableKey: null, url: null } : null;
}

export function paymentView(payment: Payment): z.infer<typeof paymentSchema> {
  const { amount, fees, reporting } = chargeOf(payment);
  const refunds = refundsOf(payment);
  return {
    id: payment.id,
    status: statusOf(payment),
    amount,
    currency: payment.currency,
    refundedAmount: sumAmounts(refunds.filter(({ status }) => status === 'approved')),
    refundableAmount: refundableOf(payment),
    disputedAmount: disputedOf(payment),
    cardStopped: Boolean(payment.stoppedCards?.length),
    recoveredAmount: recoveredAmountOf(payment),
    nextAction: nextActionOf(payment),
    authentication: authenticationView(payment),
    breakdown: breakdown(amount, fees, reporting),
    customer: payment.customer,
    orderId: payment.orderId ?? null,
    description: payment.description ?? null,
    metadata: payment.metadata ?? {},
    program: payment.program ?? null,
    participant: payment.participant ?? null,
    reporting: reporting ?? null,
    provider: payment.provider,
    card: payment.storedCard?.card ?? null,
    paymentMethodId: payment.paymentMethodId ?? null,
    checkoutId: payment.checkoutId ?? null,
    planId: payment.planId ?? null,
    instalmentId: payment.instalmentId ?? null,
    decline: payment.attempts[0].decline ?? null,
    attempts: payment.attempts.filter(({ kind }) => kind !== 'refund').map(attemptView),
    refunds: refunds.map((refund) => refundView(payment, refund)),
    disputes: disputeViews(payment),
    createdAt: instant(payment.createdAt),
  };
}
