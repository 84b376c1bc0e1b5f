// Each endpoint follows each of its logs from a position of its own, and makes each event's first attempt.
import pMap from 'p-map';
import type { Context } from '../core/context.js';
import { deriveId } from '../core/ids.js';
import { FOLLOWER_PREFIX } from '../events/consumer.js';
import { type LoggedEvent, matchesType } from '../events/event.js';
import type { Batch, Follower, FollowersOf } from '../events/follower.js';
import { highWaterMark, offsetAt } from '../events/offsets.js';
import { upsert } from '../records/store.js';
import { attemptDelivery, noteHealth, REPLY_TIMEOUT_MS } from './attempt.js';
import { type Attempt, deliveryKind } from './delivery.js';
import type { EndpointState } from './endpoint.js';
import { endpointsOfLog } from './roster.js';
import { afterTurn, isResting } from './rules.js';

const BATCH_EVENTS = 100;
const OBJECTS_AT_ONCE = 20;

export function endpointFollower(endpoint: EndpointState): Follower {
  return {
    name: `${FOLLOWER_PREFIX}webhook.${endpoint.id}`,
    // One that does not answer waits with the retries, away from the healthy ones.
    lane: endpoint.timedOutAt === undefined ? 'webhooks' : 'redeliveries',
    batchSize: BATCH_EVENTS,
    types: endpoint.types,
    start: async (ctx, merchantId) =>
      merchantId === endpoint.merchantId
        ? endpoint.startOffset
        : offsetAt(ctx, merchantId, await highWaterMark(ctx, merchantId), endpoint.createdAt),
    take: (ctx, batch) => sendBatch(ctx, endpoint, batch),
  };
}

export const webhookFollowers: FollowersOf = async (ctx, merchantId) =>
  (await endpointsOfLog(ctx, merchantId)).map(endpointFollower);

/** One object's events go one after another. What cannot be sent now is left to the retries, so the batch always ends. */
async function sendBatch(ctx: Context, endpoint: EndpointState, { merchantId, events }: Batch): Promise<void> {
  const byObject = new Map<string, LoggedEvent[]>();
  for (const event of events.filter(({ type }) => matchesType(endpoint.types, type))) {
    byObject.set(event.objectId, [...(byObject.get(event.objectId) ?? []), event]);
  }
  const attempts: Attempt[] = [];
  const maySend = (): boolean =>
    !isResting(endpoint, ctx.now()) &&
    !attempts.some(({ error }) => error === 'timeout') &&
    ctx.now() + 2 * REPLY_TIMEOUT_MS < ctx.deadline;
  const sendInOrder = async (ofObject: LoggedEvent[]): Promise<void> => {
    for (const event of ofObject) {
      const attempt = maySend() ? await attemptDelivery(ctx, endpoint, event) : undefined;
      if (attempt) attempts.push(attempt);
      await recordDelivery(ctx, endpoint, { log: merchantId, event, attempt });
    }
  };
  await pMap(byObject.values(), sendInOrder, { concurrency: OBJECTS_AT_ONCE });
  await noteHealth(ctx, endpoint, attempts);
}

async function recordDelivery(
  ctx: Context,
  endpoint: EndpointState,
  { log, event: { id, offset, type, objectId }, attempt }: { log: string; event: LoggedEvent; attempt?: Attempt },
): Promise<void> {
  const ref = { merchantId: endpoint.merchantId, id: deriveId('whd', endpoint.id, id) };
  await upsert(ctx, deliveryKind, ref, (earlier, now) => {
    const startedAt = attempt?.at ?? now;
    const event = { log, offset, id, type, objectId };
    const fresh = { ...ref, endpointId: endpoint.id, event, createdAt: startedAt, attempts: [] };
    return { state: afterTurn({ ...fresh, ...earlier, status: 'pending', startedAt }, attempt, now) };
  });
}
