import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { OfflineList } from '../books/offline.js';
import { cardName, moment, money, NONE } from '../format.js';
import { useList } from '../loading.js';
import { objectHref, type Place } from '../navigation.js';
import type { Payment } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Download } from '../ui/download.js';
import { FilterBar, type Filters, filtersOf } from '../ui/filters.js';
import { PageHeading, Panel, StatusTabs } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { byId, type Column, PagedTable, Payer } from '../ui/table.js';
import { t } from '../words.js';

const FILTERS = ['succeeded', 'declined', 'failed', 'unknown', 'authorized', 'paid_offline'];

export function PaymentBadge({
  payment: { status, amount, refundedAmount, disputedAmount },
}: {
  payment: Payment;
}): JSX.Element {
  if (disputedAmount > 0) return <Badge status="charged_back" />;
  const refunded = refundedAmount < amount ? 'partly_refunded' : 'refunded';
  return <Badge status={refundedAmount > 0 ? refunded : status} />;
}

export const paymentColumns = (): Column<Payment>[] => [
  { title: t('Payer', 'Payeur'), cell: ({ customer, id }) => <Payer customer={customer} to={objectHref(id)} /> },
  { title: t('For', 'Objet'), kind: 'minor', cell: ({ description, orderId }) => description || orderId || NONE },
  { title: t('Card', 'Carte'), kind: 'minor', cell: ({ card }) => <span class="whole">{cardName(card)}</span> },
  { title: t('Date', 'Date'), kind: 'whole', cell: ({ createdAt }) => moment(createdAt) },
  { title: t('Status', 'État'), cell: (payment) => <PaymentBadge payment={payment} /> },
  { title: t('Amount', 'Montant'), kind: 'amount', cell: ({ amount, currency }) => money(amount, currency) },
];

export function NoPayments(): JSX.Element {
  return (
    <Empty icon="card" title={t('No payments here', 'Aucun paiement ici')}>
      {t('A payment shows as soon as a card is tried.', 'Un paiement paraît dès qu’une carte est essayée.')}
    </Empty>
  );
}

function CardList(query: Filters & { status: string | undefined }): JSX.Element {
  const list = useList<Payment>(withQuery('~/payments', { ...query }));
  return <PagedTable list={list} rowKey={byId} columns={paymentColumns()} empty={<NoPayments />} />;
}

export function PaymentsPage({ query }: Place): JSX.Element {
  const status = query.get('status') ?? undefined;
  const filters = filtersOf(query);
  return (
    <>
      <PageHeading title={t('Payments', 'Paiements')}>
        <Download name="payments" path={withQuery('~/exports/payments.csv', filters)} />
      </PageHeading>
      <StatusTabs path="/payments" current={status} statuses={FILTERS} kept={filters} />
      {status !== 'paid_offline' && <FilterBar path="/payments" status={status} filters={filters} />}
      <Panel>{status === 'paid_offline' ? <OfflineList /> : <CardList status={status} {...filters} />}</Panel>
    </>
  );
}
