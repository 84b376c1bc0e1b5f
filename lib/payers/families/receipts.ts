// Each movement of a family's money as a receipt, and a year of them as a statement.
import { dateIn } from '#lib/base/core/calendar.js';
import { groupBy } from '#lib/base/core/chunks.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { receiptNumberOf } from '#lib/base/core/receipt-number.js';
import { breakdown } from '#lib/gateways/fees.js';
import { disputedOf } from '#lib/payments/disputes/state.js';
import { chargeOf, type Payment, refundIdOf, refundsOf, statusOf } from '#lib/payments/state.js';
import { type OfflinePayment, offlineIdOf } from '#lib/plans/offline/state.js';
import type { Plan } from '#lib/plans/state.js';
import { offlineRefundIdOf } from '#lib/plans/withdrawals/state.js';
import type { Family } from './family.js';

export interface Receipt {
  number: string;
  date: string;
  /** Money that went back counts in the year in which it had been paid. */
  year: string;
  /** Below zero for a refund. */
  amount: number;
  /** What the payer paid on top. */
  fees?: number;
  /** What their bank has taken back of it. */
  disputed?: number;
  /** The day on which the club took offline money off again, as for a bounced cheque. */
  reversedOn?: string;
  currency: string;
  method: 'card' | OfflinePayment['method'];
  last4?: string | null;
  participant?: { name: string };
  program?: string;
  description?: string;
}

export function receiptsOfPayment(payment: Payment, timeZone: string, plan?: Plan): Receipt[] {
  if (statusOf(payment) !== 'succeeded') return [];
  const { amount, fees, createdAt } = chargeOf(payment);
  const date = dateIn(timeZone, createdAt);
  // The plan's labels may have been corrected since.
  const { participant, program, description, currency } = plan ?? payment;
  const last4 = payment.storedCard?.card.last4;
  const shared = {
    participant,
    program,
    description,
    currency,
    last4,
    year: date.slice(0, 4),
    method: 'card',
  } as const;
  const onTop = breakdown(amount, fees).payerPays - amount;
  const refunds = refundsOf(payment)
    .filter(({ status }) => status === 'approved')
    .map((refund) => ({
      ...shared,
      number: receiptNumberOf(refundIdOf(payment, refund)),
      date: dateIn(timeZone, refund.createdAt),
      amount: -refund.amount,
    }));
  return [
    { ...shared, number: receiptNumberOf(payment.id), date, amount, fees: onTop, disputed: disputedOf(payment) },
    ...refunds,
  ];
}

function offlineReceiptsOf(plan: Plan): Receipt[] {
  const { id, participant, program, description, currency, offlinePayments = [], offlineRefunds = [] } = plan;
  const shared = { participant, program, description, currency };
  const received = offlinePayments.map(({ number, amount, paidOn: date, method, reversal }) => ({
    ...shared,
    number: receiptNumberOf(offlineIdOf(id, number)),
    date,
    year: date.slice(0, 4),
    amount,
    method,
    reversedOn: reversal?.on,
  }));
  const returned = offlineRefunds.map(({ amount, on: date }, i) => ({
    ...shared,
    number: receiptNumberOf(offlineRefundIdOf(id, i)),
    date,
    year: received.findLast(({ reversedOn }) => reversedOn === undefined)?.year ?? date.slice(0, 4),
    amount: -amount,
    method: 'other' as const,
  }));
  return [...received, ...returned];
}

/** Newest first. */
export function receiptsOf({ plans, payments }: Family, timeZone: string): Receipt[] {
  const byId = new Map(plans.map((plan) => [plan.id, plan]));
  const byCard = payments.flatMap((payment) =>
    receiptsOfPayment(payment, timeZone, byId.get(payment.planId ?? '')).reverse(),
  );
  return [...plans.flatMap(offlineReceiptsOf), ...byCard].sort((a, b) => Date.parse(b.date) - Date.parse(a.date));
}

export interface StatementLine extends Pick<Receipt, 'participant' | 'program' | 'description' | 'currency'> {
  receipts: Receipt[];
  /** Paid, less what has gone back. */
  amount: number;
}

/** One line for each player and program. */
export function statementOf(receipts: Receipt[], year: string): StatementLine[] {
  const groups = groupBy(receipts.filter((one) => one.year === year).reverse(), (one) =>
    JSON.stringify([one.participant?.name, one.program ?? one.description, one.currency]),
  );
  return [...groups.keys()].sort().flatMap((key) => {
    const own = groups.get(key) ?? [];
    const amount = sumAmounts(own.map((one) => ({ amount: one.reversedOn ? 0 : one.amount - (one.disputed ?? 0) })));
    return own.slice(0, 1).map(({ participant, program, description, currency }) => ({
      participant,
      program,
      description,
      currency,
      receipts: own,
      amount,
    }));
  });
}
