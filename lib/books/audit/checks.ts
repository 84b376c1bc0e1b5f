// The audit's comparisons. Each difference is a review item.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { isSame } from '#lib/base/core/same.js';
import { readMany } from '#lib/base/records/list.js';
import { read } from '#lib/base/records/store.js';
import { consumerKind } from '#lib/events/log/consumer.js';
import { highWaterMark } from '#lib/events/log/offsets.js';
import { readEvents } from '#lib/events/log/read.js';
import { openReview } from '#lib/reviews/steps.js';
import { clearedBy, sumsOf } from '../deposits/explain.js';
import { type Deposit, depositKind, entriesOfDeposit } from '../deposits/record.js';
import { daysOn } from '../deposits/take.js';
import { enter, entriesOf, readSources, type Sources } from '../journal/enter.js';
import type { Entry } from '../journal/entry.js';
import { journalFollower, MONEY_EVENTS, objectsToEnter } from '../journal/follower.js';
import { readShelf } from '../journal/shelves.js';
import { type Row, readTotals, rowOf, summed, type Totals } from '../journal/totals.js';

const ENTRIES_AT_ONCE = 200;

function flag(ctx: Context, merchantId: string, subject: string, summary: string, objectId?: string): Promise<string> {
  return openReview(ctx, { merchantId, type: 'books_differ', subject, objectId, summary });
}

/** Those of these records whose every event the journal's follower has taken. */
async function followed(ctx: Context, merchantId: string, { payments, plans }: Sources): Promise<Set<string>> {
  // An empty outbox says only that the events are in the log. The end is read after it, so they lie before that end.
  const end = await highWaterMark(ctx, merchantId);
  const position = await read(ctx, consumerKind, { merchantId, id: journalFollower.name });
  const reading = position && { from: position.state.offset, end, limit: ENTRIES_AT_ONCE, types: MONEY_EVENTS };
  const ahead = reading && (await readEvents(ctx, merchantId, reading));
  if (ahead === undefined || ahead.nextOffset < end) return new Set();
  const awaited = new Set(objectsToEnter(ahead.data));
  const published = [...payments, ...plans].filter(({ envelope }) => envelope.outbox.length === 0);
  return new Set(published.map(({ state }) => state.id).filter((id) => !awaited.has(id)));
}

/** Enters what the journal lacks of these records. That is a difference unless its event is still on its way. */
export async function checkRecords(ctx: Context, merchant: Merchant, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  const sources = await readSources(ctx, merchant.id, ids);
  const owed = await followed(ctx, merchant.id, sources);
  for (const { id, type, date, objectId } of await enter(ctx, merchant, sources)) {
    const summary = `The journal had no entry for a ${type.replaceAll('_', ' ')} of ${date}. It has one now. Export that period again.`;
    if (owed.has(objectId)) await flag(ctx, merchant.id, `missing ${id}`, summary, objectId);
  }
}

async function checkClearing(ctx: Context, deposit: Deposit): Promise<void> {
  const { merchantId, id, week, date, currency } = deposit;
  if (week === undefined) return;
  const held = clearedBy(sumsOf(await daysOn(ctx, deposit, { from: week.from, to: week.through })));
  const left = held - clearedBy(week.sums);
  if (left !== 0)
    await flag(
      ctx,
      merchantId,
      `clearing ${id}`,
      `The deposit of ${date} leaves ${formatMoney(left, currency)} of its days in clearing.`,
      id,
    );
}

async function checkEntries(ctx: Context, merchant: Merchant, entries: Entry[]): Promise<void> {
  const ids = [...new Set(entries.map(({ objectId }) => objectId))];
  const [sources, deposits] = await Promise.all([
    readSources(ctx, merchant.id, ids),
    readMany(
      ctx,
      depositKind,
      merchant.id,
      ids.filter((id) => id.startsWith('dep_')),
    ),
  ]);
  const wanted = new Map(
    [...entriesOf(sources, merchant), ...deposits.flatMap(entriesOfDeposit)].map((one) => [one.id, one]),
  );
  for (const { id, date, objectId, currency, lines } of entries) {
    const own = wanted.get(id);
    const isAsRecorded = isSame([own?.currency, own?.lines], [currency, lines]);
    const trouble = sumAmounts(lines) === 0 ? 'is not what its record says' : 'does not balance';
    if (!isAsRecorded || sumAmounts(lines) !== 0)
      await flag(ctx, merchant.id, `entry ${id}`, `The journal's entry ${id} of ${date} ${trouble}.`, objectId);
  }
  for (const deposit of deposits) await checkClearing(ctx, deposit);
}

const byCurrency = (rows: Row[]): Row[] =>
  summed(rows.map(({ currency, sums }) => ({ currency, sums }))).sort((a, b) => a.currency.localeCompare(b.currency));

const totalsDiffer = (period: string): string =>
  `The totals of ${period} are not the sum of its entries, so the overview and the reports differ from the journal.`;

/** Each of a day's entries from after the batch `since` against its record, and all of them against the day's totals. */
export async function checkDay(
  ctx: Context,
  merchant: Merchant,
  { period, through, rows }: Totals,
  since: number,
): Promise<void> {
  const seen = new Set<string>();
  let found: Row[] = [];
  let waiting: Entry[] = [];
  for await (const { entry, batch } of readShelf(ctx, { merchantId: merchant.id, from: period, to: period })) {
    if (batch > through) break;
    if (seen.has(entry.id))
      await flag(
        ctx,
        merchant.id,
        `twice ${entry.id}`,
        `The journal has the entry ${entry.id} twice on ${period}.`,
        entry.objectId,
      );
    seen.add(entry.id);
    found = byCurrency([...found, rowOf(entry)]);
    if (batch > since && waiting.push(entry) === ENTRIES_AT_ONCE) {
      await checkEntries(ctx, merchant, waiting);
      waiting = [];
    }
  }
  await checkEntries(ctx, merchant, waiting);
  if (!isSame(found, byCurrency(rows))) await flag(ctx, merchant.id, `totals ${period}`, totalsDiffer(period));
}

/** The month's days. They are compared with it unless a batch is being added to them. */
export async function checkMonth(
  ctx: Context,
  merchantId: string,
  { period, through, rows }: Totals,
  settled: number,
): Promise<Totals[]> {
  const days = await readTotals(ctx, merchantId, 'day', { from: `${period}-01`, to: `${period}-31` });
  const isStill = through <= settled && days.every((day) => day.through <= settled);
  if (isStill && !isSame(byCurrency(days.flatMap((day) => day.rows)), byCurrency(rows)))
    await flag(ctx, merchantId, `totals ${period}`, totalsDiffer(period));
  return days;
}
