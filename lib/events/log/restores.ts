// A restore cuts each log short, and its offsets are then given again. The head remembers where.
import type { Context } from '#lib/base/core/context.js';
import { latestRestore } from '#lib/base/records/restore.js';
import { type Cut, type Head, readHead } from './log-items.js';

const CUTS_KEPT = 5;

/** Oldest first. A log that has not grown since the latest restore was cut at its end. */
export async function cutsOf(ctx: Context, { cuts, end, at }: Head): Promise<Cut[]> {
  const restoreId = (await latestRestore(ctx))?.id;
  if (restoreId === undefined || cuts.at(-1)?.restoreId === restoreId) return cuts;
  return [...cuts, { restoreId, offset: end, lastEventAt: at }].slice(-CUTS_KEPT);
}

/** As the feed shows them. */
export async function restoresOf(ctx: Context, merchantId: string): Promise<Omit<Cut, 'lastEventAt'>[] | undefined> {
  if ((await latestRestore(ctx)) === undefined) return undefined;
  return (await cutsOf(ctx, await readHead(ctx, merchantId))).map(({ restoreId, offset }) => ({ restoreId, offset }));
}
