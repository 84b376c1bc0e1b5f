// The rows of the payments export: card payments and offline ones, in one order of dates.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import { dayOrder } from '#lib/base/records/day-order.js';
import { listEntries, type Page, readMany } from '#lib/base/records/list.js';
import { paymentKind } from '#lib/payments/record.js';
import { paymentView } from '#lib/payments/view.js';
import { type ListedOffline, offlinePaymentsOf } from '../journal/offline-list.js';
import { requireJournal } from '../journal/opening.js';
import { pageOfShelf } from '../journal/shelves.js';

type CardPayment = ReturnType<typeof paymentView>;

export type PaymentLine = Pick<
  CardPayment,
  'id' | 'customer' | 'description' | 'amount' | 'currency' | 'planId' | 'program' | 'participant'
> & {
  date: CalendarDate;
  status: CardPayment['status'] | 'paid_offline' | 'reversed';
  byCard?: CardPayment;
  offline?: ListedOffline;
};

interface Filters {
  from?: CalendarDate;
  to?: CalendarDate;
  program?: string;
}

/** The place of the last row from each of the two lists. */
const CURSOR = /^(\d{14}pay_[0-9a-f]+)?_([\d.-]+)?$/;

export async function paymentLines(
  ctx: Context,
  merchant: Merchant,
  { from, to, program }: Filters,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<Page<PaymentLine>> {
  const { id: merchantId, timeZone } = merchant;
  const [isCursor, lastCard, lastOffline] = CURSOR.exec(cursor ?? '_') ?? [];
  if (!isCursor) throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  if (cursor === undefined) await requireJournal(ctx, merchant);
  const range = {
    from: [from && dayOrder(timeZone, from), lastCard && `${lastCard}!`].filter(Boolean).sort().at(-1),
    to: to && to < '9999' ? dayOrder(timeZone, addDays(to, 1)) : undefined,
  };
  const [cards, offline] = await Promise.all([
    listEntries(ctx, paymentKind, { merchantId, program, ...range, limit, oldestFirst: true }),
    pageOfShelf(ctx, { merchantId, shelf: 'offline', from, to, limit, cursor: lastOffline }),
  ]);
  const dateOf = (order: string): CalendarDate => dateIn(timeZone, Number.parseInt(order, 10));
  const all = [
    ...cards.data.map((card) => ({ date: dateOf(card.order), card, shelved: undefined })),
    ...offline.data.map((shelved) => ({ date: shelved.place.slice(0, 10), card: undefined, shelved })),
  ].sort((a, b) => Date.parse(a.date) - Date.parse(b.date));
  const taken = all.slice(0, limit);
  const [ofCards, ofShelf] = [taken.flatMap(({ card }) => card ?? []), taken.flatMap(({ shelved }) => shelved ?? [])];
  const [payments, others] = await Promise.all([
    readMany(ctx, paymentKind, merchantId, [...new Set(ofCards.map(({ id }) => id))]),
    offlinePaymentsOf(
      ctx,
      merchantId,
      ofShelf.map(({ entry }) => entry),
    ),
  ]);
  const orders = new Set(ofCards.map(({ order }) => order));
  const lines = [
    ...payments
      .filter((payment) => orders.has(paymentKind.listOrder?.(payment) ?? ''))
      .map((payment): PaymentLine => {
        const byCard = paymentView(payment);
        return { ...byCard, date: dateIn(timeZone, payment.createdAt), byCard };
      }),
    ...others.map(
      (one): PaymentLine => ({
        ...one,
        date: one.paidOn,
        status: one.reversedOn ? 'reversed' : 'paid_offline',
        offline: one,
      }),
    ),
  ];
  const hasMore = all.length > limit || cards.nextCursor !== null || offline.nextCursor !== null;
  return {
    data: lines
      .filter((line) => (program ?? line.program) === line.program)
      .sort((a, b) => Date.parse(a.date) - Date.parse(b.date)),
    nextCursor: hasMore
      ? `${ofCards.at(-1)?.order ?? lastCard ?? ''}_${ofShelf.at(-1)?.place ?? lastOffline ?? ''}`
      : null,
  };
}
