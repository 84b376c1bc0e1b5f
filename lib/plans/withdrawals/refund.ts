// One payment's part of a withdrawal or a bulk action. Safe to repeat, and to run beside itself.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { Problem, wrongState } from '#lib/base/core/problem.js';
import { load } from '#lib/base/records/store.js';
import { amend } from '#lib/payments/amend.js';
import { isUnsettled } from '#lib/payments/next-attempt.js';
import { paymentKind } from '#lib/payments/record.js';
import { refundIntent } from '#lib/payments/rules.js';
import { type Payment, refundableOf } from '#lib/payments/state.js';
import { tellPlanOfRefunds } from '../refunds.js';
import type { Share } from './state.js';

const UNSENT_MAX = 8;
const NOTHING_LEFT = 'nothing_left';
const NOT_YET = 'not_yet';

/** An open refund counts as made, and may yet fail. Nothing is worked out from such a payment. */
export const isSettling = ({ attempts }: Payment): boolean => attempts.some(isUnsettled);

/** Returns the share with its `end`, or without if it has to be looked at again. */
export async function refundShare(
  ctx: Context,
  merchant: Merchant,
  share: Share,
  { id, reason }: { id: string; reason?: string },
): Promise<Share> {
  const { paymentId, leave, unsent = 0 } = share;
  const known = await load(ctx, paymentKind, { merchantId: merchant.id, id: paymentId });
  const intentOf = (payment: Payment): ReturnType<typeof refundIntent> => {
    if (isSettling(payment)) return wrongState('This payment has an open attempt.', NOT_YET);
    const amount = refundableOf(payment) - leave;
    return amount > 0 ? refundIntent(payment, { amount, reason }) : wrongState('It has been given back.', NOTHING_LEFT);
  };
  const request = { key: digest('withdrawal', id, paymentId, String(unsent)).slice(0, 24), fingerprint: 'withdrawal' };
  try {
    const { payment, attempt } = await amend(branch(ctx), merchant, known, intentOf, request);
    if (attempt.status === 'approved') {
      await tellPlanOfRefunds(ctx, payment);
      return { ...share, end: { refunded: attempt.amount } };
    }
    if (isUnsettled(attempt)) return share;
    // Any other failure may have been the gateway's last word, or may yet turn into an approval.
    const problem = attempt.decline?.code ?? attempt.status;
    const mayRepeat = problem === 'gateway_unreachable' && unsent < UNSENT_MAX;
    return mayRepeat ? { ...share, unsent: unsent + 1 } : { ...share, end: { refunded: 0, problem } };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (error.status === 503 || error.code === NOT_YET) return share;
    return { ...share, end: { refunded: 0, problem: error.code === NOTHING_LEFT ? undefined : error.code } };
  }
}
