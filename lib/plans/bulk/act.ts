// What a bulk action does to one object. Each step is marked with the action's id, so repeating it does nothing twice.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { Problem } from '#lib/base/core/problem.js';
import { isReplay, load } from '#lib/base/records/store.js';
import { paymentKind } from '#lib/payments/record.js';
import { refundableOf } from '#lib/payments/state.js';
import { changePlan } from '../changes.js';
import { postpone } from '../edits.js';
import { remind } from '../follow-ups/remind.js';
import { planKind } from '../record.js';
import { isSettling, refundShare } from '../withdrawals/refund.js';
import { withdraw } from '../withdrawals/steps.js';
import { withdrawalView } from '../withdrawals/view.js';
import type { Entry } from './entries.js';
import type { BulkAction } from './record.js';
import { whySkipped } from './targets.js';

/** Reminders wait until the last has had time to be made, so that siblings' leave as one mail. */
const REMINDER_TIME_MS = 200;

async function actOnPlan(ctx: Context, merchant: Merchant, bulk: BulkAction, entry: Entry): Promise<Entry> {
  const { objectId: id } = entry;
  const record = await load(ctx, planKind, { merchantId: merchant.id, id });
  const request = { key: digest('bulk', bulk.id).slice(0, 24), fingerprint: 'bulk' };
  const code = isReplay(record, request) ? undefined : whySkipped(bulk, record.state, merchant, ctx.now());
  if (code !== undefined) return { ...entry, outcome: 'skipped', code };
  switch (bulk.action) {
    case 'remind':
      await remind(ctx, merchant, record, request, bulk.createdAt + bulk.total * REMINDER_TIME_MS);
      return { ...entry, outcome: 'done' };
    case 'postpone': {
      const { isPending, failure } = await changePlan(
        ctx,
        merchant,
        record,
        postpone(bulk.days ?? 0, bulk.from),
        request,
      );
      if (failure) return { ...entry, outcome: 'failed', code: failure.code };
      return isPending ? entry : { ...entry, outcome: 'done' };
    }
    case 'withdraw': {
      // Once begun, it is the plan's own timer that sees it through.
      const asked = { keep: bulk.keep ?? 0, reason: bulk.work?.reason };
      const { withdrawal } = isReplay(record, request)
        ? record.state
        : await withdraw(ctx, merchant, id, asked, request);
      if (withdrawal === undefined || withdrawal.dueAt !== undefined) return entry;
      const { status, refund, notRefunded, refundOffline } = withdrawalView(withdrawal);
      const given = { ...entry, refund: refund - notRefunded, refundOffline };
      return status === 'completed'
        ? { ...given, outcome: 'done' }
        : { ...given, outcome: 'failed', code: 'withdrawal_incomplete' };
    }
  }
}

async function actOnPayment(ctx: Context, merchant: Merchant, bulk: BulkAction, entry: Entry): Promise<Entry> {
  const { objectId: paymentId } = entry;
  const { state: payment } = await load(ctx, paymentKind, { merchantId: merchant.id, id: paymentId });
  if (payment.currency !== merchant.currency) return { ...entry, outcome: 'failed', code: 'other_currency' };
  if (entry.share === undefined && isSettling(payment)) return entry;
  const leave = bulk.keep ?? 0;
  const wanted = entry.share ?? { paymentId, leave, amount: Math.max(0, refundableOf(payment) - leave) };
  const share = await refundShare(ctx, merchant, wanted, { id: bulk.id, reason: bulk.work?.reason });
  if (share.end === undefined) return { ...entry, share };
  const { refunded: refund, problem } = share.end;
  if (problem !== undefined) return { ...entry, outcome: 'failed', code: problem };
  return refund > 0
    ? { ...entry, outcome: 'done', refund }
    : { ...entry, outcome: 'skipped', code: 'nothing_to_refund' };
}

/** Returns the entry with its outcome, or still pending if it has to be looked at again. */
export async function act(ctx: Context, merchant: Merchant, bulk: BulkAction, entry: Entry): Promise<Entry> {
  const isPayment = bulk.program !== undefined && entry.objectId.startsWith('pay_');
  try {
    return await (isPayment ? actOnPayment : actOnPlan)(ctx, merchant, bulk, entry);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (error.status === 503 || error.code === 'change_in_progress') return entry;
    return { ...entry, outcome: error.code === 'reminded_recently' ? 'skipped' : 'failed', code: error.code };
  }
}
