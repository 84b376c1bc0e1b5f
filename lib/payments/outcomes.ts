// What an attempt's outcome does to a payment. A reply, a look-up, a person and the reconciliation all end here.

import { isDeepStrictEqual } from 'node:util';
import { idDigits } from '#lib/base/core/ids.js';
import type { Change, Raised } from '#lib/base/records/kind.js';
import { GATEWAY_TRAITS } from '#lib/gateways/traits.js';
import { nextAttempt } from './next-attempt.js';
import type { PaymentEvent } from './record.js';
import type { Result } from './result.js';
import { ATTEMPT_STATUSES, type Attempt, isOpen, isRefused, type Payment, refundIdOf } from './state.js';
import { paymentView } from './view.js';

export type PaymentChange = Change<Payment, PaymentEvent>;

export function attemptOf(payment: Payment, reference: string): Attempt | undefined {
  return payment.attempts.find((attempt) => attempt.reference === reference);
}

export function replaceAttempt(payment: Payment, next: Attempt): Payment {
  const attempts = payment.attempts.map((attempt) => (attempt.reference === next.reference ? next : attempt));
  return { ...payment, attempts: attempts as Payment['attempts'] };
}

/** Where a gateway lists all tries under one reference, what it shows belongs to the latest try. */
export function isSuperseded({ provider, attempts }: Payment, reference: string): boolean {
  const attempt = attempts.find((one) => one.reference === reference);
  const isShared =
    GATEWAY_TRAITS[provider].listsTriesAsOne && (attempt?.kind === 'capture' || attempt?.kind === 'void');
  return isShared && isRefused(attempt) && attempts.findLast(({ kind }) => kind === attempt.kind) !== attempt;
}

/** The one event that reports an attempt's status. */
export function eventFor(payment: Payment, attempt: Attempt): Raised<PaymentEvent> {
  const status = ATTEMPT_STATUSES[attempt.status];
  const { kind } = attempt;
  if (kind === 'refund') return { type: `refund.${status}`, detail: { refundId: refundIdOf(payment, attempt) } };
  if (attempt.waiting?.for === 'payer') return 'payment.requires_action';
  if (status === 'succeeded' && kind === 'authorize') return 'payment.authorized';
  if (status === 'succeeded' && kind === 'void') return 'payment.voided';
  const wasRefused = status === 'declined' || status === 'failed';
  return wasRefused && (kind === 'capture' || kind === 'void') ? `payment.${kind}_failed` : `payment.${status}`;
}

export function settle(payment: Payment, reference: string, result: Result, now: number): PaymentChange | undefined {
  const attempt = attemptOf(payment, reference);
  const next = attempt && nextAttempt(attempt, result, now);
  if (attempt === undefined || next === undefined) return undefined;
  const isFirst = attempt === payment.attempts[0];
  const replaced = replaceAttempt(payment, next);
  const state = isFirst ? withCard(replaced, result) : replaced;
  if (next.status !== attempt.status || next.waiting?.for !== attempt.waiting?.for) {
    return { state, events: [eventFor(state, next)] };
  }
  return { state, events: isDeepStrictEqual(paymentView(state), paymentView(payment)) ? [] : ['payment.updated'] };
}

/** A saved card has the digits of the payment that brought it, so it can be found before it has been written. */
export const savedCardIdOf = (paymentId: string): string => `pm_${idDigits(paymentId)}`;

function withCard(payment: Payment, result: Result): Payment {
  const [first] = payment.attempts;
  if (isOpen(first)) return payment;
  const storedCard = payment.storedCard ?? result.storedCard;
  const isLasting = storedCard !== undefined && !result.isCardTemporary;
  const saves = payment.saveCard === true && first.status === 'approved' && isLasting;
  return {
    ...payment,
    // A last look at a failed attempt still searches by the token.
    sealedSource: first.status !== 'approved' && first.dueAt !== undefined ? payment.sealedSource : undefined,
    sealedWallet: undefined,
    sealedOptions: undefined,
    storedCard,
    saveCard: saves || undefined,
    paymentMethodId: saves ? savedCardIdOf(payment.id) : payment.paymentMethodId,
  };
}
