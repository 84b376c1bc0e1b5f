// What a follower does when it is behind.
import assert from 'node:assert';
import type { Context } from '#lib/base/core/context.js';
import { errorFields } from '#lib/base/core/ports.js';
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { onDue, type Waker } from '#lib/base/records/wake.js';
import { type ConsumerState, consumerKind } from './consumer.js';
import { afterBatch, type Follower, type FollowersOf, followersOf } from './follower.js';
import { firstOffset } from './offsets.js';
import { readEvents } from './read.js';

const BATCH_EVENTS = 500;
/** Longer than the function may run. It only saves duplicates: the position's own condition keeps folding exact. */
const LEASE_MS = 65 * SECOND;
const BATCH_TIME_MS = 30 * SECOND;
const FIRST_RETRY_MS = 5 * SECOND;
const RETRY_MS_MAX = 5 * MINUTE;

type Behind = NonNullable<ConsumerState['behind']>;

function retime(
  change: (behind: Behind, now: number) => Partial<Behind> | undefined,
): (state: ConsumerState, now: number) => { state: ConsumerState } | undefined {
  return (state, now) => {
    const changes = state.behind && change(state.behind, now);
    return state.behind && changes && { state: { ...state, behind: { ...state.behind, ...changes } } };
  };
}

const lease = retime(({ dueAt }, now) => (dueAt <= now ? { dueAt: now + LEASE_MS } : undefined));
const backOff = retime(({ failures }, now) => ({
  dueAt: now + Math.min(FIRST_RETRY_MS * 2 ** failures, RETRY_MS_MAX),
  failures: failures + 1,
}));

export function followerWaker(sources: FollowersOf[]): Waker {
  return {
    kindName: consumerKind.name,
    async wake(ctx, ref, lane) {
      const find = async (): Promise<Follower | undefined> =>
        (await followersOf(ctx, sources, ref.merchantId)).find(({ name }) => name === ref.id);
      const follower = await find();
      if (follower)
        return onDue(consumerKind, (_, record) => catchUp(ctx, record, follower, find)).wake(ctx, ref, lane);
      // It has been switched off. It keeps its position, and loses its timer.
      await update(ctx, consumerKind, ref, (state) => state.behind && { state: { ...state, behind: undefined } });
    },
  };
}

async function catchUp(
  ctx: Context,
  due: Stored<ConsumerState>,
  first: Follower,
  find: () => Promise<Follower | undefined>,
): Promise<void> {
  let record = await update(ctx, consumerKind, due, lease, { selfDriven: true });
  if (!record.changed) return;
  let follower: Follower | undefined = first;
  try {
    while (follower && follower.lane === first.lane && ctx.now() + BATCH_TIME_MS < ctx.deadline) {
      const { offset } = record.state;
      const taken = await takeBatch(ctx, follower, record.state);
      const commit = (state: ConsumerState): { state: ConsumerState } => ({ state: afterBatch(state, offset, taken) });
      record = await update(ctx, consumerKind, record, commit, { selfDriven: true });
      if (record.state.behind === undefined) return;
      follower = await find();
    }
  } catch (error) {
    const { merchantId, id: name } = record.state;
    ctx.log.warn('A follower of the log failed, and will try again', { merchantId, name, ...errorFields(error) });
    ctx.metric('FollowerFailures');
    await update(ctx, consumerKind, record, backOff);
    return;
  }
  const lane = (follower ?? first).lane ?? 'followers';
  const handOver = retime((_, now) => ({ dueAt: now, lane }));
  await update(ctx, consumerKind, record, handOver);
}

async function takeBatch(ctx: Context, follower: Follower, state: ConsumerState): Promise<Partial<ConsumerState>> {
  const { merchantId, offset, folded, behind } = state;
  assert(behind);
  const page = await readEvents(ctx, merchantId, {
    from: offset,
    end: behind.target,
    limit: follower.batchSize ?? BATCH_EVENTS,
  });
  if (page === undefined) {
    const oldest = await firstOffset(ctx, merchantId, behind.target);
    assert(oldest > offset, `The log of ${merchantId} has no event at offset ${offset}`);
    ctx.log.warn('Events expired before a follower took them', { merchantId, name: follower.name, offset, oldest });
    return { offset: oldest };
  }
  return {
    folded: await follower.take(ctx, { merchantId, events: page.data, folded }),
    offset: page.nextOffset,
    committedAt: ctx.now(),
  };
}
