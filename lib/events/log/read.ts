import type { Context } from '#lib/base/core/context.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { type Key, queryAll } from '#lib/base/records/table.js';
import { type LoggedEvent, matchesType } from './event.js';
import { isExpired, openRun, pointerPartition, type Run, readRun, runPartition, sortKey, unpack } from './log-items.js';
import { runFrom } from './offsets.js';

/** Lambda's reply holds 6 MB, after escaping. */
const PAGE_BYTES_MAX = 2_000_000;
const SCANNED_EVENTS_MAX = 5_000;

export interface Reading {
  from: number;
  /** Not above the high-water mark. */
  end: number;
  limit: number;
  types?: string[];
  objectId?: string;
}

export interface EventPage {
  data: LoggedEvent[];
  nextOffset: number;
}

/** Undefined if `from` has expired. A filtered page can be short, or empty, before the end. */
export async function readEvents(ctx: Context, merchantId: string, reading: Reading): Promise<EventPage | undefined> {
  const { from, end, limit, types, objectId } = reading;
  const data: LoggedEvent[] = [];
  if (from >= end) return { data, nextOffset: from };
  if (objectId !== undefined && !holds(ctx, await runFrom(ctx, merchantId, from), from)) return undefined;
  let bytes = 0;
  let scanned = 0;
  const runs =
    objectId === undefined ? allRuns(ctx, merchantId, reading) : runsOfObject(ctx, merchantId, objectId, from);
  for await (const run of runs) {
    if (objectId === undefined && scanned === 0 && !holds(ctx, run, from)) return undefined;
    for (const event of unpack(run).filter(({ offset }) => offset >= from && offset < end)) {
      scanned += 1;
      if ((objectId ?? event.objectId) === event.objectId && matchesType(types, event.type)) {
        data.push(event);
        bytes += jsonBytes(event);
      }
      if (data.length === limit || bytes > PAGE_BYTES_MAX || scanned === SCANNED_EVENTS_MAX) {
        return { data, nextOffset: event.offset + 1 };
      }
    }
  }
  return objectId === undefined && scanned === 0 ? undefined : { data, nextOffset: end };
}

function holds(ctx: Context, run: Run | undefined, offset: number): boolean {
  return run !== undefined && run.first <= offset && !isExpired(run, ctx.now());
}

/** Runs differ a hundredfold in size, so each query is bounded by offsets and not by a count of items. */
async function* allRuns(ctx: Context, merchantId: string, { from, end, limit, types }: Reading): AsyncGenerator<Run> {
  const stride = types === undefined ? limit : SCANNED_EVENTS_MAX;
  for (let offset = from; offset < end; ) {
    const to = sortKey(Math.min(from + stride, end) - 1);
    const partition = runPartition(merchantId);
    const { items } = await ctx.table.query({ partition, from: sortKey(offset), to, limit: stride });
    const runs = items.length > 0 ? items.map(openRun) : [await runFrom(ctx, merchantId, offset)];
    for (const run of runs) {
      if (run === undefined) return;
      yield run;
      offset = run.end;
    }
  }
}

/** The keys of the runs that name this object, oldest first. The newest may not be stored yet. */
export async function* runKeysOfObject(
  ctx: Context,
  merchantId: string,
  objectId: string,
  from = 0,
): AsyncGenerator<Key> {
  const pointers = queryAll(ctx.table, { partition: pointerPartition(merchantId, objectId), from: sortKey(from) });
  for await (const { sk } of pointers) yield { pk: runPartition(merchantId), sk };
}

export async function* runsOfObject(ctx: Context, merchantId: string, objectId: string, from = 0): AsyncGenerator<Run> {
  for await (const key of runKeysOfObject(ctx, merchantId, objectId, from)) {
    const run = await readRun(ctx, key);
    if (run !== undefined) yield run;
  }
}
