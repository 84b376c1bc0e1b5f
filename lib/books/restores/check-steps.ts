// Takes a merchant's check forward a page at a time.
import pMap from 'p-map';
import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import { addDays } from '#lib/base/core/calendar.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import { instant, MINUTE, SECOND } from '#lib/base/core/time.js';
import { list } from '#lib/base/records/list.js';
import { latestRestore, type Restore } from '#lib/base/records/restore.js';
import { read, update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { nameOfKind } from '#lib/gateways/gateway.js';
import { type Lost, listLost } from '#lib/payments/lost.js';
import { paymentKind } from '#lib/payments/record.js';
import { paymentIdOf } from '#lib/payments/state.js';
import { planKind } from '#lib/plans/record.js';
import { DAYS_BACK_MAX, reportDate } from '../reconciliation/days.js';
import { reportKind } from '../reconciliation/record.js';
import { startReportNow } from '../reconciliation/start.js';
import { type RestoreCheck, restoreCheckKind, type Work } from './check.js';
import { askToConfirm } from './items.js';
import { checkPlan } from './plans.js';

const PAGE_SIZE = 50;
const CONCURRENCY = 10;
/** Each run already waits out an outage for most of an hour. */
const RUNS_MAX = 3;

interface Step {
  ctx: Context;
  merchant: Merchant;
  restore: Restore;
  check: RestoreCheck;
  work: Work;
}

/** Nothing once the check is finished. */
type Next = Partial<Work> | undefined;

function ask({ ctx, merchant, check }: Step, subject: string, summary: string): Promise<void> {
  return askToConfirm(ctx, check, { type: 'table_restored', subject, summary, currency: merchant.currency });
}

async function readBooks(step: Step): Promise<Next> {
  const { ctx, merchant, check, work } = step;
  const now = ctx.now();
  const report = work.reportId && (await read(ctx, reportKind, { merchantId: merchant.id, id: work.reportId }))?.state;
  if (report && report.work)
    return { dueAt: now + Math.min(MINUTE, Math.max(2 * SECOND, (now - report.startedAt) / 2)) };
  const isWhole = report && report.plans.unreachable + report.payments.unreachable === 0;
  // A day to spare on each side, for what was under way at the backup and for midnight.
  const [wanted, oldest] = [addDays(reportDate(check.lastEventAt), -1), addDays(reportDate(now), 1 - DAYS_BACK_MAX)];
  if (!isWhole && work.runs < RUNS_MAX) {
    const { id: reportId } = await startReportNow(ctx, merchant, wanted > oldest ? wanted : oldest);
    return { reportId, runs: work.runs + 1, dueAt: now + 2 * SECOND };
  }
  if (!isWhole) {
    const summary =
      "The gateway's books could not be read in full after the restore, so a charge made since the backup could be made again. Compare this merchant's plans with the gateway's portal, and pause those that differ.";
    await ask(step, 'unread', summary);
  }
  return { phase: 'plans' };
}

async function checkPlans({ ctx, merchant, restore, check, work }: Step): Promise<Next> {
  const hasLost = (await listLost(ctx, merchant.id, 1)).length > 0;
  const page = await list(ctx, planKind, { merchantId: merchant.id, limit: PAGE_SIZE, cursor: work.cursor });
  const live = page.data.filter(({ endedAt }) => endedAt === undefined || endedAt >= restore.noticedAt);
  await pMap(live, (plan) => checkPlan({ ctx: branch(ctx), merchant, restore, check, hasLost }, plan), {
    concurrency: CONCURRENCY,
  });
  return page.nextCursor === null ? { phase: 'leftovers', cursor: undefined } : { cursor: page.nextCursor };
}

/** The reconciliation has listed SportsPay's. */
async function flagLeftover({ ctx, merchant, check }: Step, lost: Lost): Promise<void> {
  const { provider, reference, transactionId, kind = 'sale', amount, currency = merchant.currency } = lost;
  const payment = await read(ctx, paymentKind, { merchantId: merchant.id, id: paymentIdOf(reference) ?? '' });
  if (provider !== 'spreedly' || payment?.state.attempts.some((one) => one.transactionId === transactionId)) return;
  const what = `${nameOfKind(kind)}${amount === undefined ? '' : ` of ${formatMoney(amount, currency)}`}`;
  await askToConfirm(ctx, check, {
    type: kind === 'refund' ? 'unmatched_refund' : 'unmatched_charge',
    subject: reference,
    objectId: payment?.state.id,
    reference: transactionId,
    amount,
    currency,
    summary: `Dues made a ${what} after the backup, and has lost its record. Find its token in Spreedly's dashboard, and do not ask for it again.`,
  });
}

async function listLeftovers(step: Step): Promise<Next> {
  const { ctx, merchant, check, work } = step;
  const page = await listLost(ctx, merchant.id, PAGE_SIZE, work.cursor);
  await pMap(page, (lost) => flagLeftover(step, lost), { concurrency: CONCURRENCY });
  if (page.length === PAGE_SIZE) return { cursor: page.at(-1)?.cursor };
  const summary = `The table was restored, and Dues remembers nothing after ${instant(check.lastEventAt)}. Do again what no gateway knows of: every new, canceled, paused or edited Spreedly plan, offline payments, deleted cards, erasures, revoked keys and changed settings. SportsPay goes on charging a plan that was made since, so adopt its schedule and do not make it again.`;
  await ask(step, 'forgotten', summary);
  return undefined;
}

const PHASES = { books: readBooks, plans: checkPlans, leftovers: listLeftovers };

export const restoreCheckWaker = onDue(restoreCheckKind, async (ctx, record) => {
  const check = record.state;
  const { work } = check;
  if (work === undefined) return;
  const [merchant, restore] = await Promise.all([loadMerchant(ctx, check.merchantId), latestRestore(ctx)]);
  // The check of an earlier restore, which this backup caught unfinished, gives way to the new one.
  const next = restore?.id === check.id ? await PHASES[work.phase]({ ctx, merchant, restore, check, work }) : undefined;
  await update(ctx, restoreCheckKind, record, (current, now) => {
    if (current.work?.step !== work.step) return undefined;
    if (next) return { state: { ...current, work: { ...work, dueAt: now, ...next, step: work.step + 1 } } };
    return { state: { ...current, work: undefined, finishedAt: now }, events: ['restore_check.completed'] };
  });
});
