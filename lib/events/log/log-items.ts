// How a log lies in the table: one head, runs of events, a pointer from each object to each run that names it, and the
// list of claims that are being released.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { SECOND } from '#lib/base/core/time.js';
import { type Item, type Key, queryAll } from '#lib/base/records/table.js';
import { eventSchema, type LoggedEvent } from './event.js';

const FORMAT = 1;
const format = z.literal(FORMAT);

/** Snapshots repeat each other, as do record keys, so compression saves most of a busy log's write units. */
export const pack = (list: LoggedEvent[] | Source[] | Cut[]): string =>
  deflateRawSync(JSON.stringify(list)).toString('base64');

const packed = <Entry>(entry: z.ZodType<Entry>): z.ZodType<Entry[]> =>
  z
    .string()
    .transform((text): unknown => JSON.parse(inflateRawSync(Buffer.from(text, 'base64')).toString()))
    .pipe(z.array(entry));

/** Part of one record's outbox, by `objectVersion`, both ends included. */
const sourceSchema = z.object({ pk: z.string(), from: z.int(), through: z.int() });
export type Source = z.infer<typeof sourceSchema>;

const span = {
  format,
  first: z.int(),
  /** The offset after its last event. */
  end: z.int(),
  /** Never before an earlier run's, nor before the creation of any event in it. */
  at: z.number(),
};

/** Gives offsets to the events of `sources`. */
const claimSchema = z.object({ ...span, sources: packed(sourceSchema) });
export type Claim = Omit<z.infer<typeof claimSchema>, 'format'>;

const cutSchema = z.object({ restoreId: z.string(), offset: z.int(), lastEventAt: z.number() });
export type Cut = z.infer<typeof cutSchema>;

/** The newest claim. It is never deleted, so offsets outlive the events. */
const headSchema = claimSchema.extend({
  version: z.int(),
  keepUntil: z.number(),
  /** Without it no older claim is listed, which spares a quiet log the query. */
  followsListed: z.number().transform(Boolean),
  cuts: packed(cutSchema).default([]),
});
export type Head = Omit<z.infer<typeof headSchema>, 'format'>;

const NO_HEAD: Head = {
  version: 0,
  first: 0,
  end: 0,
  at: 0,
  keepUntil: 0,
  sources: [],
  followsListed: false,
  cuts: [],
};

const runSchema = z.object({ ...span, version: z.int(), ttl: z.number(), events: z.string() });
export type Run = Omit<z.infer<typeof runSchema>, 'format'>;

const headKey = (merchantId: string): Key => ({ pk: `log-head#${merchantId}`, sk: '-' });

export const sortKey = (offset: number): string => String(offset).padStart(16, '0');
export const runPartition = (merchantId: string): string => `log#${merchantId}`;
export const pointerPartition = (merchantId: string, objectId: string): string =>
  `log-object#${merchantId}#${objectId}`;

/** Runs and pointers sort by the run's last offset, so the first one at or after an offset holds that offset. */
export const runKey = (merchantId: string, end: number): Key => ({
  pk: runPartition(merchantId),
  sk: sortKey(end - 1),
});

export async function readHead(ctx: Context, merchantId: string): Promise<Head> {
  const item = await ctx.table.get(headKey(merchantId));
  return item ? headSchema.parse(item) : NO_HEAD;
}

export function putHead(ctx: Context, merchantId: string, head: Head): Promise<boolean> {
  const stored = {
    sources: pack(head.sources),
    followsListed: Number(head.followsListed),
    cuts: head.cuts.length > 0 ? pack(head.cuts) : undefined,
  };
  return ctx.table.put({ ...head, ...stored, ...headKey(merchantId), format: FORMAT }, head.version - 1);
}

const claimPartition = (merchantId: string): string => `log-claim#${merchantId}`;
export const claimKey = (merchantId: string, end: number): Key => ({
  pk: claimPartition(merchantId),
  sk: sortKey(end - 1),
});

export function claimItem(merchantId: string, { first, end, at, sources }: Claim): Item {
  return { ...claimKey(merchantId, end), format: FORMAT, first, end, at, sources: pack(sources) };
}

/** The listed claims among these offsets, oldest first. */
export async function readClaims(
  ctx: Context,
  merchantId: string,
  { from, end }: { from: number; end: number },
): Promise<Claim[]> {
  if (from >= end) return [];
  const range = { partition: claimPartition(merchantId), from: sortKey(from), to: sortKey(end - 1) };
  const claims: Claim[] = [];
  for await (const item of queryAll(ctx.table, range)) claims.push(claimSchema.parse(item));
  return claims;
}

export const openRun = (item: Item): Run => runSchema.parse(item);

export async function readRun(ctx: Context, key: Key): Promise<Run | undefined> {
  const item = await ctx.table.get(key);
  return item && openRun(item);
}

export function putRun(ctx: Context, merchantId: string, run: Run): Promise<boolean> {
  return ctx.table.put({ ...run, ...runKey(merchantId, run.end), format: FORMAT }, run.version - 1);
}

export function pointerItem(merchantId: string, objectId: string, { end, ttl }: Run): Item {
  return { pk: pointerPartition(merchantId, objectId), sk: sortKey(end - 1), format: FORMAT, ttl };
}

/** DynamoDB deletes late and in any order, so the time decides, not whether the item is still there. */
export const isExpired = (run: Run, now: number): boolean => run.ttl * SECOND <= now;

const eventsSchema = packed(eventSchema);
export const unpack = (run: Run): LoggedEvent[] => eventsSchema.parse(run.events);
