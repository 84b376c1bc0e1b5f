// Turns the events that a claim names into the run that holds them.
import type { Context } from '#lib/base/core/context.js';
import { SECOND } from '#lib/base/core/time.js';
import type { Envelope } from '#lib/base/records/envelope.js';
import { parseRecordKey } from '#lib/base/records/keys.js';
import { type PendingEvent, pendingEvents } from '#lib/base/records/outbox.js';
import { envelopesOf, isListed, keysOf, type View } from './claims.js';
import { type LoggedEvent, loggedEvent, objectsOf } from './event.js';
import { claimItem, type Head, pack, pointerItem, putRun, readRun, runKey, type Source, unpack } from './log-items.js';

/** Storing a large run beside its own publisher would only double the work, so that one is given time first. */
const PATIENCE_MS = 2 * SECOND;
const POLL_MS = 40;

export interface Waiting {
  pk: string;
  at: number;
  event: PendingEvent;
}

/** Oldest first, except that one object's events keep their order even where clocks disagreed. */
export function inLogOrder(sources: Source[], envelopes: Map<string, Envelope>): Waiting[] {
  const waiting = sources.flatMap(({ pk, from, through }) => {
    const envelope = envelopes.get(pk);
    let at = 0;
    return (envelope ? pendingEvents(envelope) : [])
      .filter(({ objectVersion }) => objectVersion >= from && objectVersion <= through)
      .map((event) => {
        at = Math.max(at, Date.parse(event.createdAt));
        return { pk, at, event };
      });
  });
  return waiting.sort((a, b) => a.at - b.at);
}

/** Anyone may do it, and only the first write counts. */
export async function store(ctx: Context, merchantId: string, head: Head, claimed: Waiting[]): Promise<LoggedEvent[]> {
  const { first, end, at, keepUntil } = head;
  const restoreId = head.cuts.at(-1)?.restoreId;
  const events = claimed.map(({ event }, i) => ({ ...loggedEvent(event, first + i), ...(restoreId && { restoreId }) }));
  const run = { version: 1, first, end, at, ttl: Math.ceil(keepUntil / SECOND), events: pack(events) };
  const ids = [...events.flatMap(objectsOf), ...keysOf(head).map((pk) => parseRecordKey(pk).id)];
  const pointers = [...new Set(ids)].map((id) => pointerItem(merchantId, id, run));
  // These first, so that a run that can be read is also found by object, and listed.
  await ctx.table.writeMany({ put: isListed(head) ? [claimItem(merchantId, head), ...pointers] : pointers });
  await putRun(ctx, merchantId, run);
  return events;
}

/** When this returns, the head's run is stored. It gives the run's events only if it had them at hand. */
export async function ensureStored(ctx: Context, merchantId: string, view: View): Promise<LoggedEvent[]> {
  const { head } = view;
  if (isListed(head) && (await isStoredInTime(ctx, merchantId, head))) return [];
  const claimed = inLogOrder(head.sources, isListed(head) ? await envelopesOf(ctx, keysOf(head)) : view.envelopes);
  // An event leaves its outbox only after its run is stored.
  if (claimed.length === 0 || claimed.length < head.end - head.first) return [];
  const run = await readRun(ctx, runKey(merchantId, head.end));
  return run ? unpack(run) : store(ctx, merchantId, head, claimed);
}

async function isStoredInTime(ctx: Context, merchantId: string, { end, at }: Head): Promise<boolean> {
  // The pauses are counted as well as timed, because the sandbox's clock can stand still.
  for (let pauses = PATIENCE_MS / POLL_MS; ; pauses -= 1) {
    if (await readRun(ctx, runKey(merchantId, end))) return true;
    if (pauses === 0 || ctx.now() >= at + PATIENCE_MS) return false;
    await ctx.pause(POLL_MS);
  }
}
