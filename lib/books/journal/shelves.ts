// How the journal lies in the table. The entries of one batch and day are one item, which is never changed. They are
// on the shelf of all entries, and some on a narrower one too. A marker for each entry says that it has been entered.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import * as z from 'zod';
import type { CalendarDate } from '#lib/base/core/calendar.js';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import type { Page } from '#lib/base/records/list.js';
import { type Item, type Key, queryAll } from '#lib/base/records/table.js';
import { type Entry, entrySchema } from './entry.js';

const FORMAT = 1;
/** Sorts after every character of a sort key. */
const LAST = '~';

export const pack = (value: unknown[]): string => deflateRawSync(JSON.stringify(value)).toString('base64');

export const unpack = <Value>(schema: z.ZodType<Value>, text: string): Value[] =>
  z.array(schema).parse(JSON.parse(inflateRawSync(Buffer.from(text, 'base64')).toString()));

/** `offline` is in the order of payment, and a terminal's in the order of the gateway's days. */
export type Shelf = 'all' | 'offline' | `terminal:${string}`;

const partitionOf = (merchantId: string, shelf: Shelf): string => `journal-shelf#${merchantId}#${shelf}`;
const markerKey = (merchantId: string, id: string): Key => ({ pk: `journal-entry#${merchantId}#${id}`, sk: '-' });

function placesOf(entry: Entry): { shelf: Shelf; day: CalendarDate; entry: Entry }[] {
  const { date, originalDate = date, type, settles } = entry;
  return [
    { shelf: 'all', day: date, entry },
    ...(type === 'offline_payment' ? [{ shelf: 'offline', day: originalDate, entry } as const] : []),
    ...(settles ? [{ shelf: `terminal:${settles.terminal}`, day: settles.on, entry } as const] : []),
  ];
}

/** The same batch always gives the same items, so writing them again changes nothing. */
export function itemsOf(merchantId: string, batch: number, entries: Entry[]): Item[] {
  const groups = groupBy(entries.flatMap(placesOf), ({ shelf, day }) => `${shelf} ${day}`);
  const pages = [...groups.values()].flatMap((placed) =>
    placed.slice(0, 1).map(({ shelf, day }) => ({
      pk: partitionOf(merchantId, shelf),
      sk: `${day}.${String(batch).padStart(12, '0')}`,
      format: FORMAT,
      batch,
      entries: pack(placed.map(({ entry }) => entry)),
    })),
  );
  return [...pages, ...entries.map(({ id }) => ({ ...markerKey(merchantId, id), format: FORMAT, id }))];
}

export async function notEntered(ctx: Context, merchantId: string, entries: Entry[]): Promise<Entry[]> {
  const distinct = new Map(entries.map((entry) => [entry.id, entry]));
  const markers = await ctx.table.getMany([...distinct.keys()].map((id) => markerKey(merchantId, id)));
  for (const { id } of markers) distinct.delete(String(id));
  return [...distinct.values()];
}

export interface Reading {
  merchantId: string;
  shelf?: Shelf;
  /** Both inclusive. */
  from?: CalendarDate;
  to?: CalendarDate;
  newestFirst?: boolean;
  /** The `place` of the entry before. */
  cursor?: string;
}

export interface Shelved {
  entry: Entry;
  batch: number;
  place: string;
}

const PLACE = /^(\d{4}-\d\d-\d\d\.\d{12})\.\d{3}$/;

export async function* readShelf(ctx: Context, reading: Reading): AsyncGenerator<Shelved> {
  const { merchantId, shelf = 'all', from = '0', to = '9999', newestFirst = false, cursor } = reading;
  const resumed = cursor === undefined ? undefined : PLACE.exec(cursor)?.[1];
  if (cursor !== undefined && (resumed === undefined || resumed < from || resumed > to + LAST))
    throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  const range = newestFirst ? { from, to: resumed ?? to + LAST } : { from: resumed ?? from, to: to + LAST };
  const query = { partition: partitionOf(merchantId, shelf), ...range, descending: newestFirst };
  for await (const { sk, batch, entries } of queryAll(ctx.table, query)) {
    const page = unpack(entrySchema, String(entries)).map((entry, i) => ({
      entry,
      batch: Number(batch),
      place: `${sk}.${String(i).padStart(3, '0')}`,
    }));
    for (const one of newestFirst ? page.reverse() : page)
      if (cursor === undefined || (newestFirst ? one.place < cursor : one.place > cursor)) yield one;
  }
}

export async function pageOfShelf(ctx: Context, reading: Reading & { limit: number }): Promise<Page<Shelved>> {
  const data: Shelved[] = [];
  for await (const one of readShelf(ctx, reading)) {
    if (data.length === reading.limit) return { data, nextCursor: data.at(-1)?.place ?? null };
    data.push(one);
  }
  return { data, nextCursor: null };
}

/** With a program, a page can be short and not be the last. */
export async function listJournal(
  ctx: Context,
  reading: Reading & { limit: number; program?: string },
): Promise<Page<Entry>> {
  const { data, nextCursor } = await pageOfShelf(ctx, reading);
  const entries = data.map(({ entry }) => entry);
  return { data: entries.filter(({ program }) => (reading.program ?? program) === program), nextCursor };
}
