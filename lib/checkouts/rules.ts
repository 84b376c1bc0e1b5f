import { wrongState } from '#lib/base/core/problem.js';
import { HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import type { Change, Decision } from '#lib/base/records/kind.js';
import type { ReturnHint } from '#lib/gateways/sportspay/hosted.js';
import { ACK_WINDOW_MS, type Checkout, type CheckoutEvent, captureByOf } from './record.js';

export type CheckoutChange = Change<Checkout, CheckoutEvent>;
export type CheckoutDecision = Decision<Checkout, CheckoutEvent>;

/** How soon the watchdog steps in if whoever is working on a checkout dies. */
const WATCHDOG_MS = 15 * SECOND;
const RETRY_MS = 5 * SECOND;
export const RESCUE_INTERVAL_MS = 45 * SECOND;

export const hasEnded = ({ dueAt }: Checkout): boolean => dueAt === undefined;
export const isAwaitingResult = ({ status, approval }: Checkout): boolean =>
  status === 'confirming' && approval === undefined;
export const isCapturing = ({ status, capturingSince }: Checkout): boolean =>
  status === 'confirming' && capturingSince !== undefined;

/** How long ago the gateway's three minutes certainly ran out. Negative before that. */
export const overdueMs = ({ returnedAt }: Checkout, now: number): number => now - (returnedAt ?? now) - ACK_WINDOW_MS;

export function nextLookAt(expiresAt: number, rescue: boolean, now: number): number {
  return rescue ? Math.min(expiresAt, now + RESCUE_INTERVAL_MS) : expiresAt;
}

export type Ending = Pick<Checkout, 'decline' | 'reversalReason'> & {
  status: 'declined' | 'canceled' | 'expired' | 'reversed';
};

export function ended(checkout: Checkout, ending: Ending): CheckoutChange {
  // After an Ack the reconciliation may yet find the money, and a refund would then need the card's token.
  const approval = checkout.capturingSince === undefined ? checkout.approval && {} : checkout.approval;
  return { state: { ...checkout, ...ending, approval, dueAt: undefined }, events: [`checkout.${ending.status}`] };
}

/** The browser is back with the session's id, so there may be a result to read. */
export function returned(
  checkout: Checkout,
  returnHint: ReturnHint,
  returnedAt: number,
  now: number,
): CheckoutDecision {
  const returns = (checkout.returns ?? 0) + 1;
  if (isAwaitingResult(checkout)) return { state: { ...checkout, returns } };
  if (checkout.status !== 'open') return undefined;
  const state: Checkout = {
    ...checkout,
    status: 'confirming',
    returnHint,
    returnedAt,
    returns,
    dueAt: now + WATCHDOG_MS,
  };
  return { state, events: ['checkout.confirming'] };
}

/** Without the session's id the return could be anyone's, so it ends nothing. */
export function hinted(checkout: Checkout, returnHint: ReturnHint): CheckoutDecision {
  if (checkout.status !== 'open' || checkout.returnHint !== undefined || returnHint === 'approved') return undefined;
  return { state: { ...checkout, returnHint }, events: ['checkout.returned'] };
}

/** The gateway says that the payer has not finished. */
export function reopened(checkout: Checkout, returnsSeen: number | undefined, now: number): CheckoutChange {
  if (checkout.returns !== returnsSeen) return { state: { ...checkout, dueAt: now } };
  const state: Checkout = {
    ...checkout,
    status: 'open',
    returnHint: undefined,
    returnedAt: undefined,
    dueAt: checkout.expiresAt,
  };
  return { state, events: ['checkout.returned'] };
}

export function approved(
  checkout: Checkout,
  approval: Checkout['approval'],
  processing: number | undefined,
  now: number,
): CheckoutChange {
  const state = {
    ...checkout,
    approval,
    fees: { ...checkout.fees, processing: processing ?? checkout.fees.processing },
  };
  // The timer of the return serves the capture too, while it is far enough off.
  const dueAt = (checkout.dueAt ?? 0) - now > WATCHDOG_MS - RETRY_MS ? checkout.dueAt : now + WATCHDOG_MS;
  if (checkout.capture === 'automatic') return { state: { ...state, capturingSince: now, dueAt } };
  return {
    state: { ...state, status: 'authorized', dueAt: captureByOf(checkout.returnedAt ?? now) },
    events: ['checkout.authorized'],
  };
}

export function captureBegun(checkout: Checkout, now: number): CheckoutDecision {
  if (checkout.status !== 'authorized')
    return wrongState(`This checkout is ${checkout.status}, so it cannot be captured.`);
  return {
    state: { ...checkout, status: 'confirming', capturingSince: now, dueAt: now + WATCHDOG_MS },
    events: ['checkout.confirming'],
  };
}

export function canceled(checkout: Checkout): CheckoutDecision {
  if (checkout.status === 'canceled') return undefined;
  if (isCapturing(checkout))
    return wrongState('This checkout is being captured. Wait for the outcome, then refund it.');
  if (hasEnded(checkout)) return wrongState(`This checkout is ${checkout.status}, so it cannot be canceled.`);
  return ended(checkout, { status: 'canceled' });
}

export function completed(checkout: Checkout, paymentId: string | undefined): CheckoutDecision {
  if (checkout.status === 'complete') return undefined;
  // The payment has the card's token now.
  const state: Checkout = {
    ...checkout,
    status: 'complete',
    paymentId,
    approval: {},
    dueAt: undefined,
    reversalReason: undefined,
  };
  return { state, events: ['checkout.completed'] };
}

/** What its timer does to a checkout that is waiting for the payer or for the platform. */
export function timedOut(checkout: Checkout, now: number): CheckoutDecision {
  if (checkout.status === 'open') return now >= checkout.expiresAt ? ended(checkout, { status: 'expired' }) : undefined;
  if (checkout.status !== 'authorized' || now < (checkout.dueAt ?? now)) return undefined;
  return checkout.atDeadline === 'capture'
    ? captureBegun(checkout, now)
    : ended(checkout, { status: 'reversed', reversalReason: 'released' });
}

/** Tries often while an Ack can still be in time, and less and less after that. */
export function toBeRetried(checkout: Checkout, now: number): CheckoutChange {
  const overdue = overdueMs(checkout, now);
  const delayMs =
    overdue < 0 ? RETRY_MS * (overdue < -150 * SECOND ? 1 : 3) : Math.min(HOUR, Math.max(MINUTE, overdue / 4));
  return { state: { ...checkout, dueAt: now + Math.round(delayMs) } };
}
