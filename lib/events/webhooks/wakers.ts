import pMap from 'p-map';
import { listMerchantIds } from '#lib/accounts/merchants/directory.js';
import type { Context } from '#lib/base/core/context.js';
import { MINUTE } from '#lib/base/core/time.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import { load, read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { onDue, type Waker } from '#lib/base/records/wake.js';
import { followerWaker } from '../log/catch-up.js';
import { consumerKind } from '../log/consumer.js';
import { announce } from '../log/follower.js';
import { highWaterMark } from '../log/offsets.js';
import { probeWaker } from '../log/probe.js';
import { readEvents } from '../log/read.js';
import { attemptDelivery, noteHealth } from './attempt.js';
import { type DeliveryState, deliveryKind } from './delivery.js';
import { type EndpointState, endpointKind } from './endpoint.js';
import { endpointFollower, webhookFollowers } from './follower.js';
import { strike } from './roster.js';
import { afterTurn, isResting } from './rules.js';

const LOGS_PER_STEP = 100;
const LOGS_AT_ONCE = 10;

async function retry(ctx: Context, due: Stored<DeliveryState>): Promise<void> {
  // Whoever moves the due time makes the attempt, so a doubled message sends nothing twice.
  const record = await update(
    ctx,
    deliveryKind,
    due,
    (state, now) =>
      (state.nextAttemptAt ?? Infinity) <= now ? { state: { ...state, nextAttemptAt: now + MINUTE } } : undefined,
    { selfDriven: true },
  );
  if (!record.changed) return;
  const { merchantId, endpointId, event: place, requested } = record.state;
  const { state: endpoint } = await load(ctx, endpointKind, { merchantId, id: endpointId });
  const page = await readEvents(ctx, place.log, { from: place.offset, end: place.offset + 1, limit: 1 });
  const event = page?.data[0];
  if (event === undefined || endpoint.status === 'deleted') {
    await update(ctx, deliveryKind, record, (state) => ({
      state: { ...state, status: 'failed' as const, nextAttemptAt: undefined },
    }));
    return;
  }
  const maySend = endpoint.status === 'enabled' && (requested === true || !isResting(endpoint, ctx.now()));
  const attempt = maySend ? await attemptDelivery(ctx, endpoint, event) : undefined;
  await noteHealth(ctx, endpoint, attempt ? [attempt] : []);
  await update(ctx, deliveryKind, record, (state, now) => ({ state: afterTurn(state, attempt, now) }));
}

/** An endpoint that is enabled again goes on from where it stopped; a deleted one leaves the list of consumers. */
async function tellLog(ctx: Context, endpoint: EndpointState, merchantId: string): Promise<void> {
  const follower = endpointFollower(endpoint);
  if (endpoint.status === 'enabled') {
    await announce(ctx, [follower], { merchantId, end: await highWaterMark(ctx, merchantId) });
  } else if (endpoint.status === 'deleted') {
    const position = await read(ctx, consumerKind, { merchantId, id: follower.name });
    if (position) await update(ctx, consumerKind, position, (state) => ({ state: { ...state, deleted: true } }));
  }
}

async function tellLogs(ctx: Context, record: Stored<EndpointState>): Promise<void> {
  const { state: endpoint } = record;
  const { merchantId, round } = endpoint;
  const { data: others, nextCursor } =
    merchantId === PLATFORM
      ? await listMerchantIds(ctx, { limit: LOGS_PER_STEP, cursor: round?.cursor })
      : { data: [], nextCursor: null };
  if (endpoint.status === 'deleted') await strike(ctx, endpoint);
  await pMap([merchantId, ...others], (log) => tellLog(ctx, endpoint, log), { concurrency: LOGS_AT_ONCE });
  await update(ctx, endpointKind, record, (state) => {
    const isSameRound = state.status === endpoint.status && state.round?.at === round?.at;
    const next = round && nextCursor !== null ? { ...round, cursor: nextCursor } : undefined;
    return isSameRound ? { state: { ...state, round: next } } : undefined;
  });
}

export const webhookWakers: Waker[] = [
  followerWaker([webhookFollowers]),
  onDue(deliveryKind, retry),
  onDue(endpointKind, tellLogs),
  probeWaker,
];
