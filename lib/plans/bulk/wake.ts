import pMap from 'p-map';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { SECOND } from '#lib/base/core/time.js';
import { isFromBackup, unlessOnHold } from '#lib/base/records/hold.js';
import type { Change } from '#lib/base/records/kind.js';
import { update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { openReview } from '#lib/reviews/steps.js';
import { lookAgainAt } from '../withdrawals/steps.js';
import { act } from './act.js';
import { addEntries, type Entry, putEntry, readEntries, type StoredEntry } from './entries.js';
import { type BulkAction, bulkActionKind, endedIn, NO_TALLY, type Tally } from './record.js';
import { nextTargets, type Place } from './targets.js';

const ENTRIES_PER_READ = 200;
const ACTS_PER_STEP = 16;
const ACTS_AT_ONCE = 4;
const ACT_TIME_MS = 20 * SECOND;

type Work = NonNullable<BulkAction['work']>;
type Step = (now: number) => Change<BulkAction, 'bulk_action.completed'>;

async function listSome(ctx: Context, bulk: BulkAction, work: Work): Promise<Step> {
  // A given list is taken in one step, so that the record is not written again while it is large.
  const { ids, place }: { ids: string[]; place: Place } = work.planIds
    ? { ids: work.planIds, place: { phase: 'acting' } }
    : await nextTargets(ctx, bulk.merchantId, bulk, work);
  await addEntries(ctx, bulk, ids);
  const next = { ...work, planIds: undefined, phase: place.phase, cursor: place.cursor };
  return (now) => ({ state: { ...bulk, total: bulk.total + ids.length, work: { ...next, dueAt: now } } });
}

function counted(tally: Tally, { outcome, refund, refundOffline }: Entry): Tally {
  if (outcome === 'pending') return tally;
  const sums = { refunded: tally.refunded + refund, refundOffline: tally.refundOffline + refundOffline };
  return { ...tally, ...sums, [outcome]: tally[outcome] + 1 };
}

/** As many entries as hold one step's work. */
function oneStepOf(entries: StoredEntry[]): StoredEntry[] {
  const places = entries.flatMap(({ entry }, i) => (entry.outcome === 'pending' ? i : []));
  return entries.slice(0, places[ACTS_PER_STEP]);
}

/** Each pass counts afresh from the entries, so the last one is exact however often a step was repeated. */
async function actOnSome(ctx: Context, bulk: BulkAction, work: Work, isRestored: boolean): Promise<Step> {
  const merchant = await loadMerchant(ctx, bulk.merchantId);
  const page = await readEntries(ctx, bulk, { limit: ENTRIES_PER_READ, cursor: work.cursor });
  const taken = oneStepOf(page.data);
  const settle = async ({ entry, version }: StoredEntry): Promise<Entry> => {
    if (entry.outcome !== 'pending' || ctx.deadline - ctx.now() < ACT_TIME_MS) return entry;
    const next: Entry = isRestored
      ? { ...entry, outcome: 'failed', code: 'table_restored' }
      : await act(branch(ctx, bulk.by), merchant, bulk, entry);
    return !isSame(next, entry) && (await putEntry(ctx, bulk, next, version)) ? next : entry;
  };
  const entries = await pMap(taken, settle, { concurrency: ACTS_AT_ONCE });
  const [tally, seen] = [entries.reduce(counted, work.tally), work.seen + entries.length];
  const cursor = taken.length < page.data.length || page.nextCursor !== null ? entries.at(-1)?.objectId : undefined;
  const shown = { ...bulk, tally: endedIn(tally) >= endedIn(bulk.tally) ? tally : bulk.tally };
  if (cursor !== undefined)
    return (now) => ({ state: { ...shown, work: { ...work, cursor, tally, seen, dueAt: now } } });
  if (endedIn(tally) === seen)
    return (now) => ({
      state: { ...bulk, total: seen, tally, work: undefined, finishedAt: now },
      events: ['bulk_action.completed'],
    });
  const again = { ...work, cursor, pass: work.pass + 1, tally: NO_TALLY, seen: 0 };
  return (now) => ({ state: { ...shown, total: seen, work: { ...again, dueAt: lookAgainAt(bulk.createdAt, now) } } });
}

export const bulkActionWaker = onDue(
  bulkActionKind,
  unlessOnHold(async (ctx, record) => {
    const { merchantId, id, createdAt, work } = record.state;
    if (work === undefined) return;
    const isRestored = await isFromBackup(ctx, createdAt);
    if (isRestored) {
      const summary =
        'The backup caught a bulk action halfway, so Dues stopped it. It may have done more than it shows. Check its plans before you repeat it.';
      await openReview(ctx, { merchantId, type: 'bulk_action_stopped', subject: id, objectId: id, summary });
    }
    const step = await (work.phase === 'acting'
      ? actOnSome(ctx, record.state, work, isRestored)
      : listSome(ctx, record.state, work));
    await update(ctx, bulkActionKind, record, (bulk, now) => (isSame(bulk.work, work) ? step(now) : undefined));
  }),
);
