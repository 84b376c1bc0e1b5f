// A reminder that a person asks for.
import type { MerchantState } from '#lib/accounts/merchants/record.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem, tooMany, wrongState } from '#lib/base/core/problem.js';
import { HOUR } from '#lib/base/core/time.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import type { Ref } from '#lib/base/records/kind.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { asOf } from '../overdue.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { inDueOrder, isOpen, type Plan, statusOf } from '../state.js';
import { nextDaytime } from './daytime.js';
import { withNotice } from './queue.js';
import type { Notice } from './state.js';
import { isStalled } from './timed-notices.js';

const REMINDER_INTERVAL_MS = HOUR;

function reminded(plan: Plan, merchant: MerchantState, now: number, notBefore: number): Plan | Problem {
  const withStatus = (wanted: string): number[] =>
    inDueOrder(plan.instalments.filter(({ status }) => status === wanted)).map(({ number }) => number);
  const [declined, next] = [withStatus('declined'), withStatus('scheduled').slice(0, 1)];
  if (plan.stage !== 'running' || declined.length + next.length === 0)
    return wrongState(`This plan is ${statusOf(plan)}, with nothing to remind its payer of.`);
  const waitMs = (plan.followUp.remindedAt ?? -Infinity) + REMINDER_INTERVAL_MS - now;
  if (waitMs > 0) return tooMany('reminded_recently', 'This payer was reminded less than an hour ago.', waitMs);
  const late = isStalled(plan) ? plan.instalments.flatMap((one) => (one.late && isOpen(one) ? one.number : [])) : [];
  const notice: Pick<Notice, 'type' | 'numbers'> =
    declined.length > 0
      ? { type: 'declined', numbers: declined }
      : late.length > 0
        ? { type: 'overdue', numbers: late }
        : { type: 'reminder', numbers: next };
  return withNotice(
    { ...plan, followUp: { ...plan.followUp, remindedAt: now } },
    { ...notice, at: nextDaytime(merchant, Math.max(now, notBefore)), awaited: true },
  );
}

export async function remind(
  ctx: Context,
  merchant: MerchantState,
  target: Ref | Stored<Plan>,
  request?: RequestMark,
  notBefore = 0,
): Promise<Plan> {
  const rule = (plan: Plan, now: number): ReturnType<typeof revised> | Problem => {
    const next = reminded(asOf(plan, merchant, now), merchant, now, notBefore);
    return next instanceof Problem ? next : revised(plan, next, { merchant, now });
  };
  return (await update(ctx, planKind, target, rule, { request })).state;
}
