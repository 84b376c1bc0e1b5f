// No gateway holds an `orderId`, so an order that a lost charge paid can be paid again. Its card and amount give it away.
import { formatMoney } from '#lib/base/core/money.js';
import { DAY } from '#lib/base/core/time.js';
import { latestRestore } from '#lib/base/records/restore.js';
import { type Likeness, lostChargeLike } from '#lib/payments/lost.js';
import type { Payment } from '#lib/payments/state.js';
import { flag } from '../reconciliation/flag.js';
import type { Counts } from '../reconciliation/record.js';
import type { Run } from '../reconciliation/step.js';

const WATCHED_MS = 60 * DAY;

/** For a line of a gateway's books that a payment accounts for. */
export async function flagLookAlike(run: Run, payment: Payment, line: Likeness): Promise<Partial<Counts>> {
  const { id, merchantId, planId, currency, createdAt, attempts } = payment;
  const restore = await latestRestore(run.ctx);
  // A plan's instalments are alike by design, and a plan finds its own lost charges.
  if (restore === undefined || planId !== undefined) return {};
  if (createdAt < restore.noticedAt || createdAt > restore.noticedAt + WATCHED_MS) return {};
  const lost = await lostChargeLike(run.ctx, merchantId, line, id);
  if (lost === undefined) return {};
  const { reference, amount } = attempts[0];
  const card = line.last4 === undefined ? '' : ' on a card with the same last digits';
  return flag(run, {
    type: 'possible_double_charge',
    objectId: id,
    reference,
    amount,
    currency,
    summary: `This payment of ${formatMoney(amount, currency)} is like one${card} whose record was lost in the restore. The gateway has that one as ${lost}. If both paid for the same thing, refund this one.`,
    difference: { field: 'count', ours: 1, theirs: 2 },
  });
}
