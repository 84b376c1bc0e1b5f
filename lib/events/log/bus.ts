import pMap from 'p-map';
import { chunksByWeight } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { FOLLOWER_PREFIX } from './consumer.js';
import type { LoggedEvent } from './event.js';
import type { Follower } from './follower.js';

const CALL_ENTRIES_MAX = 10;
/** `PutEvents` takes under 256 KB, and counts a few bytes more for each entry. */
const CALL_BYTES_MAX = 250_000;
const CALLS_AT_ONCE = 10;
const TRIES = 3;

interface Entry {
  type: string;
  detail: string;
}

function intoCalls(events: LoggedEvent[]): Entry[][] {
  const entries = events.map((event) => ({ type: event.type, detail: JSON.stringify(event) }));
  const bytesOf = ({ type, detail }: Entry): number => Buffer.byteLength(type + detail);
  return chunksByWeight(entries, bytesOf, { weightMax: CALL_BYTES_MAX, sizeMax: CALL_ENTRIES_MAX });
}

/** A successful `PutEvents` can hold failed entries, which are sent again. */
async function put(ctx: Context, entries: Entry[]): Promise<void> {
  let left = entries;
  for (let tries = 0; tries < TRIES && left.length > 0; tries += 1) {
    const accepted = await ctx.bus.put(left);
    left = left.filter((_, i) => accepted[i] !== true);
  }
  if (left.length > 0) throw new Error(`EventBridge kept refusing ${left.length} events`);
}

export const busFollower: Follower = {
  name: `${FOLLOWER_PREFIX}eventbridge`,
  async take(ctx, { events }) {
    await pMap(intoCalls(events), (entries) => put(ctx, entries), { concurrency: CALLS_AT_ONCE });
  },
};
