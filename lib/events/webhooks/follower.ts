// Each endpoint follows each of its logs from a position of its own, and makes each event's first attempt.

import pMap from 'p-map';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { deriveId } from '#lib/base/core/ids.js';
import { readRefs } from '#lib/base/records/list.js';
import { upsert, writeFinished } from '#lib/base/records/store.js';
import { FOLLOWER_PREFIX } from '../log/consumer.js';
import { matchesType } from '../log/event.js';
import type { Batch, Follower, FollowersOf } from '../log/follower.js';
import { highWaterMark, offsetAt } from '../log/offsets.js';
import { attemptDelivery, noteHealth, REPLY_TIMEOUT_MS } from './attempt.js';
import { type Attempt, type DeliveryState, deliveryKind } from './delivery.js';
import type { EndpointState } from './endpoint.js';
import { endpointsOfLog } from './roster.js';
import { afterFirstTurn, isResting, succeeded } from './rules.js';

/** A batch ends with its slowest message, so it holds several for each connection. */
const EVENTS_PER_CONNECTION = 5;
const BATCH_EVENTS_MIN = 100;

export function endpointFollower(endpoint: EndpointState): Follower {
  return {
    name: `${FOLLOWER_PREFIX}webhook.${endpoint.id}`,
    // One that does not answer waits with the retries, away from the healthy ones.
    lane: endpoint.timedOutAt === undefined ? 'webhooks' : 'redeliveries',
    batchSize: Math.max(BATCH_EVENTS_MIN, EVENTS_PER_CONNECTION * endpoint.maxConcurrency),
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
  const wanted = events
    .filter(({ type }) => matchesType(endpoint.types, type))
    .map((event) => ({ event, ref: { merchantId: endpoint.merchantId, id: deriveId('whd', endpoint.id, event.id) } }));
  const byObject = groupBy(wanted, ({ event }) => event.objectId);
  const attempts: Attempt[] = [];
  let hasTimedOut = false;
  const maySend = (): boolean =>
    !isResting(endpoint, ctx.now()) && !hasTimedOut && ctx.now() + 2 * REPLY_TIMEOUT_MS < ctx.deadline;
  const refs = wanted.map(({ ref }) => ref);
  const known = new Set((await readRefs(ctx, deliveryKind, refs)).map(({ id }) => id));
  const finished: DeliveryState[] = [];
  const sendInOrder = async (ofObject: typeof wanted): Promise<void> => {
    for (const { event, ref } of ofObject) {
      const attempt = maySend() ? await attemptDelivery(ctx, endpoint, event) : undefined;
      if (attempt) attempts.push(attempt);
      hasTimedOut ||= attempt?.error === 'timeout';
      const turn = { ref, endpointId: endpoint.id, log: merchantId, event, attempt };
      if (succeeded(attempt) && !known.has(ref.id)) finished.push(afterFirstTurn(undefined, turn, ctx.now()));
      else await upsert(ctx, deliveryKind, ref, (earlier, now) => ({ state: afterFirstTurn(earlier, turn, now) }));
    }
  };
  await pMap(byObject.values(), sendInOrder, { concurrency: endpoint.maxConcurrency });
  await writeFinished(ctx, deliveryKind, finished);
  await noteHealth(ctx, endpoint, attempts);
}
