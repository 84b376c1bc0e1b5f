// Which objects a bulk action is about, a page at a time, and why it would leave one alone.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { timeOrder } from '#lib/base/records/kind.js';
import { list } from '#lib/base/records/list.js';
import { paymentKind } from '#lib/payments/record.js';
import { isOpen, type Payment, refundableOf } from '#lib/payments/state.js';
import { asOf } from '../overdue.js';
import { listOverdue } from '../overdue-list.js';
import { planKind } from '../record.js';
import { owedNowOf, type Plan } from '../state.js';
import type { Order } from './record.js';

const PAGE_SIZE = 100;

export interface Place {
  phase: 'plans' | 'payments' | 'acting';
  cursor?: string;
}

type Selection = Order & { planIds?: string[]; createdAt: number };

/** What is made after the action was asked for is no part of it. */
export async function nextTargets(
  ctx: Context,
  merchantId: string,
  { action, program, planIds, createdAt }: Selection,
  { phase, cursor }: Place,
): Promise<{ ids: string[]; place: Place }> {
  if (planIds) {
    const end = Number(cursor ?? 0) + PAGE_SIZE;
    const place: Place = end < planIds.length ? { phase, cursor: String(end) } : { phase: 'acting' };
    return { ids: planIds.slice(end - PAGE_SIZE, end), place };
  }
  const paging = { limit: PAGE_SIZE, cursor, oldestFirst: true };
  const listing = { merchantId, program, to: timeOrder(createdAt + 1), ...paging };
  if (phase === 'payments') {
    const { data, nextCursor } = await list(ctx, paymentKind, listing);
    const isHeld = (payment: Payment): boolean => refundableOf(payment) > 0 || payment.attempts.some(isOpen);
    const ids = data.filter((payment) => payment.planId === undefined && isHeld(payment)).map(({ id }) => id);
    return { ids, place: nextCursor === null ? { phase: 'acting' } : { phase, cursor: nextCursor } };
  }
  const { data, nextCursor } = await (program === undefined
    ? listOverdue(ctx, merchantId, paging)
    : list(ctx, planKind, listing));
  const next = action === 'withdraw' ? 'payments' : 'acting';
  return {
    ids: data.map(({ id }) => id),
    place: nextCursor === null ? { phase: next } : { phase, cursor: nextCursor },
  };
}

export function whySkipped(
  { action, overdue, from = '' }: Order,
  plan: Plan,
  merchant: Merchant,
  now: number,
): string | undefined {
  // A plan that has ended may still hold money.
  if (action === 'withdraw') return undefined;
  if (plan.endedAt !== undefined) return 'plan_ended';
  if (action === 'postpone')
    return plan.instalments.some(({ status, dueOn }) => status === 'scheduled' && dueOn >= from)
      ? undefined
      : 'nothing_to_move';
  if (plan.stage === 'paused') return 'plan_paused';
  return overdue && owedNowOf(asOf(plan, merchant, now)).length === 0 ? 'nothing_overdue' : undefined;
}
