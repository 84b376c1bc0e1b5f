import pMap from 'p-map';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { errorFields } from '#lib/base/core/ports.js';
import { distinctBodies, type QueueHandler, reportFailures } from '#lib/base/records/batch.js';
import { parseRecordKey } from '#lib/base/records/keys.js';
import { appendOutboxes, type Prepare } from './append.js';
import { releaseRecords } from './claims.js';
import { announce, type FollowersOf, followersOf } from './follower.js';

const LOGS_AT_ONCE = 20;

/** Takes a batch of record keys, and appends their events to each merchant's log together. */
export function publisher(sources: FollowersOf[], prepare?: Prepare): QueueHandler {
  const publishLog = async (ctx: Context, merchantId: string, keys: string[]): Promise<void> => {
    const logged = await appendOutboxes(ctx, merchantId, keys, prepare);
    if (logged === undefined) return;
    const { head, events } = logged;
    await announce(ctx, await followersOf(ctx, sources, merchantId), { merchantId, end: head.end, events });
    // Last, because a full outbox is what brings the publisher back if it dies before the followers know.
    await releaseRecords(ctx, merchantId, logged, keys);
  };

  return async (ctx, event) => {
    const byMerchant = groupBy(distinctBodies(event), (pk) => parseRecordKey(pk).merchantId);
    const failed = new Set<string>();
    const attempt = async ([merchantId, keys]: [string, string[]]): Promise<void> => {
      try {
        await publishLog(ctx, merchantId, keys);
      } catch (error) {
        ctx.log.error('Events were not published', { merchantId, ...errorFields(error) });
        for (const pk of keys) failed.add(pk);
      }
    };
    await pMap(byMerchant, attempt, { concurrency: LOGS_AT_ONCE });
    return reportFailures(event, failed);
  };
}
