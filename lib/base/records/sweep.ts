import type { Context } from '../core/context.js';
import { ACK_SHARDS, SHARDS } from './envelope.js';
import { recordKey } from './keys.js';
import { LANES } from './lanes.js';
import { isHolding, RESTORE_REF, restoreKind } from './restore.js';
import { read } from './store.js';
import type { Position } from './table.js';

const PAGE_SIZE = 500;
const PAGES_PER_SHARD = 20;

/** Sends a wake message for every record that is due, oldest first. Runs each minute. */
export async function sweep(ctx: Context): Promise<void> {
  const now = ctx.now();
  const results = [
    ...(await Promise.allSettled(ACK_SHARDS.map((shard) => sweepShard(ctx, shard, now)))),
    ...(await Promise.allSettled(SHARDS.map((shard) => sweepShard(ctx, shard, now)))),
  ];
  const oldest = Math.min(...results.map((result) => (result.status === 'fulfilled' ? result.value : now)));
  ctx.metric('SweepLagSeconds', Math.round((now - oldest) / 1_000));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
  await watchForRestore(ctx);
}

async function watchForRestore(ctx: Context): Promise<void> {
  const known = (await read(ctx, restoreKind, RESTORE_REF))?.state;
  if (known?.tableName !== ctx.config.tableName)
    await ctx.queues.send('work', [recordKey(restoreKind.name, RESTORE_REF)]);
  else if (isHolding(known.restore)) ctx.metric('RestoreOnHold');
}

/** Returns the oldest due time that it found. */
async function sweepShard(ctx: Context, shard: string, now: number): Promise<number> {
  let oldest = now;
  let after: Position | undefined;
  for (let page = 0; page < PAGES_PER_SHARD && ctx.now() < ctx.deadline; page += 1) {
    const { items, next } = await ctx.table.query({
      index: 'wake',
      partition: shard,
      to: now,
      limit: PAGE_SIZE,
      after,
    });
    // Every merchant's report is due at once, and they wait their turn for hours. They have an alarm of their own.
    oldest = Math.min(oldest, Number(items.find(({ lane }) => lane !== 'reconciliation')?.wakeAt ?? now));
    for (const lane of LANES) {
      const keys = items.filter((item) => item.lane === lane).map(({ pk }) => pk);
      if (keys.length > 0) await ctx.queues.send(lane, keys);
    }
    if (next === undefined) break;
    after = next;
  }
  return oldest;
}
