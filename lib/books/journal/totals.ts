// The journal summed by day and by month, so that a report reads a few items however many entries there are.
import pMap from 'p-map';
import * as z from 'zod';
import { addDays, addMonths, type CalendarDate } from '#lib/base/core/calendar.js';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { type Item, queryAll } from '#lib/base/records/table.js';
import { accountSchema, amountOn, type Entry } from './entry.js';
import { pack, unpack } from './shelves.js';

const FORMAT = 1;
const PERIODS_AT_ONCE = 20;
/** Keeps a period inside its item. Any further programs are summed under one name. */
const ROWS_MAX = 2_000;
const OTHER_PROGRAMS = '…';

/** `returned` is the part of `refunds` that was given back by hand, out of `undeposited`. `spreedly` is its part of `clearing`. */
const measureSchema = z.enum([...accountSchema.options, 'recovered', 'returned', 'spreedly']);
export type Measure = z.infer<typeof measureSchema>;

const rowSchema = z.object({
  currency: z.string(),
  program: z.string().optional(),
  sums: z.partialRecord(measureSchema, z.int()),
});
export type Row = z.infer<typeof rowSchema>;

export interface Totals {
  /** A date, or `YYYY-MM`. */
  period: string;
  /** The last batch that it includes. */
  through: number;
  rows: Row[];
}

type Span = 'day' | 'month';

export function rowOf(entry: Entry): Row {
  const sums: Row['sums'] = Object.fromEntries(entry.lines.map(({ account, amount }) => [account, amount]));
  if (entry.recovered) sums.recovered = -amountOn(entry, 'income');
  if (entry.type === 'refund' && sums.undeposited) sums.returned = -sums.undeposited;
  if (entry.provider === 'spreedly') sums.spreedly = sums.clearing;
  return { currency: entry.currency, program: entry.program, sums };
}

/** One row for each currency and program. */
export function summed(rows: Iterable<Row>, rowsMax = Infinity): Row[] {
  const merged = new Map<string, Row>();
  for (const row of rows) {
    const keyOf = (program = ''): string => `${row.currency} ${program}`;
    const program = merged.size < rowsMax || merged.has(keyOf(row.program)) ? row.program : OTHER_PROGRAMS;
    const total = merged.get(keyOf(program)) ?? { currency: row.currency, program, sums: {} };
    for (const measure of measureSchema.options)
      total.sums[measure] = (total.sums[measure] ?? 0) + (row.sums[measure] ?? 0) || undefined;
    merged.set(keyOf(program), total);
  }
  return [...merged.values()];
}

const partitionOf = (merchantId: string, span: Span): string => `journal-totals#${merchantId}#${span}`;

const opened = ({ sk, through, rows }: Item): Totals => ({
  period: sk,
  through: Number(through),
  rows: unpack(rowSchema, String(rows)),
});

/** Batches come one after another, so a period that has this one's number has its entries. */
export async function addToTotals(ctx: Context, merchantId: string, batch: number, entries: Entry[]): Promise<void> {
  const add = async (span: Span, [period, own]: [string, Entry[]]): Promise<void> => {
    const key = { pk: partitionOf(merchantId, span), sk: period };
    const item = await ctx.table.get(key);
    const known = item && opened(item);
    if (known && known.through >= batch) return;
    const rows = pack(summed([...(known?.rows ?? []), ...own.map(rowOf)], ROWS_MAX));
    const version = Number(item?.version ?? 0);
    // Whoever wins instead was adding this same batch.
    await ctx.table.put({ ...key, format: FORMAT, version: version + 1, through: batch, rows }, version);
  };
  const periods = [
    ...[...groupBy(entries, ({ date }) => date)].map((group) => ['day', group] as const),
    ...[...groupBy(entries, ({ date }) => date.slice(0, 7))].map((group) => ['month', group] as const),
  ];
  await pMap(periods, ([span, group]) => add(span, group), { concurrency: PERIODS_AT_ONCE });
}

/** Oldest first. Both bounds are inclusive. */
export async function readTotals(
  ctx: Context,
  merchantId: string,
  span: Span,
  range: { from?: string; to?: string } = {},
): Promise<Totals[]> {
  const all: Totals[] = [];
  for await (const item of queryAll(ctx.table, { partition: partitionOf(merchantId, span), ...range }))
    all.push(opened(item));
  return all;
}

export interface MonthPart {
  from: CalendarDate;
  to: CalendarDate;
  rows: Row[];
}

/** Month by month. Only a month that the range cuts is read by its days. */
export async function totalsBetween(
  ctx: Context,
  merchantId: string,
  range: { from?: CalendarDate; to?: CalendarDate },
): Promise<MonthPart[]> {
  const months = await readTotals(ctx, merchantId, 'month', {
    from: range.from?.slice(0, 7),
    to: range.to?.slice(0, 7),
  });
  return pMap(months, async ({ period, rows }) => {
    const [first, last] = [`${period}-01`, addDays(addMonths(`${period}-01`, 1), -1)];
    const part = {
      from: range.from && range.from > first ? range.from : first,
      to: range.to && range.to < last ? range.to : last,
    };
    if (part.from === first && part.to === last) return { ...part, rows };
    const days = await readTotals(ctx, merchantId, 'day', part);
    return { ...part, rows: summed(days.flatMap((day) => day.rows)) };
  });
}

/** In the terms that a treasurer uses. The overview and the reports both take them from here. */
export function takingsOf({
  sums,
}: Row): Record<'charged' | 'offline' | 'refunded' | 'disputed' | 'recovered', number> {
  const { income = 0, undeposited = 0, refunds = 0, disputes = 0, recovered = 0, returned = 0 } = sums;
  const offline = undeposited + returned;
  return { charged: 0 - income - offline, offline, refunded: refunds, disputed: disputes, recovered };
}
