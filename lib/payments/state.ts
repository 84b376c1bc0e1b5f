// A payment is its list of attempts. Its status and amounts are worked out from them, so they cannot disagree.
import * as z from 'zod';
import { customerSchema, declineSchema, providerSchema } from '../core/fields.js';
import { idDigits } from '../core/ids.js';
import { sumAmounts } from '../core/money.js';
import { feesSchema, reportingSchema } from '../gateways/extras.js';
import { OPERATION_KINDS } from '../gateways/gateway.js';
import { storedCardSchema } from '../payment-methods/card-token.js';
import { missesSchema } from './misses.js';

const attemptSchema = z.object({
  kind: z.enum(OPERATION_KINDS),
  reference: z.string(),
  amount: z.int(),
  fees: feesSchema.optional(),
  reporting: reportingSchema.optional(),
  /** `queued` waits for a worker. `sent` is written before the message leaves, by the one process that may send it. */
  status: z.enum(['queued', 'sent', 'unknown', 'approved', 'declined', 'failed']),
  createdAt: z.number(),
  sentAt: z.number().optional(),
  /** When to send it, if queued, and otherwise when to look it up. */
  dueAt: z.number().optional(),
  lookUps: z.int().optional(),
  misses: missesSchema.optional(),
  inReview: z.boolean().optional(),
  transactionId: z.string().optional(),
  authorizationCode: z.string().optional(),
  decline: declineSchema.optional(),
  /** The digest of the `Idempotency-Key` that asked for it. */
  requestKey: z.string().optional(),
  reason: z.string().optional(),
  /** What a person wrote when deciding its outcome. */
  note: z.string().optional(),
});
export type Attempt = z.infer<typeof attemptSchema>;

export const paymentStateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  provider: providerSchema,
  account: z.string(),
  invoice: z.string(),
  currency: z.string(),
  customer: customerSchema,
  orderId: z.string().optional(),
  description: z.string().optional(),
  metadata: z.record(z.string(), z.string()).optional(),
  checkoutId: z.string().optional(),
  planId: z.string().optional(),
  instalmentId: z.string().optional(),
  /** The browser's short-lived token, sealed, kept only until the first attempt has an outcome. */
  sealedSource: z.string().optional(),
  storedCard: storedCardSchema.optional(),
  paymentMethodId: z.string().optional(),
  /** The card is still to be written as a saved card of its own. */
  cardToSave: z.boolean().optional(),
  attempts: z.tuple([attemptSchema], attemptSchema),
});
export type Payment = z.infer<typeof paymentStateSchema>;

export const PAYMENT_STATUSES = [
  'processing',
  'unknown',
  'authorized',
  'succeeded',
  'declined',
  'failed',
  'voided',
] as const;
export type PaymentStatus = (typeof PAYMENT_STATUSES)[number];

export const ATTEMPT_STATUSES = {
  queued: 'processing',
  sent: 'processing',
  unknown: 'unknown',
  approved: 'succeeded',
  declined: 'declined',
  failed: 'failed',
} as const satisfies Record<Attempt['status'], PaymentStatus>;

export const isOpen = ({ status }: Attempt): boolean => !['approved', 'declined', 'failed'].includes(status);

export function approvedAttempt(payment: Payment, ...kinds: Attempt['kind'][]): Attempt | undefined {
  return payment.attempts.find(({ kind, status }) => kinds.includes(kind) && status === 'approved');
}

/** The attempt that took the money, or else the one that asked for it. */
export const chargeOf = (payment: Payment): Attempt => approvedAttempt(payment, 'capture') ?? payment.attempts[0];

export function statusOf(payment: Payment): PaymentStatus {
  const [first] = payment.attempts;
  if (first.status !== 'approved') return ATTEMPT_STATUSES[first.status];
  if (approvedAttempt(payment, 'void')) return 'voided';
  const open = payment.attempts.find((attempt) => attempt.kind !== 'refund' && isOpen(attempt));
  if (open) return ATTEMPT_STATUSES[open.status];
  return approvedAttempt(payment, 'sale', 'capture') ? 'succeeded' : 'authorized';
}

export const refundsOf = (payment: Payment): Attempt[] => payment.attempts.filter(({ kind }) => kind === 'refund');

/** An open refund counts as made, since it may have been. */
export function countingRefunds(payment: Payment): Attempt[] {
  return refundsOf(payment).filter((refund) => refund.status === 'approved' || isOpen(refund));
}

export function refundableOf(payment: Payment): number {
  if (statusOf(payment) !== 'succeeded') return 0;
  return Math.max(0, chargeOf(payment).amount - sumAmounts(countingRefunds(payment)));
}

/** 27 or 28 characters that every gateway message takes, and that lead back to the payment without a look-up. */
export function referenceFor(paymentId: string, attemptNumber: number): string {
  return `P${idDigits(paymentId).toUpperCase()}-${attemptNumber}`;
}

/** A checkout's reference has the digits of its payment too. */
export function paymentIdOf(reference: string): string | undefined {
  const digits = /^[PC]([0-9A-F]{24})-[0-9A-F]+$/.exec(reference)?.[1];
  return digits && `pay_${digits.toLowerCase()}`;
}

export function refundIdOf(payment: Payment, refund: Attempt): string {
  return `ref_${idDigits(payment.id)}_${payment.attempts.findIndex(({ reference }) => reference === refund.reference)}`;
}
