import { eventFor, type PaymentChange } from './outcomes.js';
import { REFUNDS_MAX } from './rules.js';
import { type Attempt, approvedAttempt, type Payment, referenceFor, refundsOf } from './state.js';

/** Books a refund, capture or void that someone made in the gateway's portal. Nothing if it is booked, or has no room. */
export function madeElsewhere(
  payment: Payment,
  made: Pick<Attempt, 'kind' | 'reference' | 'amount' | 'transactionId'>,
  now: number,
): PaymentChange | undefined {
  const isRefund = made.kind === 'refund';
  const isBooked = isRefund
    ? payment.attempts.some(({ reference }) => reference === made.reference)
    : approvedAttempt(payment, made.kind);
  if (isBooked || (isRefund && refundsOf(payment).length >= REFUNDS_MAX)) return undefined;
  const attempt: Attempt = {
    ...made,
    // The gateway lists a capture or void under the charge's reference, which the first attempt has.
    reference: isRefund ? made.reference : referenceFor(payment.id, payment.attempts.length),
    status: 'approved',
    createdAt: now,
    note: "Made in the gateway's portal, and found by the reconciliation.",
  };
  const state: Payment = { ...payment, attempts: [...payment.attempts, attempt] };
  return { state, events: [eventFor(state, attempt)] };
}
