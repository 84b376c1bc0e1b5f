// The daily audit: the journal has all that the records call for, the deposits are booked, and it has nothing else.
import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { DAY, MINUTE, SECOND } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { firstOffset, highWaterMark } from '#lib/events/log/offsets.js';
import { readEvents } from '#lib/events/log/read.js';
import { takeDeposits } from '../deposits/take.js';
import { MONEY_EVENTS, objectsToEnter } from '../journal/follower.js';
import { openJournal } from '../journal/opening.js';
import { headOf } from '../journal/post.js';
import { readTotals } from '../journal/totals.js';
import { checkDay, checkMonth, checkRecords } from './checks.js';
import { type Audit, auditKind } from './record.js';

const EVENTS_AT_ONCE = 200;
const STEP_TIME_MS = 60 * SECOND;
const OPENING_WAIT_MS = 5 * MINUTE;
/** A replaced terminal's last deposit has come by then. */
const FORMER_TERMINAL_MS = 30 * DAY;
/** A long history can take a few runs to book. */
const HISTORY_MS = 3 * DAY;

type Work = NonNullable<Audit['work']>;
type Step = (ctx: Context, merchant: Merchant, audit: Audit, work: Work) => Promise<Audit>;

const recordsStep: Step = async (ctx, merchant, audit, work) => {
  const end = await highWaterMark(ctx, merchant.id);
  const reading = { from: audit.offset, end, limit: EVENTS_AT_ONCE, types: MONEY_EVENTS };
  const page = await readEvents(ctx, merchant.id, reading);
  if (page === undefined) {
    const oldest = await firstOffset(ctx, merchant.id, end);
    return { ...audit, offset: oldest > audit.offset ? oldest : end };
  }
  await checkRecords(ctx, merchant, objectsToEnter(page.data));
  return { ...audit, offset: page.nextOffset, work: page.nextOffset < end ? work : { ...work, phase: 'deposits' } };
};

const depositsStep: Step = async (ctx, merchant, audit, work) => {
  const former = (merchant.formerAccounts ?? [])
    .filter(({ provider, replacedAt }) => provider === 'sportspay' && ctx.now() - replacedAt < FORMER_TERMINAL_MS)
    .map(({ account }) => account);
  const deposits = { ...audit.deposits };
  const isHistory = ctx.now() - audit.firstAt < HISTORY_MS;
  for (const terminal of [merchant.sportspay?.terminalId ?? [], former].flat()) {
    const bookmark = await takeDeposits({ ctx, merchant, terminal, isHistory }, deposits[terminal]);
    if (bookmark) deposits[terminal] = bookmark;
  }
  const { batch, pending } = (await headOf(ctx, merchant.id)).state;
  return { ...audit, deposits, work: { ...work, phase: 'days', batch: pending ? batch - 1 : batch } };
};

const hasTime = (ctx: Context): boolean => ctx.deadline - ctx.now() > STEP_TIME_MS;

const daysStep: Step = async (ctx, merchant, audit, work) => {
  const { batch = audit.batch, day: done } = work;
  const months = batch > audit.batch ? await readTotals(ctx, merchant.id, 'month', { from: done?.slice(0, 7) }) : [];
  for (const month of months.filter(({ through }) => through > audit.batch)) {
    const days = await checkMonth(ctx, merchant.id, month, batch);
    for (const day of days.filter(({ period, through }) => through > audit.batch && period > (done ?? ''))) {
      await checkDay(ctx, merchant, day, audit.batch);
      if (!hasTime(ctx)) return { ...audit, work: { ...work, day: day.period } };
    }
  }
  return { ...audit, batch, work: undefined };
};

const STEPS = { records: recordsStep, deposits: depositsStep, days: daysStep };

export const auditWaker = onDue(auditKind, async (ctx, record) => {
  const merchant = await loadMerchant(ctx, record.state.merchantId);
  const isOpen = await openJournal(ctx, merchant);
  let audit = record.state;
  while (isOpen && audit.work) {
    audit = await STEPS[audit.work.phase](ctx, merchant, audit, audit.work);
    if (!hasTime(ctx)) break;
  }
  await update(ctx, auditKind, record, (current, now) => {
    const work = audit.work && { ...audit.work, dueAt: now + (isOpen ? 0 : OPENING_WAIT_MS) };
    return isSame(current, record.state) ? { state: { ...audit, work } } : undefined;
  });
});
