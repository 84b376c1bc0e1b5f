import pMap from 'p-map';
import type { Context } from '../core/context.js';
import { errorFields } from '../core/ports.js';
import { distinctBodies, type QueueHandler, reportFailures } from '../records/batch.js';
import { parseRecordKey } from '../records/envelope.js';
import { appendOutboxes, release } from './append.js';
import { announce, type FollowersOf, followersOf } from './follower.js';

const LOGS_AT_ONCE = 20;

async function publishLog(ctx: Context, sources: FollowersOf[], merchantId: string, keys: string[]): Promise<void> {
  const tail = await appendOutboxes(ctx, merchantId, keys);
  if (tail === undefined) return;
  const news = { merchantId, end: tail.head.end, events: tail.events };
  const followers = await followersOf(ctx, sources, merchantId);
  await pMap(followers, (follower) => announce(ctx, follower, news), { stopOnError: false });
  // Last, because a full outbox is what brings the publisher back if it dies before the followers know.
  await release(ctx, tail);
}

/** Takes a batch of record keys, and appends their events to each merchant's log together. */
export function publisher(sources: FollowersOf[]): QueueHandler {
  return async (ctx, event) => {
    const byMerchant = new Map<string, string[]>();
    for (const pk of distinctBodies(event)) {
      const { merchantId } = parseRecordKey(pk);
      byMerchant.set(merchantId, [...(byMerchant.get(merchantId) ?? []), pk]);
    }
    const failed = new Set<string>();
    const attempt = async ([merchantId, keys]: [string, string[]]): Promise<void> => {
      try {
        await publishLog(ctx, sources, merchantId, keys);
      } catch (error) {
        ctx.log.error('Events were not published', { merchantId, ...errorFields(error) });
        for (const pk of keys) failed.add(pk);
      }
    };
    await pMap(byMerchant, attempt, { concurrency: LOGS_AT_ONCE });
    return reportFailures(event, failed);
  };
}
