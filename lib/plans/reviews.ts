import type { Context } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import { HOUR, SECOND } from '#lib/base/core/time.js';
import { closeReview, openReview } from '#lib/reviews/steps.js';
import { overpayments } from './offline/apply.js';
import { balanceOf, numbered, type Plan, type PlanChange } from './state.js';
import type { Trouble } from './trouble.js';
import { unwantedCharges } from './unwanted.js';

/** By then no request is waiting to be told of a failure. */
const REQUEST_OVER_MS = 30 * SECOND;
const STUCK_MS = HOUR;

const subjectOf = (plan: Plan, change: PlanChange): string => `${plan.id} ${change.id}`;
const payOffSubjectOf = (plan: Plan, changeId: string): string => `${plan.id} ${changeId} pay off`;
const nameOf = ({ type }: PlanChange): string => type.replaceAll('_', ' ');

/** A change that fails, or hangs, after whoever asked for it has stopped watching. */
function changeTroubles(before: Plan, after: Plan, now: number): Trouble[] {
  const { change } = before;
  if (change === undefined || change.type === 'collect') return [];
  const failure = after.failures?.find(({ changeId }) => changeId === change.id);
  if (change.type === 'pay_off') {
    if (!change.announced || failure === undefined || ['declined', 'wrong_state'].includes(failure.code)) return [];
    const amount = balanceOf(after);
    const summary = `Paying this plan off was accepted, but stopped with ${formatMoney(amount, after.currency)} still owed: ${failure.code}. That will be charged on its own dates, unless the plan is paid off again.`;
    return [{ type: 'plan_change_failed', subject: payOffSubjectOf(before, change.id), summary, amount }];
  }
  if (change.type === 'retry') {
    const summary = 'The gateway refuses to retry a declined instalment of this plan. Dues asks again each day.';
    return failure?.code === 'gateway_rejected' ? [{ type: 'retry_refused', subject: before.id, summary }] : [];
  }
  const subject = subjectOf(before, change);
  if (after.change?.id === change.id) {
    const summary = `The gateway has not confirmed a change to this plan (${nameOf(change)}). Dues goes on trying.`;
    return now - change.at < STUCK_MS ? [] : [{ type: 'plan_change_stuck', subject, summary }];
  }
  if (failure === undefined || !(change.announced || now - change.at >= REQUEST_OVER_MS)) return [];
  const [step] = change.steps;
  const { amount, paymentId } = (step && 'number' in step && numbered(after, step.number)) || {};
  const overtaking = unwantedCharges(before, after).find((charge) => charge.paymentId === paymentId);
  const summary =
    change.type === 'offline_payment'
      ? 'An offline payment could not be recorded, and the card may have been charged for the same instalment. Give one of the two back.'
      : `A change to this plan (${nameOf(change)}) was accepted, but then failed: ${failure.code}. ${overtaking?.summary ?? 'Look at the plan and decide again.'}`;
  return [{ type: 'plan_change_failed', subject, summary, amount, paymentId }];
}

/** Comes before the plan's write, so that a crash cannot lose an item. Safe to repeat. */
export async function raiseReviews(ctx: Context, before: Plan, after: Plan, others: Trouble[] = []): Promise<string[]> {
  const { merchantId, id, change, currency } = before;
  const now = ctx.now();
  if (change && after.change?.id !== change.id && now - change.at >= STUCK_MS) {
    const key = { merchantId, type: 'plan_change_stuck', subject: subjectOf(before, change) } as const;
    await closeReview(ctx, key, 'The change has come to an end.');
  }
  if (balanceOf(before) > 0 && balanceOf(after) === 0) {
    for (const { changeId } of before.failures ?? []) {
      const key = { merchantId, type: 'plan_change_failed', subject: payOffSubjectOf(before, changeId) } as const;
      await closeReview(ctx, key, 'Nothing is owed on the plan now.');
    }
  }
  const ids: string[] = [];
  const overpaid = overpayments(before, after);
  const isRecorded = overpaid.some(({ type }) => type === 'plan_change_failed');
  const troubles = [...others, ...overpaid, ...(isRecorded ? [] : changeTroubles(before, after, now))];
  // One item for one charge.
  const unwanted = unwantedCharges(before, after).filter(
    (one) => !troubles.some(({ paymentId }) => paymentId === one.paymentId),
  );
  for (const trouble of [...troubles, ...unwanted])
    ids.push(await openReview(ctx, { ...trouble, merchantId, objectId: id, currency }));
  return ids;
}
