// A follower takes every event of a log, in order, from a stored position. While it keeps up, it costs one write a run.
import pMap from 'p-map';
import type { Context } from '#lib/base/core/context.js';
import { errorFields } from '#lib/base/core/ports.js';
import type { Ref } from '#lib/base/records/kind.js';
import type { Lane } from '#lib/base/records/lanes.js';
import { nudgeWhenDue } from '#lib/base/records/nudge.js';
import { create, readRecords, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { type ConsumerState, consumerKind } from './consumer.js';
import { type LoggedEvent, matchesType } from './event.js';

export interface Batch {
  /** Whose log it is: a merchant's id, or `PLATFORM`. */
  merchantId: string;
  events: LoggedEvent[];
  /** What `take` returned for the batch before. */
  folded: unknown;
}

export interface Follower {
  /** Its name among the consumers. Begins with `FOLLOWER_PREFIX`. */
  name: string;
  /** Without a lane of its own it runs in the publisher, and in the `followers` lane only to catch up. */
  lane?: Lane;
  /** The most events in a batch while it catches up. */
  batchSize?: number;
  /** If it has no use for any other type, a run without these does not wake it. `take` must still filter. */
  types?: string[];
  /** Where it begins in a log that it has not seen. The default is the oldest event kept. */
  start?(ctx: Context, merchantId: string): Promise<number>;
  /**
   * Throws to get the batch again later. Its side effects happen at least once. What it returns is stored with the
   * position in one write, so each event is folded into that value exactly once.
   */
  take(ctx: Context, batch: Batch): Promise<unknown>;
}

/** Says who follows one log at present. */
export type FollowersOf = (ctx: Context, merchantId: string) => Follower[] | Promise<Follower[]>;

export async function followersOf(ctx: Context, sources: FollowersOf[], merchantId: string): Promise<Follower[]> {
  return (await Promise.all(sources.map(async (source) => source(ctx, merchantId)))).flat();
}

/** The state once the batch that began at `from` is taken. If someone else has moved the position meanwhile, theirs stands. */
export function afterBatch(state: ConsumerState, from: number, taken: Partial<ConsumerState>): ConsumerState {
  const moved = state.offset === from ? { ...state, ...taken } : state;
  const { behind } = moved;
  return { ...moved, behind: behind && moved.offset < behind.target ? { ...behind, failures: 0 } : undefined };
}

/** Starts the timer that brings a follower up to `target`, or tells the running one to go that far. */
export function aimedAt(state: ConsumerState, target: number, now: number, lane: Lane = 'followers'): ConsumerState {
  if (target <= Math.max(state.offset, state.behind?.target ?? 0)) return state;
  return { ...state, behind: { dueAt: now, lane, failures: 0, ...state.behind, target } };
}

interface News {
  merchantId: string;
  end: number;
  /** Those just before `end`, if they are at hand. */
  events?: LoggedEvent[];
}

/** When this returns, each follower has reached `end`, or has a timer that will get it there. */
export async function announce(ctx: Context, followers: Follower[], news: News): Promise<void> {
  const { merchantId } = news;
  const refOf = ({ name }: Follower): Ref => ({ merchantId, id: name });
  const known = await readRecords(ctx, consumerKind, followers.map(refOf));
  const positionOf = async (follower: Follower): Promise<Stored<ConsumerState>> =>
    known.find(({ state }) => state.id === follower.name) ??
    create(ctx, consumerKind, {
      state: { ...refOf(follower), offset: (await follower.start?.(ctx, merchantId)) ?? 0 },
    });
  await pMap(followers, async (follower) => tell(ctx, follower, await positionOf(follower), news), {
    stopOnError: false,
  });
}

async function tell(
  ctx: Context,
  follower: Follower,
  record: Stored<ConsumerState>,
  { merchantId, end, events = [] }: News,
): Promise<void> {
  const { offset, behind, folded } = record.state;
  let taken: Partial<ConsumerState> | undefined;
  const isNext = behind === undefined && offset === events[0]?.offset;
  if (isNext && !events.some(({ type }) => matchesType(follower.types, type))) {
    taken = { offset: end, committedAt: ctx.now() };
  } else if (isNext && follower.lane === undefined) {
    try {
      taken = { folded: await follower.take(ctx, { merchantId, events, folded }), offset: end, committedAt: ctx.now() };
    } catch (error) {
      ctx.log.warn('A follower of the log fell behind', { merchantId, name: follower.name, ...errorFields(error) });
    }
  }
  let wasWaiting = false;
  const written = await update(
    ctx,
    consumerKind,
    record,
    (state, now) => {
      wasWaiting = state.behind !== undefined;
      const next = aimedAt(taken ? afterBatch(state, offset, taken) : state, end, now, follower.lane);
      return next === state ? undefined : { state: next };
    },
    { selfDriven: true },
  );
  // A follower that was already behind has its message, and needs no other for each new run.
  if (written.changed && !wasWaiting) await nudgeWhenDue(ctx, written.envelope);
}
