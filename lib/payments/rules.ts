// When a new attempt may begin. Each rule only records it; `send.ts` sends it once that write has been won.

import { dateIn } from '#lib/base/core/calendar.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { invalid, Problem, wrongState } from '#lib/base/core/problem.js';
import type { Fees, Reporting } from '#lib/gateways/extras.js';
import type { PaymentGateway } from '#lib/gateways/gateway.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { disputedOf } from './disputes/state.js';
import { extrasProblem } from './fees/fees.js';
import { isInDoubt } from './next-attempt.js';
import { eventFor, type PaymentChange } from './outcomes.js';
import {
  type Attempt,
  chargeOf,
  countingRefunds,
  isOpen,
  type Payment,
  referenceFor,
  refundableOf,
  refundsOf,
  statusOf,
} from './state.js';

export const REFUNDS_MAX = 50;
const OTHER_ATTEMPTS_MAX = 10;
/** What a payment may take of its item, beside its outbox, and what an open attempt's outcome may yet add. */
const STATE_BYTES_MAX = 160_000;
const OUTCOME_BYTES_MAX = 2_500;

export type Intent = Pick<Attempt, 'kind' | 'amount' | 'fees' | 'reporting' | 'reason'>;
export type Pace = Pick<PaymentGateway, 'slow' | 'callTimeMaxMs'>;

export function asSent(attempt: Attempt, { callTimeMaxMs }: Pace, now: number): Attempt {
  return { ...attempt, status: 'sent', sentAt: now, dueAt: now + callTimeMaxMs };
}

export function newAttempt(
  reference: string,
  intent: Intent & { requestKey?: string },
  pace: Pace,
  now: number,
): Attempt {
  const queued: Attempt = { ...intent, reference, status: 'queued', createdAt: now, dueAt: now };
  return pace.slow ? queued : asSent(queued, pace, now);
}

/** An attempt that is answered within its own request has no event but that of its outcome. */
export function announced(state: Payment, attempt: Attempt): PaymentChange {
  return { state, events: attempt.status === 'queued' ? [eventFor(state, attempt)] : [] };
}

/**
 * SportsPay refuses the second copy of a doubled void, and would still refund the voided charge. A refusal on a later
 * day than the charge's needs no such explanation: its batch had closed.
 */
function mayBeVoided(payment: Payment): boolean {
  const dayOf = ({ createdAt }: Attempt): string => dateIn(GATEWAY_TIME_ZONE, createdAt);
  const last = payment.attempts.findLast(({ kind }) => kind === 'void');
  if (payment.provider !== 'sportspay' || last === undefined) return false;
  return isInDoubt(last) && dayOf(last) === dayOf(chargeOf(payment));
}

export function begin(
  payment: Payment,
  intent: Intent & { requestKey?: string },
  pace: Pace,
  now: number,
): PaymentChange | Problem {
  const refunds = refundsOf(payment).length;
  if (intent.kind === 'refund' ? refunds >= REFUNDS_MAX : payment.attempts.length - refunds >= OTHER_ATTEMPTS_MAX) {
    const limit = `${REFUNDS_MAX} refunds and ${OTHER_ATTEMPTS_MAX} other attempts`;
    return new Problem(422, 'too_many_attempts', `A payment takes at most ${limit}. Use the gateway's portal.`);
  }
  const attempt = newAttempt(referenceFor(payment.id, payment.attempts.length), intent, pace, now);
  const state: Payment = { ...payment, attempts: [...payment.attempts, attempt] };
  if (jsonBytes(state) + state.attempts.filter(isOpen).length * OUTCOME_BYTES_MAX > STATE_BYTES_MAX) {
    return new Problem(
      422,
      'object_too_large',
      "This payment has no room for that much text. Send less, or use the gateway's portal.",
    );
  }
  return announced(state, attempt);
}

const notNow = (payment: Payment, what: string): Problem =>
  wrongState(`This payment is ${statusOf(payment)}, so it cannot be ${what}.`);

export function captureIntent(
  payment: Payment,
  request: { amount?: number; fees?: Fees; reporting?: Reporting },
): Intent | Problem {
  if (statusOf(payment) !== 'authorized') return notNow(payment, 'captured');
  const [hold] = payment.attempts;
  const { amount = hold.amount, fees = hold.fees, reporting = hold.reporting } = request;
  if (amount > hold.amount) {
    return invalid('amount', `Only ${formatMoney(hold.amount, payment.currency)} was authorized`, 'capture_too_large');
  }
  return extrasProblem(amount, fees, reporting) ?? { kind: 'capture', amount, fees, reporting };
}

export function voidIntent(payment: Payment): Intent | Problem {
  if (!['authorized', 'succeeded'].includes(statusOf(payment))) return notNow(payment, 'voided');
  // A void gives back the whole amount, so after a refund it would give back too much.
  if (countingRefunds(payment).length > 0) return wrongState('This payment has a refund. Refund the rest instead.');
  if (disputedOf(payment) > 0) return wrongState('This payment has a chargeback, so it cannot be voided.');
  if (payment.planId !== undefined) return wrongState('An instalment cannot be voided. Refund it instead.');
  return { kind: 'void', amount: chargeOf(payment).amount };
}

export interface RefundRequest {
  amount?: number;
  platformFee?: number;
  reporting?: Reporting;
  reason?: string;
}

export function refundIntent(payment: Payment, request: RefundRequest): Intent | Problem {
  if (statusOf(payment) !== 'succeeded') return notNow(payment, 'refunded');
  if (mayBeVoided(payment))
    return wrongState('Dues is making sure that a refused void did not go through. Try again in two minutes.');
  const left = refundableOf(payment);
  const { amount = left, platformFee, reporting, reason } = request;
  const tooLarge = (path: string, remaining: number): Problem =>
    invalid(
      path,
      `Only ${formatMoney(remaining, payment.currency)} is left to refund, counting open refunds${disputedOf(payment) > 0 ? ' and chargebacks' : ''}`,
      'refund_too_large',
    );
  if (amount > left || left === 0) return tooLarge('amount', left);

  const taken = chargeOf(payment).fees?.platform;
  const feeLeft =
    (taken?.amount ?? 0) - sumAmounts(countingRefunds(payment).flatMap(({ fees }) => fees?.platform ?? []));
  if (platformFee !== undefined && platformFee > feeLeft) return tooLarge('platformFee', feeLeft);
  const fees = taken && platformFee ? { platform: { ...taken, amount: platformFee } } : undefined;
  return extrasProblem(amount, fees, reporting) ?? { kind: 'refund', amount, fees, reporting, reason };
}
