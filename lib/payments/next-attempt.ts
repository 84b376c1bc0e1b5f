// What a result does to one attempt, and when that attempt is next looked up.
import { DAY, HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import { declineOf } from '#lib/gateways/declines.js';
import type { Pending, Try } from '#lib/gateways/gateway.js';
import { MISSES_SPAN_MS, withMiss } from '#lib/gateways/misses.js';
import type { Result } from './result.js';
import { type Attempt, isOpen } from './state.js';

const LOOK_UP_DELAYS_MS = [10 * SECOND, 30 * SECOND, MINUTE, 2 * MINUTE];
export const REVIEW_AFTER_MS = HOUR;
/** Sooner, since the payer was told to try again and cannot. */
export const DOUBT_REVIEW_AFTER_MS = 10 * MINUTE;
const LOOK_UPS_END_MS = 30 * DAY;
const RECHECK_AFTER_MS = 2 * MINUTE;
const RECHECKS_END_MS = 3 * DAY;
/** A SEPA debit can take 14 days. */
export const BANK_TIME_MAX_MS = 15 * DAY;

export const isOpenTry = ({ status }: Try): boolean => status === 'unknown' || status === 'processing';

/** The refusal may have gone to the second copy of a doubled request, and no look-up has yet ruled that out. */
export function isInDoubt({ status, dueAt, decline, note }: Attempt): boolean {
  return status === 'failed' && dueAt !== undefined && note === undefined && decline?.code !== 'not_received';
}

/** Its outcome is still owed, and a person may be asked for it. */
export const isUnsettled = (attempt: Attempt): boolean => isOpen(attempt) || isInDoubt(attempt);

export function nextAttempt(before: Attempt, result: Result, now: number): Attempt | undefined {
  const attempt = { ...before, tries: mergedTries(before, result) };
  const cleared = { dueAt: undefined, lookUps: undefined, misses: undefined, inReview: undefined };
  const closed = { ...attempt, ...cleared, waiting: undefined, sealedAction: undefined };
  const { note } = result;
  // An approval wins even over a recorded failure: the money has moved, whatever we had concluded.
  if (result.kind === 'approved' && attempt.status !== 'approved') {
    const { transactionId = attempt.transactionId, gatewayTransactionId, authorizationCode } = result;
    const ids = { transactionId, gatewayTransactionId, authorizationCode };
    const dueAt = attempt.tries?.some(isOpenTry) ? now + RECHECK_AFTER_MS : undefined;
    return { ...closed, status: 'approved', ...ids, decline: undefined, note, dueAt };
  }
  if (isInDoubt(attempt) && note !== undefined) return { ...attempt, note, inReview: undefined };
  if (!isOpen(attempt))
    return attempt.dueAt !== undefined && attempt.dueAt <= now ? recheckOver(attempt, result, now) : undefined;
  switch (result.kind) {
    case 'declined':
    case 'failed': {
      const dueAt = result.doubtful ? now + RECHECK_AFTER_MS : undefined;
      return { ...closed, status: result.kind, decline: result.decline, note, dueAt };
    }
    case 'not_sent':
      return { ...closed, status: 'failed', decline: declineOf('gateway_unreachable') };
    case 'missing': {
      const { misses, isCertain } = withMiss(attempt.misses, now);
      // Even then it is looked up once more, after the gateway's batch has closed.
      if (isCertain)
        return {
          ...closed,
          status: 'failed',
          decline: declineOf('not_received', attempt.refusal?.code),
          dueAt: now + DAY,
        };
      return stillUnknown({ ...attempt, misses }, now);
    }
    case 'pending':
      if (result.waitingFor === 'payer' && now - attempt.createdAt >= LOOK_UPS_END_MS) {
        return { ...closed, status: 'failed', decline: declineOf('abandoned') };
      }
      return stillPending(attempt, result, now);
    case 'unknown': {
      const { transactionId = attempt.transactionId, refusal = attempt.refusal } = result;
      return stillUnknown({ ...attempt, transactionId, refusal, waiting: undefined, sealedAction: undefined }, now);
    }
    default:
      if (attempt.waiting) return { ...attempt, dueAt: nextPollAt(attempt.waiting.since, now) };
      return stillUnknown(attempt, now, result.kind === 'inconclusive' ? result.retryInMs : undefined);
  }
}

/** A try that has ended stays ended, even if it cannot be read this time. */
export function mergedTries({ tries }: Attempt, result: Result): Try[] | undefined {
  if (!('tries' in result) || result.tries === undefined) return tries;
  const merged = new Map(tries?.map((entry) => [entry.transactionId, entry]));
  for (const entry of result.tries) {
    const known = merged.get(entry.transactionId);
    if (known === undefined || !isOpenTry(entry) || known.gatewayType === null) merged.set(entry.transactionId, entry);
  }
  return [...merged.values()];
}

/** A last look at a closed attempt ends once the gateway has really answered. */
function recheckOver(attempt: Attempt, result: Result, now: number): Attempt {
  const ageMs = now - attempt.createdAt;
  if (result.kind === 'pending') return { ...attempt, dueAt: ageMs < LOOK_UPS_END_MS ? now + DAY : undefined };
  // Beside the gateway's own refusal, a search that finds nothing in any form is enough when no control exists yet.
  const isSilent = result.kind === 'unknown' || (result.kind === 'inconclusive' && !result.uncontrolled);
  const isAnswered = !isSilent && !attempt.tries?.some(isOpenTry);
  // One in doubt holds its order, so someone is waiting for the answer.
  const slowDelayMs = isInDoubt(attempt) && ageMs < RECHECKS_END_MS ? HOUR : 6 * HOUR;
  const delayMs = ageMs < MISSES_SPAN_MS ? RECHECK_AFTER_MS : slowDelayMs;
  const isOver = isAnswered || ageMs >= (isInDoubt(attempt) ? LOOK_UPS_END_MS : RECHECKS_END_MS);
  return isOver ? { ...attempt, dueAt: undefined, inReview: undefined } : { ...attempt, dueAt: now + delayMs };
}

/** Callbacks bring the news sooner. This is for when they do not come, and slows down as the wait grows. */
function nextPollAt(since: number, now: number): number | undefined {
  const waitedMs = now - since;
  return waitedMs < 2 * LOOK_UPS_END_MS ? now + Math.min(Math.max(waitedMs, MINUTE), 12 * HOUR) : undefined;
}

function stillPending(attempt: Attempt, result: Result & Pending, now: number): Attempt {
  const { transactionId, waitingFor, sealedAction = attempt.sealedAction } = result;
  const waiting = attempt.waiting?.for === waitingFor ? attempt.waiting : { for: waitingFor, since: now };
  const dueAt = nextPollAt(waiting.since, now);
  return { ...attempt, status: 'pending', transactionId, waiting, sealedAction, misses: undefined, dueAt };
}

function stillUnknown(attempt: Attempt, now: number, retryInMs?: number): Attempt {
  const lookUps = attempt.lookUps ?? 0;
  const ageMs = now - (attempt.sentAt ?? attempt.createdAt);
  const isYoung =
    ageMs < REVIEW_AFTER_MS || (attempt.misses !== undefined && now - attempt.misses.firstAt < MISSES_SPAN_MS);
  const slowDelayMs = ageMs < DAY ? HOUR : 12 * HOUR;
  const delayMs = retryInMs ?? LOOK_UP_DELAYS_MS[lookUps] ?? (isYoung ? 4 * MINUTE : slowDelayMs);
  return {
    ...attempt,
    status: 'unknown',
    lookUps: lookUps + 1,
    dueAt: ageMs < LOOK_UPS_END_MS ? now + delayMs : undefined,
  };
}
