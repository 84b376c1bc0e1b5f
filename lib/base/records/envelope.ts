// How a record lies in its item: the state, and around it the outbox, the timer and the index keys.

import * as z from 'zod';
import { exchangeSchema } from '../core/exchange.js';
import { objectSchema } from '../core/json.js';
import { earliest, SECOND } from '../core/time.js';
import { itemKey } from './keys.js';
import { LANES, type Lane } from './lanes.js';
import { packed, unpacked } from './packing.js';
import type { Item } from './table.js';

/** Each takes 1,000 index writes a second. A release may add shards, but never drop one: items stay in theirs. */
export const SHARDS = Array.from({ length: 16 }, (_, i) => String(i));
/** Acknowledgements have shards of their own, which the sweep reads first. */
export const ACK_SHARDS = Array.from({ length: 8 }, (_, i) => `a${i}`);

/** How long events may wait in an outbox before the sweep takes their message for lost. */
const PUBLISH_GRACE_MS = 30 * SECOND;
const STANDS_IN_MS_MAX = 60 * SECOND;

/** The events of one write, which share a snapshot. */
const outboxEntrySchema = z.object({
  at: z.number(),
  actor: z.string(),
  /** Goes into the events' ids. After a restore a record counts its events again, and must not repeat those. */
  salt: z.string().optional(),
  snapshot: z.unknown().optional(),
  events: z.array(z.object({ objectVersion: z.int(), type: z.string(), detail: objectSchema.optional() })),
});
export type OutboxEntry = z.infer<typeof outboxEntrySchema>;

/** Digests of an `Idempotency-Key` and of the request that it came with. */
const requestSchema = z.object({ key: z.string(), fingerprint: z.string() });
export type RequestMark = z.infer<typeof requestSchema>;

const jsonList = <Entry>(entry: z.ZodType<Entry>): z.ZodType<Entry[]> =>
  z
    .string()
    .transform((json): unknown => JSON.parse(json))
    .pipe(z.array(entry))
    .default([]);

const envelopeSchema = z.object({
  pk: z.string(),
  format: z.int(),
  version: z.int(),
  /** Random for each write, so that a writer can recognize its own after a lost answer. */
  writeId: z.string(),
  /** JSON, in the shape that `format` names. */
  state: z.string(),
  /** How many events the record has ever raised. */
  eventCount: z.int().default(0),
  outbox: jsonList(outboxEntrySchema),
  requests: jsonList(requestSchema),
  exchanges: jsonList(exchangeSchema),
  dueAt: z.number().optional(),
  lane: z.enum(LANES).optional(),
  listKey: z.string().optional(),
  listOrder: z.string().optional(),
  groupKey: z.string().optional(),
  groupOrder: z.string().optional(),
  ttl: z.number().optional(),
});
export interface Envelope extends z.infer<typeof envelopeSchema> {
  /** Its kind's `frugal`. It is not stored, but shows in a packed item. */
  frugal?: boolean;
}

export function fromItem(item: Item): Envelope {
  const envelope = envelopeSchema.parse(unpacked(item));
  return item.packed === undefined ? envelope : { ...envelope, frugal: true };
}

interface WakeEntry {
  wakeAt?: number;
  lane?: Lane;
  wakeShard?: string;
}

function wakeEntryOf({ pk, dueAt, outbox, lane: own }: Envelope): WakeEntry {
  const wakeAt = earliest(dueAt, outbox[0] && outbox[0].at + PUBLISH_GRACE_MS);
  if (wakeAt === undefined) return {};
  // The record's own lane wins, so that a dead event destination cannot keep it from its work.
  const lane = dueAt === undefined ? 'events' : own;
  return { wakeAt, lane, wakeShard: shardOf(pk, lane === 'acks' ? ACK_SHARDS : SHARDS) };
}

/** Moving an index entry costs two write units. So a near timer that has just ended stays, to stand for the outbox. */
function cheapestEntry(envelope: Envelope, previous: Envelope | undefined): WakeEntry {
  const own = wakeEntryOf(envelope);
  const [raised] = envelope.outbox.slice(-1);
  if (!envelope.frugal || own.lane !== 'events' || previous?.dueAt === undefined || raised === undefined) return own;
  const former = wakeEntryOf(previous);
  const waitMs = (former.wakeAt ?? Infinity) - raised.at;
  return waitMs > 0 && waitMs <= STANDS_IN_MS_MAX ? former : own;
}

/** `previous` is the envelope that this one replaces. */
export function toItem(envelope: Envelope, previous?: Envelope): Item {
  const { outbox, requests, exchanges, eventCount, frugal, ...others } = envelope;
  const { wakeAt, lane, wakeShard } = cheapestEntry(envelope, previous);
  const json = (list: unknown[]): string | undefined => (list.length === 0 ? undefined : JSON.stringify(list));
  const item = {
    ...others,
    ...itemKey(envelope.pk),
    eventCount: eventCount === 0 ? undefined : eventCount,
    outbox: json(outbox),
    requests: json(requests),
    exchanges: json(exchanges),
    wakeAt,
    lane,
    wakeShard,
  };
  // A record with nothing more to do is plain JSON, which any tool can read.
  return frugal && wakeAt !== undefined ? packed(item) : item;
}

function shardOf(pk: string, shards: string[]): string | undefined {
  let sum = 0;
  for (let i = 0; i < pk.length; i += 1) sum += pk.charCodeAt(i);
  return shards[sum % shards.length];
}
