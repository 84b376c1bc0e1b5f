// The entries that a payment or a plan calls for. Pure, and a later state of a record only ever calls for more.

import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { breakdown } from '#lib/gateways/fees.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { disputeIdOf } from '#lib/payments/disputes/state.js';
import {
  type Attempt,
  approvedAttempt,
  isRecovered,
  type Payment,
  refundIdOf,
  refundsOf,
} from '#lib/payments/state.js';
import { offlineIdOf } from '#lib/plans/offline/state.js';
import type { Plan } from '#lib/plans/state.js';
import { offlineRefundIdOf } from '#lib/plans/withdrawals/state.js';
import { type Entry, type EntryType, entryIdOf, linesOf } from './entry.js';

/** Where an amount goes. Fees that the payer pays on top are never the club's money. */
function sharesOf({ amount, fees, reporting }: Attempt): Record<'clearing' | 'platform_fees' | 'splits', number> {
  const { merchantGets, splitToOthers } = breakdown(amount, fees, reporting);
  return { clearing: merchantGets, splits: splitToOthers, platform_fees: amount - merchantGets - splitToOthers };
}

export function entriesOfPayment(payment: Payment, timeZone: string): Entry[] {
  const { id, provider, account, currency, program } = payment;
  const entry = (type: EntryType, at: number, lines: Entry['lines'], itemId?: string, daysBack = 0): Entry => ({
    id: entryIdOf(type, itemId ?? id),
    date: dateIn(timeZone, at),
    type,
    objectId: id,
    itemId,
    provider,
    currency,
    program,
    lines,
    settles:
      provider === 'sportspay'
        ? { terminal: account, on: addDays(dateIn(GATEWAY_TIME_ZONE, at), -daysBack) }
        : undefined,
  });
  /** What was done in the gateway's portal is found the morning after. */
  const ofAttempt = (type: EntryType, attempt: Attempt, lines: Entry['lines'], itemId?: string): Entry =>
    entry(type, attempt.createdAt, lines, itemId, Number(attempt.kind !== 'sale' && attempt.sentAt === undefined));

  const entries: Entry[] = [];
  const [charge, voiding] = [approvedAttempt(payment, 'sale', 'capture'), approvedAttempt(payment, 'void')];
  if (charge) {
    const amounts = { ...sharesOf(charge), income: -charge.amount };
    const recovered = isRecovered(payment.attempts[0]) || undefined;
    const charged = { ...ofAttempt('payment', charge, linesOf(amounts)), recovered };
    entries.push(charged);
    // A void takes its charge out of that charge's own batch.
    if (voiding)
      entries.push({ ...ofAttempt('void', voiding, linesOf(amounts, -1)), recovered, settles: charged.settles });
  }
  for (const refund of refundsOf(payment).filter(({ status }) => status === 'approved')) {
    const lines = linesOf({ ...sharesOf(refund), refunds: -refund.amount }, -1);
    entries.push(ofAttempt('refund', refund, lines, refundIdOf(payment, refund)));
  }
  for (const [index, { amount, createdAt, outcome, resolvedAt = createdAt }] of (payment.disputes ?? []).entries()) {
    const amounts = { disputes: amount, clearing: -amount };
    entries.push(entry('chargeback', createdAt, linesOf(amounts), disputeIdOf(id, index)));
    if (outcome === 'won')
      entries.push(entry('chargeback_won', resolvedAt, linesOf(amounts, -1), disputeIdOf(id, index)));
  }
  return entries;
}

/** Offline money that a withdrawal gives back leaves the account that it came into. */
function offlineRefundEntries({ id, currency, offlineRefunds = [] }: Plan): Entry[] {
  return offlineRefunds.map(({ amount, on: date, program }, index) => {
    const itemId = offlineRefundIdOf(id, index);
    const lines = linesOf({ refunds: amount, undeposited: -amount });
    return { id: entryIdOf('refund', itemId), date, type: 'refund', objectId: id, itemId, currency, program, lines };
  });
}

export const entriesOfPlan = (plan: Plan): Entry[] => [...offlinePaymentEntries(plan), ...offlineRefundEntries(plan)];

function offlinePaymentEntries({ id, currency, offlinePayments = [] }: Plan): Entry[] {
  return offlinePayments.flatMap(({ number, amount, paidOn, program, reversal }) => {
    const itemId = offlineIdOf(id, number);
    const entry = (type: EntryType, date: string, sign: number): Entry => ({
      id: entryIdOf(type, itemId),
      date,
      type,
      objectId: id,
      itemId,
      currency,
      program,
      lines: linesOf({ undeposited: amount, income: -amount }, sign),
    });
    return [entry('offline_payment', paidOn, 1), ...(reversal ? [entry('reversal', reversal.on, -1)] : [])];
  });
}
