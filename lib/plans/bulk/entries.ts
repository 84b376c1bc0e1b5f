// A bulk action's objects, each in a small item of its own, so that the action's size never matters. They hold no names.
import pMap from 'p-map';
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import type { Ref } from '#lib/base/records/kind.js';
import type { Page } from '#lib/base/records/list.js';
import type { Item } from '#lib/base/records/table.js';
import { shareSchema } from '../withdrawals/state.js';

const FORMAT = 1;
const WRITES_AT_ONCE = 20;

export const outcomeSchema = z
  .object({
    objectId: z.string().describe('A plan, or a payment that belongs to none.'),
    outcome: z.enum(['pending', 'done', 'skipped', 'failed']),
    code: z.string().nullable().describe('Why it was skipped, or failed.'),
    refund: z.int(),
    refundOffline: z.int(),
  })
  .meta({ id: 'BulkOutcome' });
export type Outcome = z.infer<typeof outcomeSchema>;

/** `share` is a single payment's progress. */
const entrySchema = outcomeSchema.extend({ share: shareSchema.optional() });
export type Entry = z.infer<typeof entrySchema>;
export type StoredEntry = { entry: Entry; version: number };

export const pending = (objectId: string): Entry => ({
  objectId,
  outcome: 'pending',
  code: null,
  refund: 0,
  refundOffline: 0,
});

const partitionOf = ({ merchantId, id }: Ref): string => `bulk-entries#${merchantId}#${id}`;

/** Says whether it wrote. Of two workers' outcomes the first stands. */
export function putEntry(ctx: Context, action: Ref, entry: Entry, readVersion: number): Promise<boolean> {
  const key = { pk: partitionOf(action), sk: entry.objectId };
  return ctx.table.put({ ...key, format: FORMAT, version: readVersion + 1, entry: JSON.stringify(entry) }, readVersion);
}

/** Safe to repeat. */
export async function addEntries(ctx: Context, action: Ref, objectIds: string[]): Promise<void> {
  await pMap(objectIds, (id) => putEntry(ctx, action, pending(id), 0), { concurrency: WRITES_AT_ONCE });
}

const opened = ({ entry, version }: Item): StoredEntry => ({
  entry: entrySchema.parse(JSON.parse(String(entry))),
  version: Number(version),
});

export async function readEntries(
  ctx: Context,
  action: Ref,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<Page<StoredEntry>> {
  if (cursor !== undefined && !/^[\w-]{1,100}$/.test(cursor))
    throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  const pk = partitionOf(action);
  const after = cursor === undefined ? undefined : { pk, sk: cursor };
  const { items, next } = await ctx.table.query({ partition: pk, limit: limit + 1, after });
  const page = items.slice(0, limit);
  return { data: page.map(opened), nextCursor: items.length > limit || next ? (page.at(-1)?.sk ?? null) : null };
}
