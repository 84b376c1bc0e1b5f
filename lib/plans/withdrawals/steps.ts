// A withdrawal is part of its plan's record. It cancels, fixes what each payment gives back, and then refunds them in turn.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import { invalid, Problem, wrongState } from '#lib/base/core/problem.js';
import { isSame } from '#lib/base/core/same.js';
import { HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { isFromBackup, refuseOnHold } from '#lib/base/records/hold.js';
import { load, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { openReview } from '#lib/reviews/steps.js';
import { changePlan } from '../changes.js';
import { isErased } from '../charging-rule.js';
import type { Edit } from '../edits.js';
import { withRefundNotice } from '../follow-ups/refund-notices.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { isOwed, type Plan } from '../state.js';
import { givingBack, paymentsOf } from './amounts.js';
import { isSettling, refundShare } from './refund.js';
import { OFFLINE_REFUNDS_MAX, offlineRefundIdOf, type Withdrawal } from './state.js';
import { withdrawalView } from './view.js';

/** If the process that recorded a withdrawal dies, the timer takes over after this long. */
const TAKE_OVER_MS = MINUTE;
/** A refund may wait five seconds for the worker that sends it. */
const REFUND_TIME_MS = 8 * SECOND;

/** Slower as the wait grows. */
export const lookAgainAt = (since: number, now: number): number =>
  now + Math.round(Math.min(Math.max((now - since) / 4, 10 * SECOND), HOUR));

/** A plan that was paid in full is canceled too, so that nothing can reopen it. */
const cancel: Edit = ({ stage }) => ({
  type: 'cancel',
  steps: stage === 'canceled' ? [] : [{ do: 'stage', stage: 'canceled' }],
});

type Running = Withdrawal & { dueAt: number };

/** Changes the plan only while this very withdrawal runs. */
function amended(
  ctx: Context,
  merchant: Merchant,
  record: Stored<Plan>,
  rule: (plan: Plan, withdrawal: Running, now: number) => Plan,
): Promise<Stored<Plan>> {
  return update(ctx, planKind, record, (plan, now) => {
    const { withdrawal } = plan;
    if (withdrawal?.dueAt === undefined || withdrawal.id !== record.state.withdrawal?.id) return undefined;
    const next = rule(plan, { ...withdrawal, dueAt: withdrawal.dueAt }, now);
    const events = next.withdrawal?.dueAt === undefined ? (['plan.withdrawn'] as const) : [];
    return revised(plan, next, { merchant, now, events: [...events] });
  });
}

async function withPlanCanceled(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<Stored<Plan>> {
  if (record.state.stage === 'canceled' || record.state.change?.type === 'cancel') return record;
  await changePlan(ctx, merchant, record, cancel).catch((error: unknown) => {
    // An offline payment that is on its way comes first.
    if (!(error instanceof Problem)) throw error;
  });
  return load(ctx, planKind, record.state);
}

async function withSharesFixed(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<Stored<Plan>> {
  const known = record.state;
  if (known.withdrawal?.shares || known.stage !== 'canceled' || known.instalments.some(isOwed)) return record;
  const payments = await paymentsOf(ctx, known);
  if (payments.some(isSettling)) return record;
  return amended(ctx, merchant, record, (plan, withdrawal, now) => {
    if (withdrawal.shares || !isSame(plan.instalments, known.instalments)) return plan;
    const { shares, refundOffline: amount } = givingBack(plan, payments, withdrawal.keep);
    const next = { ...plan, withdrawal: { ...withdrawal, shares, refundOffline: amount } };
    if (amount === 0) return next;
    const { offlineRefunds = [], program } = plan;
    const given = { amount, on: dateIn(merchant.timeZone, now), program };
    const told = [{ id: offlineRefundIdOf(plan.id, offlineRefunds.length), amount }];
    return withRefundNotice({ ...next, offlineRefunds: [...offlineRefunds, given] }, told, merchant, now);
  });
}

async function withSharesRefunded(ctx: Context, merchant: Merchant, known: Stored<Plan>): Promise<Stored<Plan>> {
  let record = known;
  const { id = '', reason, shares = [] } = known.state.withdrawal ?? {};
  for (const [i, share] of shares.entries()) {
    if (share.end || ctx.deadline - ctx.now() < REFUND_TIME_MS) continue;
    const next = await refundShare(ctx, merchant, share, { id, reason });
    if (isSame(next, share)) continue;
    record = await amended(ctx, merchant, record, (plan, withdrawal) =>
      isSame(withdrawal.shares?.[i], share)
        ? { ...plan, withdrawal: { ...withdrawal, shares: withdrawal.shares?.with(i, next) } }
        : plan,
    );
  }
  return record;
}

async function end(ctx: Context, merchant: Merchant, record: Stored<Plan>, interrupted?: true): Promise<Stored<Plan>> {
  const { merchantId, id: objectId, currency, withdrawal } = record.state;
  const amount = withdrawal && withdrawalView(withdrawal).notRefunded;
  if (withdrawal && (amount || interrupted)) {
    const causes = new Set(withdrawal.shares?.flatMap(({ end }) => end?.problem ?? []));
    const summary = interrupted
      ? 'The backup caught this withdrawal halfway, so Dues stopped it. Check its refunds at the gateway, then withdraw again.'
      : `A withdrawal could not give back ${formatMoney(amount ?? 0, currency)}: ${[...causes].join(', ')}. Withdraw again, or refund that another way.`;
    const item = { merchantId, objectId, summary, amount, currency };
    await openReview(ctx, { ...item, type: 'withdrawal_incomplete', subject: `${objectId} ${withdrawal.id}` });
  }
  return amended(ctx, merchant, record, (plan, running) => ({
    ...plan,
    withdrawal: { ...running, interrupted, dueAt: undefined },
  }));
}

/** Goes as far as it can now. It may run twice, or beside itself. */
export async function advanceWithdrawal(
  outer: Context,
  merchant: Merchant,
  known: Stored<Plan>,
): Promise<Stored<Plan>> {
  const { withdrawal } = known.state;
  if (withdrawal?.dueAt === undefined) return known;
  const ctx = branch(outer, withdrawal.by);
  if (await isFromBackup(ctx, withdrawal.at)) return end(ctx, merchant, known, true);
  let record = known;
  for (const step of [withPlanCanceled, withSharesFixed, withSharesRefunded]) {
    record = await step(ctx, merchant, record);
    const { id, dueAt } = record.state.withdrawal ?? {};
    if (id !== withdrawal.id || dueAt === undefined) return record;
  }
  if (record.state.withdrawal?.shares?.every(({ end }) => end)) return end(ctx, merchant, record);
  return amended(ctx, merchant, record, (plan, running, now) => ({
    ...plan,
    withdrawal: { ...running, dueAt: lookAgainAt(running.at, now) },
  }));
}

/** Records a withdrawal, and carries it out while the caller waits. */
export async function withdraw(
  ctx: Context,
  merchant: Merchant,
  planId: string,
  { keep, reason }: { keep: number; reason?: string },
  request?: RequestMark,
): Promise<Plan> {
  await refuseOnHold(ctx);
  const id = request?.key.slice(0, 12) ?? ctx.randomBytes(6).toString('hex');
  const rule = (plan: Plan, now: number): ReturnType<typeof revised> | Problem => {
    // The key is spent, so that a late repeat starts nothing.
    if (plan.withdrawal?.dueAt !== undefined && plan.withdrawal.keep === keep) return request && { state: plan };
    if (plan.withdrawal?.dueAt !== undefined)
      return wrongState(
        'A withdrawal that keeps another amount is under way. Wait for it to end.',
        'change_in_progress',
      );
    if ((plan.offlineRefunds?.length ?? 0) >= OFFLINE_REFUNDS_MAX)
      return invalid('', `A plan gives offline money back at most ${OFFLINE_REFUNDS_MAX} times`, 'too_many_attempts');
    const kept = isErased(plan) ? undefined : (reason ?? plan.withdrawal?.reason);
    const withdrawal = { id, at: now, by: ctx.actor, keep, reason: kept, dueAt: now + TAKE_OVER_MS };
    return revised(plan, { ...plan, withdrawal }, { merchant, now, events: ['plan.withdrawing'] });
  };
  const record = await update(ctx, planKind, { merchantId: merchant.id, id: planId }, rule, { request });
  try {
    return (await advanceWithdrawal(ctx, merchant, record)).state;
  } catch (error) {
    // It is on record and its timer will finish it, so "nothing was sent" would be untrue.
    if (error instanceof Problem && error.status === 503) return record.state;
    throw error;
  }
}
