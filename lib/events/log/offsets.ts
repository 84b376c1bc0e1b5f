// Where a log starts and ends, and where in it a time or a count falls.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { offsetSchema } from './event.js';
import { isExpired, openRun, type Run, readHead, readRun, runKey, runPartition, sortKey, unpack } from './log-items.js';

const error = 'Must be an offset, -n for the last n events, earliest, latest, or a time such as 2027-01-11T15:00:00Z';

export const positionSchema = z
  .union([z.int(), z.enum(['earliest', 'latest']), z.iso.datetime({ offset: true, error })], { error })
  .describe('An offset, `-n` for the last n events, `earliest`, `latest`, or a time.');
export type LogPosition = z.infer<typeof positionSchema>;

export const highWaterMarkSchema = offsetSchema.describe('The offset that the next new event will get.');

/** Every offset below it can be read, or has expired. */
export async function highWaterMark(ctx: Context, merchantId: string): Promise<number> {
  const head = await readHead(ctx, merchantId);
  if (head.keepUntil <= ctx.now()) return head.end;
  return (await readRun(ctx, runKey(merchantId, head.end))) ? head.end : head.first;
}

/** The oldest offset that is still kept, or `end` if none is. */
export async function firstOffset(ctx: Context, merchantId: string, end: number): Promise<number> {
  return (await firstKeptRun(ctx, merchantId, end, 0))?.first ?? end;
}

/** No event created at or after this time lies before the answer. */
export async function offsetAt(ctx: Context, merchantId: string, end: number, epochMs: number): Promise<number> {
  const run = await firstKeptRun(ctx, merchantId, end, epochMs);
  if (run === undefined) return end;
  return unpack(run).find(({ createdAt }) => Date.parse(createdAt) >= epochMs)?.offset ?? run.end;
}

export async function offsetOf(ctx: Context, merchantId: string, end: number, position: LogPosition): Promise<number> {
  if (position === 'latest') return end;
  if (position === 'earliest') return firstOffset(ctx, merchantId, end);
  if (typeof position === 'string') return offsetAt(ctx, merchantId, end, Date.parse(position));
  return position >= 0 ? position : Math.max(end + position, await firstOffset(ctx, merchantId, end));
}

/** The run that holds this offset or, if that one has been deleted, the next. */
export async function runFrom(ctx: Context, merchantId: string, offset: number): Promise<Run | undefined> {
  const { items } = await ctx.table.query({ partition: runPartition(merchantId), from: sortKey(offset), limit: 1 });
  return items[0] && openRun(items[0]);
}

/** A binary search, which spares every run an entry in an index by time. */
async function firstKeptRun(ctx: Context, merchantId: string, end: number, since: number): Promise<Run | undefined> {
  let found: Run | undefined;
  // The oldest run is the usual answer, so it is tried first.
  for (let low = 0, high = end, probe = 0; low < high; probe = Math.floor((low + high) / 2)) {
    const run = await runFrom(ctx, merchantId, probe);
    if (run !== undefined && (isExpired(run, ctx.now()) || run.at < since)) {
      low = run.end;
    } else {
      if (run !== undefined && run.first < end) found = run;
      high = Math.min(probe, run?.first ?? probe);
    }
  }
  return found;
}
