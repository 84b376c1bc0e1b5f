// The only way into the journal. A batch is first written into the head, and then spread over its items by whoever
// finds it there, so each entry is stored and summed exactly once whatever is killed or repeated.
import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { unavailable } from '#lib/base/core/problem.js';
import { create, read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { type Entry, entrySchema } from './entry.js';
import { type Journal, journalKind, journalRef } from './record.js';
import { itemsOf, notEntered, pack, unpack } from './shelves.js';
import { addToTotals } from './totals.js';

/** Time for the last night's charges, the last week's deposit and the last cheques to come in. */
export const DAYS_TO_CLOSE = 5;
const BATCH_ENTRIES_MAX = 500;
const LOSSES_MAX = 40;
const QUIET = { selfDriven: true };

export interface Club {
  id: string;
  timeZone: string;
}

export async function headOf(ctx: Context, merchantId: string): Promise<Stored<Journal>> {
  const ref = journalRef(merchantId);
  const state: Journal = { ...ref, batch: 0, sealed: {}, opening: { phase: 'payments', dueAt: ctx.now() } };
  return (await read(ctx, journalKind, ref)) ?? create(ctx, journalKind, { state }, QUIET);
}

async function finish(ctx: Context, head: Stored<Journal>): Promise<Stored<Journal>> {
  const { merchantId, batch, pending } = head.state;
  if (pending === undefined) return head;
  const entries = unpack(entrySchema, pending);
  await ctx.table.writeMany({ put: itemsOf(merchantId, batch, entries) });
  await addToTotals(ctx, merchantId, batch, entries);
  const clear = (state: Journal): { state: Journal } | undefined =>
    state.batch === batch && state.pending ? { state: { ...state, pending: undefined } } : undefined;
  return update(ctx, journalKind, head, clear, QUIET);
}

/** What belongs to a closed month, or to days that a deposit has been explained with, goes where the books are open. */
function placed(entry: Entry, { sealed }: Journal, today: CalendarDate | undefined): Entry {
  const { date, settles } = entry;
  const isClosed = today !== undefined && date.slice(0, 7) < addDays(today, -DAYS_TO_CLOSE).slice(0, 7);
  const sealedThrough = settles && sealed[settles.terminal];
  return {
    ...entry,
    ...(isClosed && { date: today, originalDate: date }),
    ...(settles &&
      sealedThrough &&
      settles.on <= sealedThrough && { settles: { ...settles, on: addDays(sealedThrough, 1) } }),
  };
}

/** Enters those that the journal lacks, and returns them. With `isHistory` they keep their dates, however old. */
export async function post(ctx: Context, club: Club, entries: Entry[], { isHistory = false } = {}): Promise<Entry[]> {
  const entered: Entry[] = [];
  if (entries.length === 0) return entered;
  let [head, left] = [await headOf(ctx, club.id), entries];
  for (let losses = 0; losses < LOSSES_MAX; ) {
    // The markers of every batch up to this one are there once it is finished.
    const { batch } = head.state;
    head = await finish(ctx, head);
    left = await notEntered(ctx, club.id, left);
    if (left.length === 0) return entered;
    const next = left.slice(0, BATCH_ENTRIES_MAX);
    const append = (state: Journal, now: number): { state: Journal } | undefined => {
      if (state.batch !== batch) return undefined;
      const today = isHistory || state.opening ? undefined : dateIn(club.timeZone, now);
      return { state: { ...state, batch: batch + 1, pending: pack(next.map((one) => placed(one, state, today))) } };
    };
    const written = await update(ctx, journalKind, head, append, QUIET);
    head = written;
    if (written.changed) entered.push(...next);
    else losses += 1;
    if (written.changed && next.length === left.length) {
      await finish(ctx, head);
      return entered;
    }
  }
  throw unavailable('busy', 'The journal is busy. Try again.');
}

/** From now on nothing is added to a terminal's days through this one, and all that they hold can be read. */
export async function seal(ctx: Context, merchantId: string, terminal: string, through: CalendarDate): Promise<void> {
  const rule = (state: Journal): { state: Journal } | undefined =>
    (state.sealed[terminal] ?? '') < through
      ? { state: { ...state, sealed: { ...state.sealed, [terminal]: through } } }
      : undefined;
  await finish(ctx, await update(ctx, journalKind, await headOf(ctx, merchantId), rule, QUIET));
}
