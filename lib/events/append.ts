// Moves events from outboxes into a log, each exactly once, without a transaction:
//   1. Claim: one conditional write of the head gives the next offsets to named parts of named outboxes.
//   2. Store: the claimed events are written as one run. Anyone may do it, and only the first write counts.
//   3. Release: the events leave their outboxes.
// No one claims before the previous claim is stored and released, and outboxes are read after the head. So an event
// that is in an outbox and not in the head's claim has no offset, and a claim made on older knowledge fails.
import pMap from 'p-map';
import type { Context } from '../core/context.js';
import { unavailable } from '../core/problem.js';
import { DAY, SECOND } from '../core/time.js';
import { type Envelope, parseRecordKey } from '../records/envelope.js';
import { clearOutbox, type PendingEvent, pendingEvents, readEnvelopes } from '../records/outbox.js';
import { type LoggedEvent, loggedEvent } from './event.js';
import {
  bytesOf,
  type Head,
  pack,
  pointerItem,
  putHead,
  putRun,
  readHead,
  readRun,
  runKey,
  type Source,
  unpack,
} from './log-items.js';

/** Even if nothing compresses, base64 of this much fits in an item. */
const RUN_BYTES_MAX = 250_000;
const RUN_EVENTS_MAX = 250;
const LOST_CLAIMS_MAX = 50;
const RELEASE_CONCURRENCY = 50;

/** The newest run of a log: stored, but perhaps not released. */
export interface Tail {
  head: Head;
  /** Empty once the release has begun. */
  events: LoggedEvent[];
  envelopes: Map<string, Envelope>;
}

/**
 * Logs all that these records of one merchant hold in their outboxes. Returns the tail if one of them waits for its
 * release. Until then the sweep keeps sending that record to the publisher, so no follower can miss the run.
 */
export async function appendOutboxes(ctx: Context, merchantId: string, keys: string[]): Promise<Tail | undefined> {
  for (let lost = 0; lost < LOST_CLAIMS_MAX && ctx.now() < ctx.deadline; ) {
    const head = await readHead(ctx, merchantId);
    const found = await readEnvelopes(ctx, [...keys, ...head.sources.map(({ pk }) => pk)]);
    const envelopes = new Map(found.map((envelope) => [envelope.pk, envelope]));
    if (!keys.some((pk) => envelopes.get(pk)?.outbox.length)) return undefined;

    const tail = { head, envelopes, events: await storeIfMissing(ctx, merchantId, head, envelopes) };
    const claimedThrough = new Map(head.sources.map(({ pk, through }) => [pk, through]));
    const unclaimed = keys.map((pk) => ({ pk, from: (claimedThrough.get(pk) ?? 0) + 1, through: Infinity }));
    const waiting = inLogOrder(unclaimed, envelopes);
    if (waiting.length === 0) return tail;

    // Our own events stay in their outboxes, and so keep the followers' wake-up alive in place of these.
    await release(ctx, tail);
    const next = nextHead(ctx, head, waiting);
    if (!(await putHead(ctx, merchantId, next))) {
      lost += 1;
      continue;
    }
    const events = await store(ctx, merchantId, next, inLogOrder(next.sources, envelopes));
    if (events.length === waiting.length) return { head: next, events, envelopes };
  }
  throw unavailable('busy', 'The event log is busy. Try again with the same Idempotency-Key.');
}

export async function release(ctx: Context, { head, envelopes }: Tail): Promise<void> {
  const clear = async ({ pk, through }: Source): Promise<void> => {
    const envelope = envelopes.get(pk);
    if (envelope) await clearOutbox(ctx, envelope, through);
  };
  await pMap(head.sources, clear, { concurrency: RELEASE_CONCURRENCY, stopOnError: false });
}

interface Waiting {
  pk: string;
  at: number;
  event: PendingEvent;
}

/** Oldest first, except that one object's events keep their order even where clocks disagreed. */
function inLogOrder(sources: Source[], envelopes: Map<string, Envelope>): Waiting[] {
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

function nextHead(ctx: Context, head: Head, waiting: Waiting[]): Head {
  const sources = new Map<string, Source>();
  let { end } = head;
  let at = Math.max(head.at, ctx.now());
  let bytes = 0;
  for (const { pk, event, at: createdAt } of waiting.slice(0, RUN_EVENTS_MAX)) {
    bytes += bytesOf(event);
    if (bytes > RUN_BYTES_MAX && end > head.end) break;
    sources.set(pk, { pk, from: sources.get(pk)?.from ?? event.objectVersion, through: event.objectVersion });
    at = Math.max(at, createdAt);
    end += 1;
  }
  // No run expires before an older one, so what is kept never has a gap.
  const keepUntil = Math.max(head.keepUntil, at + ctx.config.eventRetentionDays * DAY);
  return { version: head.version + 1, first: head.end, end, at, keepUntil, sources: [...sources.values()] };
}

async function storeIfMissing(
  ctx: Context,
  merchantId: string,
  head: Head,
  envelopes: Map<string, Envelope>,
): Promise<LoggedEvent[]> {
  const claimed = inLogOrder(head.sources, envelopes);
  // An event leaves its outbox only after its run is stored.
  if (claimed.length === 0 || claimed.length < head.end - head.first) return [];
  const run = await readRun(ctx, runKey(merchantId, head.end));
  return run ? unpack(run) : store(ctx, merchantId, head, claimed);
}

async function store(ctx: Context, merchantId: string, head: Head, claimed: Waiting[]): Promise<LoggedEvent[]> {
  const { first, end, at, keepUntil } = head;
  const events = claimed.map(({ event }, i) => loggedEvent(event, first + i));
  const run = { version: 1, first, end, at, ttl: Math.ceil(keepUntil / SECOND), events: pack(events) };
  const ids = [...events.map(({ objectId }) => objectId), ...head.sources.map(({ pk }) => parseRecordKey(pk).id)];
  // Pointers first, so that a run that can be read is also found by object.
  await ctx.table.writeMany({ put: [...new Set(ids)].map((id) => pointerItem(merchantId, id, run)) });
  await putRun(ctx, merchantId, run);
  return events;
}
