import pMap from 'p-map';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { errorFields } from '#lib/base/core/ports.js';
import { distinctBodies, type QueueHandler, reportFailures } from '#lib/base/records/batch.js';
import { parseRecordKey, parseWake } from '#lib/base/records/keys.js';
import { appendOutboxes, type Prepare } from './append.js';
import { look, releaseRecords } from './claims.js';
import { announce, type FollowersOf, followersOf } from './follower.js';

const LOGS_AT_ONCE = 20;
/** How long a message that overtook its write waits for it. A write that is later still is left to the sweep. */
const WAIT_STEPS_MS = [25, 100, 400];

/** Takes a batch of record keys, and appends their events to each merchant's log together. */
export function publisher(sources: FollowersOf[], prepare?: Prepare): QueueHandler {
  /** Returns the messages whose writes have yet to land. */
  const publishLanded = async (ctx: Context, merchantId: string, bodies: string[]): Promise<string[]> => {
    const keys = [...new Set(bodies.map((body) => parseWake(body).pk))];
    const seen = await look(ctx, merchantId, keys);
    const logged = await appendOutboxes(ctx, merchantId, keys, { prepare, seen });
    if (logged !== undefined) {
      const { head, events } = logged;
      await announce(ctx, await followersOf(ctx, sources, merchantId), { merchantId, end: head.end, events });
      // Last, because a full outbox is what brings the publisher back if it dies before the followers know.
      await releaseRecords(ctx, merchantId, logged, keys);
    }
    return bodies.filter((body) => {
      const { pk, version } = parseWake(body);
      return version > (seen.envelopes.get(pk)?.version ?? 0);
    });
  };

  const publishLog = async (ctx: Context, merchantId: string, bodies: string[]): Promise<void> => {
    let early = await publishLanded(ctx, merchantId, bodies);
    for (const waitMs of WAIT_STEPS_MS) {
      if (early.length === 0) return;
      await ctx.pause(waitMs);
      early = await publishLanded(ctx, merchantId, early);
    }
  };

  return async (ctx, event) => {
    const byMerchant = groupBy(distinctBodies(event), (body) => parseRecordKey(parseWake(body).pk).merchantId);
    const failed = new Set<string>();
    const attempt = async ([merchantId, bodies]: [string, string[]]): Promise<void> => {
      try {
        await publishLog(ctx, merchantId, bodies);
      } catch (error) {
        ctx.log.error('Events were not published', { merchantId, ...errorFields(error) });
        for (const body of bodies) failed.add(body);
      }
    };
    await pMap(byMerchant, attempt, { concurrency: LOGS_AT_ONCE });
    return reportFailures(event, failed);
  };
}
