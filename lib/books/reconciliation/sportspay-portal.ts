// Places what was done in SportsPay's portal. A refund names a card and an amount, and no sale.

import { sportspayOf } from '#lib/accounts/merchants/gateways.js';
import { type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { readMany } from '#lib/base/records/list.js';
import { load } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { nameOfKind } from '#lib/gateways/gateway.js';
import type { BooksPage } from '#lib/gateways/sportspay/books.js';
import { digitsOfInvoice, GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { recordsUnder } from '#lib/gateways/sportspay/query.js';
import { attemptOf } from '#lib/payments/outcomes.js';
import { saleOfInvoice } from '#lib/payments/own-invoice.js';
import { paymentKind } from '#lib/payments/record.js';
import { type Attempt, type Payment, refundableOf } from '#lib/payments/state.js';
import { planOfInvoice } from '#lib/plans/sportspay/invoices.js';
import type { Plan } from '#lib/plans/state.js';
import { lastDay } from './days.js';
import { flag } from './flag.js';
import { addCounts, type Counts } from './record.js';
import { book, readPayment } from './repair.js';
import type { Run } from './step.js';

export type Line = BooksPage['lines'][number];

/** `sighted` has the references of the attempts that the line confirms, and `matched` the one that it stands for. */
export type Compared = Partial<Counts> & { sighted?: string[]; matched?: { payment: Payment; attempt: Attempt } };

export function flagUnmatched(
  run: Run,
  { kind, reference, amount, voidsRefund }: Line,
  objectId?: string,
  trouble = "that Dues did not make or cannot place. Find its reference in the gateway's portal.",
): Promise<Compared> {
  const what = voidsRefund ? 'voided refund' : nameOfKind(kind);
  const ofAmount = amount === undefined ? '' : ` of ${formatMoney(amount, run.merchant.currency)}`;
  return flag(run, {
    type: kind === 'refund' || voidsRefund ? 'unmatched_refund' : 'unmatched_charge',
    objectId,
    reference,
    amount,
    summary: `The gateway lists a ${what}${ofAmount} ${trouble}`,
    difference: { field: kind, theirs: amount },
  });
}

export async function bookLine(run: Run, record: Stored<Payment>, line: Line): Promise<Compared> {
  const { kind, reference, amount } = line;
  const flagIt = (): Promise<Compared> => flagUnmatched(run, line, record.state.id);
  if (amount === undefined) return flagIt();
  const { counts, booking } = await book(run, record, { kind, reference, amount }, flagIt);
  return { ...counts, sighted: booking && [booking.reference] };
}

/** In turn, and each on the payment as the one before has left it. */
async function bookAll(run: Run, parts: { payment: Payment; line: Line }[]): Promise<Counts & Compared> {
  const all: Compared[] = [];
  for (const { payment, line } of parts) all.push(await bookLine(run, await load(run.ctx, paymentKind, payment), line));
  return { ...addCounts(...all), sighted: all.flatMap(({ sighted = [] }) => sighted) };
}

/** Several refunds can bear one sale's reference, so all of them are read, and each is named by its amount and a count. */
export async function bookUnderSale(run: Run, { state: payment }: Stored<Payment>, line: Line): Promise<Compared> {
  const { reference, invoice, amount: own } = line;
  if (own === undefined) return flagUnmatched(run, line, payment.id);
  const records = await recordsUnder(sportspayOf(run.ctx, run.merchant), {
    reference,
    invoice,
    since: payment.createdAt,
  });
  const listed =
    typeof records === 'string'
      ? undefined
      : records.flatMap(({ kind, amount }) => (kind === 'refund' && amount) || []);
  const amounts = listed?.includes(own) ? listed : [own];
  const parts = amounts.map((amount, i) => {
    const count = amounts.slice(0, i + 1).filter((other) => other === amount).length;
    return { payment, line: { ...line, amount, reference: `${reference}/${amount}/${count}` } };
  });
  const { repaired, flagged, sighted } = await bookAll(run, parts);
  return { repaired, flagged, sighted, unreachable: Number(amounts !== listed) };
}

/** The likeliest first: charged by that day, to that card, with just that much left or else enough, and the latest. */
function byLikelihood(payments: Payment[], amount: number, date: CalendarDate, last4: string | undefined): Payment[] {
  const signs = (payment: Payment): string =>
    [
      dateIn(GATEWAY_TIME_ZONE, payment.createdAt) <= date,
      last4 === undefined || (payment.storedCard?.card.last4 ?? last4) === last4,
      refundableOf(payment) === amount,
      refundableOf(payment) >= amount,
    ]
      .map(Number)
      .join('');
  return payments.toSorted((a, b) => signs(b).localeCompare(signs(a)) || b.createdAt - a.createdAt);
}

/**
 * All of a plan's instalments share one invoice tag. Whichever of them the refund is booked on, the plan as a whole
 * cannot then be refunded past what it took.
 */
async function bookOnPlan(run: Run, plan: Plan, line: Line, amount: number): Promise<Compared> {
  const { reference, date = lastDay(run.report), last4 } = line;
  const ids = plan.instalments.flatMap(({ paymentId }) => paymentId ?? []);
  const payments = await readMany(run.ctx, paymentKind, plan.merchantId, ids);
  let left = amount - sumAmounts(payments.flatMap((payment) => attemptOf(payment, reference) ?? []));
  const parts: { payment: Payment; line: Line }[] = [];
  for (const payment of byLikelihood(payments, left, date, last4)) {
    const share = attemptOf(payment, reference) ? 0 : Math.min(left, refundableOf(payment));
    if (share > 0) parts.push({ payment, line: { ...line, amount: share } });
    left -= share;
  }
  if (parts.length === 0 && left <= 0) return { sighted: [reference] };

  const trouble =
    left > 0
      ? `for this plan, which is ${formatMoney(left, plan.currency)} more than its payments had left to refund.`
      : `for this plan, but not for which instalment. Dues books it on the likeliest, beginning with ${parts[0]?.payment.id}. Check the portal before refunding another.`;
  // The review item comes first, since once all is booked no later run would open it.
  const { flagged } = await flagUnmatched(run, line, plan.id, trouble);
  const { repaired } = await bookAll(run, parts);
  return { flagged, repaired, sighted: [reference] };
}

/** With a reference of its own, a refund's only tie to its sale is the invoice tag. */
export async function bookByInvoice(run: Run, line: Line): Promise<Compared> {
  const digits = digitsOfInvoice(line.invoice ?? '');
  const id = digits ? `pay_${digits}` : (await saleOfInvoice(run.ctx, run.merchant.id, line.invoice))?.id;
  const sale = await readPayment(run, id);
  if (sale) return bookLine(run, sale, line);
  const plan = await planOfInvoice(run.ctx, run.merchant.id, line);
  return plan && line.amount ? bookOnPlan(run, plan, line, line.amount) : flagUnmatched(run, line);
}
