import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { MINUTE } from '#lib/base/core/time.js';
import { isErased } from '../charging-rule.js';
import { INSTALMENTS_MAX, type Plan } from '../state.js';
import { nextDaytime } from './daytime.js';
import { withNotice } from './queue.js';

/** Each refund puts the receipt off this long, so that those of a withdrawal make one mail. */
const GATHER_MS = 5 * MINUTE;
const REFUNDS_LISTED_MAX = 2 * INSTALMENTS_MAX;

export function withRefundNotice(
  plan: Plan,
  made: { id: string; amount: number }[],
  merchant: MerchantState,
  now: number,
): Plan {
  if (!merchant.followUp.receipts || made.length === 0 || isErased(plan)) return plan;
  const waiting = plan.followUp.notices?.find(({ type }) => type === 'refunded')?.refunds ?? [];
  const refunds = [...new Map([...waiting, ...made].map((one) => [one.id, one])).values()].slice(-REFUNDS_LISTED_MAX);
  return withNotice(plan, { type: 'refunded', numbers: [], refunds, at: nextDaytime(merchant, now + GATHER_MS) });
}
