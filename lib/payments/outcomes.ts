// What an attempt's outcome does to a payment. A reply, a look-up, a person and the reconciliation all end here.
import { idDigits } from '../core/ids.js';
import { DAY, HOUR, MINUTE, SECOND } from '../core/time.js';
import type { Vault } from '../core/vault.js';
import { declineOf } from '../gateways/declines.js';
import type { Finding, Outcome, Verdict } from '../gateways/gateway.js';
import { storeCard, type StoredCard } from '../payment-methods/card-token.js';
import type { Change, Raised } from '../records/kind.js';
import { MISSES_SPAN_MS, withMiss } from './misses.js';
import type { PaymentEvent } from './record.js';
import { type Attempt, ATTEMPT_STATUSES, isOpen, type Payment, refundIdOf } from './state.js';

export type PaymentChange = Change<Payment, PaymentEvent>;

/** An outcome or a finding, with any card token in it sealed. */
export type Result = (Outcome | Finding) & { storedCard?: StoredCard; note?: string };

export function sealResult(vault: Vault, outcome: Outcome | Finding): Result {
  if (outcome.kind !== 'approved' || outcome.held === undefined) return outcome;
  return { ...outcome, held: undefined, storedCard: storeCard(vault, outcome.held) };
}

const LOOK_UP_DELAYS_MS = [10 * SECOND, 30 * SECOND, MINUTE, 2 * MINUTE];
export const REVIEW_AFTER_MS = HOUR;
const LOOK_UPS_END_MS = 30 * DAY;

export const isVerdict = (result: Result): result is Result & Verdict =>
  ['approved', 'declined', 'failed'].includes(result.kind);

export function attemptOf(payment: Payment, reference: string): Attempt | undefined {
  return payment.attempts.find((attempt) => attempt.reference === reference);
}

export function replaceAttempt(payment: Payment, next: Attempt): Payment {
  const attempts = payment.attempts.map((attempt) => (attempt.reference === next.reference ? next : attempt));
  return { ...payment, attempts: attempts as Payment['attempts'] };
}

/** The one event that reports an attempt's status. */
export function eventFor(payment: Payment, attempt: Attempt): Raised<PaymentEvent> {
  const status = ATTEMPT_STATUSES[attempt.status];
  const { kind } = attempt;
  if (kind === 'refund') return { type: `refund.${status}`, detail: { refundId: refundIdOf(payment, attempt) } };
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
  const state = isFirst && next.status !== attempt.status ? withCard(replaced, result) : replaced;
  return { state, events: next.status === attempt.status ? [] : [eventFor(state, next)] };
}

function nextAttempt(attempt: Attempt, result: Result, now: number): Attempt | undefined {
  const closed = { ...attempt, dueAt: undefined, lookUps: undefined, misses: undefined, inReview: undefined };
  const { note } = result;
  if (attempt.status === 'approved') return undefined;
  // An approval wins even over a recorded failure: the money has moved, whatever we had concluded.
  if (result.kind === 'approved') {
    const { transactionId, authorizationCode } = result;
    return { ...closed, status: 'approved', transactionId, authorizationCode, decline: undefined, note };
  }
  if (!isOpen(attempt))
    return attempt.dueAt !== undefined && attempt.dueAt <= now ? recheckOver(attempt, result, now) : undefined;
  switch (result.kind) {
    case 'declined':
      return { ...closed, status: 'declined', decline: result.decline };
    case 'failed':
      return {
        ...closed,
        status: 'failed',
        decline: result.decline,
        note,
        dueAt: result.doubtful ? now + 2 * MINUTE : undefined,
      };
    case 'not_sent':
      return { ...closed, status: 'failed', decline: declineOf('gateway_unreachable') };
    case 'missing': {
      const { misses, isCertain } = withMiss(attempt.misses, now);
      // Even then it is looked up once more, after the gateway's batch has closed.
      if (isCertain) return { ...closed, status: 'failed', decline: declineOf('not_received'), dueAt: now + DAY };
      return stillUnknown({ ...attempt, misses }, now);
    }
    default:
      return stillUnknown(attempt, now);
  }
}

/** A last look at a failed attempt ends once the gateway has really answered. */
function recheckOver(attempt: Attempt, result: Result, now: number): Attempt {
  const askAgain = result.kind === 'inconclusive' && now - attempt.createdAt < 3 * DAY;
  return { ...attempt, dueAt: askAgain ? now + 6 * HOUR : undefined };
}

function stillUnknown(attempt: Attempt, now: number): Attempt {
  const lookUps = attempt.lookUps ?? 0;
  const ageMs = now - (attempt.sentAt ?? attempt.createdAt);
  const isYoung =
    ageMs < REVIEW_AFTER_MS || (attempt.misses !== undefined && now - attempt.misses.firstAt < MISSES_SPAN_MS);
  const slowDelayMs = ageMs < DAY ? HOUR : 12 * HOUR;
  const delayMs = LOOK_UP_DELAYS_MS[lookUps] ?? (isYoung ? 4 * MINUTE : slowDelayMs);
  return {
    ...attempt,
    status: 'unknown',
    lookUps: lookUps + 1,
    dueAt: ageMs < LOOK_UPS_END_MS ? now + delayMs : undefined,
  };
}

/** A saved card has the digits of the payment that brought it, so it can be found before it has been written. */
export const savedCardIdOf = (paymentId: string): string => `pm_${idDigits(paymentId)}`;

function withCard(payment: Payment, result: Result): Payment {
  const [first] = payment.attempts;
  if (isOpen(first)) return payment;
  const storedCard = payment.storedCard ?? result.storedCard;
  const saves = payment.cardToSave === true && first.status === 'approved' && storedCard !== undefined;
  return {
    ...payment,
    sealedSource: undefined,
    storedCard,
    cardToSave: saves || undefined,
    paymentMethodId: saves ? savedCardIdOf(payment.id) : payment.paymentMethodId,
  };
}
