// A payment is its list of attempts. Its status and amounts are worked out from them, so they cannot disagree.

import * as z from 'zod';
import { declineSchema } from '#lib/base/core/fields.js';
import { hintsSchema } from '#lib/base/core/hints.js';
import { idDigits } from '#lib/base/core/ids.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { cardBringer } from '#lib/cards/saved/from-payment.js';
import { feesSchema, reportingSchema } from '#lib/gateways/extras.js';
import { OPERATION_KINDS, refusalSchema, trySchema } from '#lib/gateways/gateway.js';
import { missesSchema } from '#lib/gateways/misses.js';
import { authenticationSchema } from './authentication/state.js';
import { disputedOf, disputeSchema } from './disputes/state.js';

const attemptSchema = z.object({
  kind: z.enum(OPERATION_KINDS),
  reference: z.string(),
  amount: z.int(),
  fees: feesSchema.optional(),
  reporting: reportingSchema.optional(),
  /** `queued` waits for a worker. `sent` is written before the message leaves, by the one process that may send it. */
  status: z.enum(['queued', 'sent', 'pending', 'unknown', 'approved', 'declined', 'failed']),
  createdAt: z.number(),
  sentAt: z.number().optional(),
  /** When to send it, if queued, and otherwise when to look it up. */
  dueAt: z.number().optional(),
  lookUps: z.int().optional(),
  misses: missesSchema.optional(),
  /** While `pending`: who has to act, and since when. */
  waiting: z.object({ for: z.enum(['payer', 'bank']), since: z.number() }).optional(),
  sealedAction: z.string().optional(),
  /** How often callbacks and returns have lately had it looked up. */
  hints: hintsSchema.optional(),
  tries: z.array(trySchema).optional(),
  inReview: z.boolean().optional(),
  /** What the gateway said, if it was an undocumented code that left the outcome unknown. */
  refusal: refusalSchema.optional(),
  transactionId: z.string().optional(),
  gatewayTransactionId: z.string().optional(),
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
  ...cardBringer.schema.shape,
  id: z.string(),
  account: z.string(),
  invoice: z.string(),
  currency: z.string(),
  orderId: z.string().optional(),
  description: z.string().optional(),
  metadata: z.record(z.string(), z.string()).optional(),
  program: z.string().optional(),
  participant: z.object({ name: z.string() }).optional(),
  checkoutId: z.string().optional(),
  planId: z.string().optional(),
  instalmentId: z.string().optional(),
  /** The browser's short-lived token, sealed for a worker, and kept only until the first attempt has an outcome. */
  sealedSource: z.string().optional(),
  /** A wallet's payload, until the gateway has turned it into such a token. */
  sealedWallet: z.string().optional(),
  /** Kept for as long as the token. */
  sealedOptions: z.string().optional(),
  /** Where the payer of an offsite payment goes after the bank. */
  returnUrl: z.string().optional(),
  authentication: authenticationSchema.optional(),
  /** The limit that a decline counts toward, if it comes after a challenge. */
  declineLimitId: z.string().optional(),
  disputes: z.array(disputeSchema).optional(),
  /** The ids under which its chargebacks have stopped its card. */
  stoppedCards: z.array(z.string()).optional(),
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
  pending: 'processing',
  unknown: 'unknown',
  approved: 'succeeded',
  declined: 'declined',
  failed: 'failed',
} as const satisfies Record<Attempt['status'], PaymentStatus>;

export const isOpen = ({ status }: Attempt): boolean => !['approved', 'declined', 'failed'].includes(status);

export const isRefused = (attempt?: Attempt): boolean => attempt?.status === 'declined' || attempt?.status === 'failed';

export function approvedAttempt(payment: Payment, ...kinds: Attempt['kind'][]): Attempt | undefined {
  return payment.attempts.find(({ kind, status }) => kinds.includes(kind) && status === 'approved');
}

/** The attempt that took the money, or else the one that asked for it. */
export const chargeOf = (payment: Payment): Attempt => approvedAttempt(payment, 'capture') ?? payment.attempts[0];

/** A backup gateway approved what the primary had not. */
export function isRecovered({ status, tries = [] }: Attempt): boolean {
  const winners = tries.filter((entry) => entry.status === 'succeeded');
  return status === 'approved' && winners.length > 0 && winners.every(({ gateway }) => gateway !== 'primary');
}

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
  return Math.max(0, chargeOf(payment).amount - sumAmounts(countingRefunds(payment)) - disputedOf(payment));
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

export function recoveredAmountOf(payment: Payment): number {
  return isRecovered(payment.attempts[0]) && statusOf(payment) === 'succeeded' ? chargeOf(payment).amount : 0;
}
