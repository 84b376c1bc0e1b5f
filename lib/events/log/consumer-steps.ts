import type { Context } from '#lib/base/core/context.js';
import { invalid, wrongState } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import type { Ref } from '#lib/base/records/kind.js';
import { upsert } from '#lib/base/records/store.js';
import { type ConsumerState, consumerKind } from './consumer.js';
import { offsetExpired } from './feed.js';
import { firstOffset, highWaterMark, type LogPosition, offsetOf } from './offsets.js';

export function requireWithin(offset: number, end: number): void {
  if (offset > end) throw invalid('offset', `Must be at most ${end}, the log's high-water mark`);
}

/** Puts a position anywhere in what the log keeps. `next` gets the moved state and the high-water mark. */
export async function resetConsumer(
  ctx: Context,
  ref: Ref,
  { position, request }: { position: LogPosition; request?: RequestMark },
  next: (state: ConsumerState, end: number) => ConsumerState,
): Promise<{ state: ConsumerState; end: number }> {
  const end = await highWaterMark(ctx, ref.merchantId);
  const offset = await offsetOf(ctx, ref.merchantId, end, position);
  requireWithin(offset, end);
  const oldest = await firstOffset(ctx, ref.merchantId, end);
  if (offset < oldest) throw offsetExpired(oldest);
  const { state } = await upsert(
    ctx,
    consumerKind,
    ref,
    (current, now) => {
      if (current?.folded !== undefined) return wrongState('This consumer keeps totals, which a reset would spoil.');
      // A follower may have been past `end` by now, and must get back there.
      const reached = Math.max(end, current?.offset ?? 0, current?.behind?.target ?? 0);
      return { state: next({ ...ref, offset, committedAt: now }, reached) };
    },
    { request },
  );
  return { state, end };
}
