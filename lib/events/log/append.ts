// Moves events from outboxes into a log, each exactly once, without a transaction:
//   1. Claim: one conditional write of the head gives the next offsets to named parts of named outboxes.
//   2. Store: the claimed events are written as one run.
//   3. Release: the events leave their outboxes.
// No one claims before the previous claim is stored, and either released or listed. So an event that is in an outbox
// and in no claim of a view has no offset, and a claim made on an outdated view fails. Only the first two steps take
// turns: the releases, which are most of the work, run side by side.

import type { Context } from '#lib/base/core/context.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { unavailable } from '#lib/base/core/problem.js';
import { DAY, MINUTE } from '#lib/base/core/time.js';
import type { Envelope } from '#lib/base/records/envelope.js';
import { claimedThrough, isListed, look, lookAgain, releaseClaim, type View } from './claims.js';
import type { LoggedEvent } from './event.js';
import { type Head, putHead, type Source } from './log-items.js';
import { cutsOf } from './restores.js';
import { ensureStored, inLogOrder, store, type Waiting } from './runs.js';

/** Even if nothing compresses, base64 of this much fits in an item. */
const RUN_BYTES_MAX = 250_000;
const RUN_EVENTS_MAX = 250;
const LOST_CLAIMS_MAX = 200;
/** The publisher's time limit. */
const ABANDONED_AFTER_MS = MINUTE;

/** Writes any other record that must exist before this one's events are told. It may be called more than once. */
export type Prepare = (ctx: Context, envelopes: Envelope[]) => Promise<void>;

/** A view in which every event of the records has an offset, and is stored. */
export interface Logged extends View {
  /** Those of the head's run, or none. */
  events: LoggedEvent[];
}

/**
 * Logs all that these records of one merchant hold in their outboxes. Returns nothing if they hold none. Otherwise the
 * sweep keeps sending them to the publisher until they are released, so no follower can miss the run.
 */
export async function appendOutboxes(
  ctx: Context,
  merchantId: string,
  keys: string[],
  { prepare, seen }: { prepare?: Prepare; seen?: View } = {},
): Promise<Logged | undefined> {
  const prepared = new Map<string, number>();
  let view = seen ?? (await look(ctx, merchantId, keys));
  for (let lost = 0; lost < LOST_CLAIMS_MAX && ctx.now() < ctx.deadline; ) {
    const own = keys.flatMap((pk) => view.envelopes.get(pk) ?? []).filter(({ outbox }) => outbox.length > 0);
    if (own.length === 0) return undefined;
    const unprepared = own.filter(({ pk, eventCount }) => prepared.get(pk) !== eventCount);
    await prepare?.(ctx, unprepared);
    for (const { pk, eventCount } of unprepared) prepared.set(pk, eventCount);

    const through = claimedThrough([...view.older, view.head]);
    const unclaimed = own.map(({ pk }) => ({ pk, from: (through.get(pk) ?? 0) + 1, through: Infinity }));
    const waiting = inLogOrder(unclaimed, view.envelopes);
    const next = { ...nextHead(ctx, view, waiting), cuts: await cutsOf(ctx, view.head) };
    const stored = await ensureStored(ctx, merchantId, view);
    if (waiting.length === 0) return { ...view, events: stored };

    await releaseOthers(ctx, merchantId, view);
    if (!(await putHead(ctx, merchantId, next))) {
      lost += 1;
      view = (await lookAgain(ctx, merchantId, view)) ?? (await look(ctx, merchantId, keys));
      continue;
    }
    const events = await store(ctx, merchantId, next, inLogOrder(next.sources, view.envelopes));
    if (events.length === waiting.length) return { ...view, head: next, older: [...view.older, view.head], events };
    view = await look(ctx, merchantId, keys);
  }
  throw unavailable('busy', 'The event log is busy. Try again with the same Idempotency-Key.');
}

/** Our own events stay in their outboxes, and so keep the followers' wake-up alive in place of these. */
async function releaseOthers(ctx: Context, merchantId: string, { head, older, envelopes }: View): Promise<void> {
  if (!isListed(head)) await releaseClaim(ctx, merchantId, head, envelopes);
  const abandoned = older.find((claim) => isListed(claim) && ctx.now() - claim.at > ABANDONED_AFTER_MS);
  if (abandoned) await releaseClaim(ctx, merchantId, abandoned);
}

function nextHead(ctx: Context, { head, older }: View, waiting: Waiting[]): Omit<Head, 'cuts'> {
  const sources = new Map<string, Source>();
  let { end } = head;
  let at = Math.max(head.at, ctx.now());
  let bytes = 0;
  for (const { pk, event, at: createdAt } of waiting.slice(0, RUN_EVENTS_MAX)) {
    bytes += jsonBytes(event);
    if (bytes > RUN_BYTES_MAX && end > head.end) break;
    sources.set(pk, { pk, from: sources.get(pk)?.from ?? event.objectVersion, through: event.objectVersion });
    at = Math.max(at, createdAt);
    end += 1;
  }
  return {
    version: head.version + 1,
    first: head.end,
    end,
    at,
    // No run expires before an older one, so what is kept never has a gap.
    keepUntil: Math.max(head.keepUntil, at + ctx.config.eventRetentionDays * DAY),
    sources: [...sources.values()],
    followsListed: [...older, head].some(isListed),
  };
}
