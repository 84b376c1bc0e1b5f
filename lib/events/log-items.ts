// How a log lies in the table: one head, runs of events, and a pointer from each object to each run that names it.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import * as z from 'zod';
import type { Context } from '../core/context.js';
import { SECOND } from '../core/time.js';
import type { Item, Key } from '../records/table.js';
import { eventSchema, type LoggedEvent } from './event.js';

const FORMAT = 1;
const format = z.literal(FORMAT);

const json = <Value>(schema: z.ZodType<Value>): z.ZodType<Value> =>
  z
    .string()
    .transform((text): unknown => JSON.parse(text))
    .pipe(schema);

/** Part of one record's outbox, by `objectVersion`, both ends included. */
const sourceSchema = z.object({ pk: z.string(), from: z.int(), through: z.int() });
export type Source = z.infer<typeof sourceSchema>;

const span = {
  version: z.int(),
  first: z.int(),
  /** The offset after its last event. */
  end: z.int(),
  /** Never before an earlier run's, nor before the creation of any event in it. */
  at: z.number(),
};

/** Gives the newest offsets to the events of `sources`. It is never deleted, so offsets outlive the events. */
const headSchema = z.object({ format, ...span, keepUntil: z.number(), sources: json(z.array(sourceSchema)) });
export type Head = Omit<z.infer<typeof headSchema>, 'format'>;

const NO_HEAD: Head = { version: 0, first: 0, end: 0, at: 0, keepUntil: 0, sources: [] };

const runSchema = z.object({ format, ...span, ttl: z.number(), events: z.string() });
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
  const item = { ...head, ...headKey(merchantId), format: FORMAT, sources: JSON.stringify(head.sources) };
  return ctx.table.put(item, head.version - 1);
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

/** Snapshots repeat each other, so compression saves most of a busy log's write units. */
export const pack = (events: LoggedEvent[]): string => deflateRawSync(JSON.stringify(events)).toString('base64');

const packedSchema = json(z.array(eventSchema));
export const unpack = (run: Run): LoggedEvent[] =>
  packedSchema.parse(inflateRawSync(Buffer.from(run.events, 'base64')).toString());

export const bytesOf = (event: object): number => Buffer.byteLength(JSON.stringify(event));
