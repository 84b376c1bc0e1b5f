import { DAY, HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import type { Change, Decision, Ref } from '#lib/base/records/kind.js';
import type { LoggedEvent } from '../log/event.js';
import type { Attempt, DeliveryState } from './delivery.js';
import type { EndpointEvent, EndpointState } from './endpoint.js';

const GIVE_UP_MS = 3 * DAY;
/** Counted from the first attempt. */
const RETRIES_MS = [
  5 * SECOND,
  MINUTE,
  5 * MINUTE,
  30 * MINUTE,
  2 * HOUR,
  5 * HOUR,
  12 * HOUR,
  DAY,
  2 * DAY,
  GIVE_UP_MS,
];
const ATTEMPTS_KEPT = 30;
/** After a time-out an endpoint is left alone this long, so that waiting for it cannot use up the senders. */
const REST_MS = 30 * SECOND;
const GONE = 410;

export const succeeded = (attempt: Attempt | undefined): boolean =>
  attempt?.status !== undefined && attempt.status >= 200 && attempt.status < 300;

export const isResting = ({ timedOutAt }: EndpointState, now: number): boolean =>
  timedOutAt !== undefined && now < timedOutAt + REST_MS;

/** Without an attempt, the delivery passed its turn. */
export function afterTurn(delivery: DeliveryState, attempt: Attempt | undefined, now: number): DeliveryState {
  const attempts = attempt ? [...delivery.attempts, attempt].slice(-ATTEMPTS_KEPT) : delivery.attempts;
  const turned = { ...delivery, attempts, requested: undefined };
  if (succeeded(attempt)) return { ...turned, status: 'succeeded', nextAttemptAt: undefined };
  const nextAttemptAt = RETRIES_MS.map((ms) => delivery.startedAt + ms).find((at) => at > now);
  return { ...turned, status: nextAttemptAt === undefined ? 'failed' : 'pending', nextAttemptAt };
}

interface Turn {
  ref: Ref;
  endpointId: string;
  /** Whose log holds the event. */
  log: string;
  event: LoggedEvent;
  attempt: Attempt | undefined;
}

/** A delivery that a replay meets again keeps its attempts, and starts its retries afresh. */
export function afterFirstTurn(earlier: DeliveryState | undefined, turn: Turn, now: number): DeliveryState {
  const { ref, endpointId, log, attempt } = turn;
  const { id, offset, type, objectId } = turn.event;
  const startedAt = attempt?.at ?? now;
  const fresh = { ...ref, endpointId, event: { log, offset, id, type, objectId }, createdAt: startedAt, attempts: [] };
  return afterTurn({ ...fresh, ...earlier, status: 'pending', startedAt }, attempt, now);
}

export function disabled(
  endpoint: EndpointState,
  disabledReason: EndpointState['disabledReason'],
): Change<EndpointState, EndpointEvent> {
  return { state: { ...endpoint, status: 'disabled', disabledReason }, events: ['webhook_endpoint.disabled'] };
}

export function withCleanRecord(endpoint: EndpointState): EndpointState {
  return { ...endpoint, failingSince: undefined, timedOutAt: undefined };
}

/** What some attempts at `url` say of an endpoint's health. A healthy endpoint is not written. */
export function afterAttempts(
  endpoint: EndpointState,
  { url, attempts }: { url: string; attempts: Attempt[] },
  now: number,
): Decision<EndpointState, EndpointEvent> {
  const [first] = attempts;
  if (first === undefined || endpoint.status !== 'enabled' || endpoint.url !== url) return undefined;
  if (attempts.some(succeeded)) {
    return endpoint.failingSince === undefined ? undefined : { state: withCleanRecord(endpoint) };
  }
  const failingSince = endpoint.failingSince ?? first.at;
  const timedOutAt = attempts.some(({ error }) => error === 'timeout') ? now : undefined;
  const state = { ...endpoint, failingSince, timedOutAt };
  if (attempts.some(({ status }) => status === GONE)) return disabled(state, 'gone');
  if (now - failingSince >= GIVE_UP_MS) return disabled(state, 'failing');
  return failingSince === endpoint.failingSince && timedOutAt === endpoint.timedOutAt ? undefined : { state };
}
