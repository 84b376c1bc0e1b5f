import type { Context } from '../core/context.js';
import { digest } from '../core/ids.js';
import { invalid } from '../core/problem.js';
import { itemKey, parseRecordKey, recordKey } from './keys.js';
import type { Kind, Ref } from './kind.js';
import { programPartition } from './program-list.js';
import { readRecords } from './store.js';
import { listKeyOf } from './stored.js';
import { INDEXES, type Position, type Query } from './table.js';

export interface Listing {
  merchantId: string;
  /** One of the kind's groups, instead of its whole list. */
  group?: string;
  /** Only those of this program. */
  program?: string;
  /** Bounds on the order, both inclusive. */
  from?: string;
  to?: string;
  oldestFirst?: boolean;
  limit: number;
  cursor?: string;
}

export interface Page<Entry> {
  data: Entry[];
  nextCursor: string | null;
}

export async function listIds(ctx: Context, kind: { name: string }, listing: Listing): Promise<Page<string>> {
  const { data, nextCursor } = await listEntries(ctx, kind, listing);
  return { data: data.map(({ id }) => id), nextCursor };
}

/** One page straight from the index, which may lag. */
export async function listEntries(
  ctx: Context,
  kind: { name: string },
  listing: Listing,
): Promise<Page<{ id: string; order: string }>> {
  if (listing.program !== undefined) return programEntries(ctx, kind.name, listing.program, listing);
  const { merchantId, group, from, to, limit } = listing;
  const index = group === undefined ? 'list' : 'group';
  const partition = listKeyOf(kind.name, merchantId, group);
  // One more than asked for tells whether a next page exists.
  const query: Query = { index, partition, from, to, descending: listing.oldestFirst !== true, limit: limit + 1 };
  const { items } = await ctx.table.query({ ...query, after: positionOf(kind.name, listing, index, partition) });
  const data = items
    .slice(0, limit)
    .map((item) => ({ id: parseRecordKey(item.pk).id, order: String(item[INDEXES[index].sort]) }));
  const last = items.length > limit ? data.at(-1) : undefined;
  const cursor = last && [last.order, last.id, tagOf(partition, listing)].join('\n');
  return { data, nextCursor: cursor ? Buffer.from(cursor).toString('base64url') : null };
}

/** One page of current states, newest first by default. */
export async function list<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  listing: Listing,
): Promise<Page<State>> {
  const { merchantId, group, program } = listing;
  const { data: entries, nextCursor } = await listEntries(ctx, kind, listing);
  const states = await readMany(ctx, kind, merchantId, [...new Set(entries.map(({ id }) => id))]);
  const orders = new Set(entries.map(({ order }) => order));
  const isOfProgram = (state: State): boolean =>
    kind.program?.(state) === program && orders.has(kind.listOrder?.(state) ?? '');
  const data = states.filter(
    (state) =>
      (group === undefined || kind.group?.(state)?.name === group) && (program === undefined || isOfProgram(state)),
  );
  return { data, nextCursor };
}

/** Every state of a list, a page in memory at a time. */
export async function* listAll<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  listing: Omit<Listing, 'limit' | 'cursor'>,
): AsyncGenerator<State> {
  let cursor: string | undefined;
  do {
    const page: Page<State> = await list(ctx, kind, { ...listing, limit: 100, cursor });
    yield* page.data;
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
}

export function readMany<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  merchantId: string,
  ids: string[],
): Promise<State[]> {
  return readRefs(
    ctx,
    kind,
    ids.map((id) => ({ merchantId, id })),
  );
}

export async function readRefs<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  refs: Ref[],
): Promise<State[]> {
  return (await readRecords(ctx, kind, refs)).map(({ state }) => state);
}

/** Tells one list's cursors from another's. */
const tagOf = (partition: string, { oldestFirst = false }: Listing): string =>
  digest(partition, String(oldestFirst)).slice(0, 8);

/** The partition never comes from the cursor, so no cursor can lead into another's list. */
function positionOf(
  kindName: string,
  listing: Listing,
  index: 'list' | 'group',
  partition: string,
): Position | undefined {
  if (listing.cursor === undefined) return undefined;
  const ownTag = tagOf(partition, listing);
  // A cursor that an earlier release gave out or stored has no tag.
  const [order, id, tag = ownTag] = Buffer.from(listing.cursor, 'base64url').toString().split('\n');
  if (!order || !id || tag !== ownTag || order < (listing.from ?? order) || order > (listing.to ?? order)) {
    throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  }
  const key = itemKey(recordKey(kindName, { merchantId: listing.merchantId, id }));
  return { ...key, [INDEXES[index].partition]: partition, [INDEXES[index].sort]: order };
}

/** Some may have moved to another program, or never been written. */
async function programEntries(
  ctx: Context,
  kindName: string,
  program: string,
  listing: Listing,
): Promise<Page<{ id: string; order: string }>> {
  const { merchantId, from, to, limit, cursor, oldestFirst = false } = listing;
  const partition = programPartition(kindName, merchantId, program);
  const ownTag = tagOf(partition, listing);
  const [sk, tag = cursor === undefined ? ownTag : ''] = Buffer.from(cursor ?? '', 'base64url')
    .toString()
    .split('\n');
  if (cursor !== undefined && (!sk || tag !== ownTag || sk < (from ?? sk) || sk > (to ?? sk)))
    throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  const after = sk ? { pk: partition, sk } : undefined;
  const { items } = await ctx.table.query({ partition, from, to, descending: !oldestFirst, limit: limit + 1, after });
  const data = items.slice(0, limit).map((item) => ({ id: String(item.id), order: item.sk }));
  const last = items.length > limit ? data.at(-1) : undefined;
  return { data, nextCursor: last ? Buffer.from(`${last.order}\n${ownTag}`).toString('base64url') : null };
}
