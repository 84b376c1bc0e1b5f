import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { day, money, NONE } from '../format.js';
import { useGet, useList } from '../loading.js';
import { objectHref } from '../navigation.js';
import { store } from '../store.js';
import type { Deposit, DepositItem } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Facts, Figure, Notice, PageHeading, Panel } from '../ui/layout.js';
import { Await, Empty } from '../ui/states.js';
import { byId, PagedTable, Payer } from '../ui/table.js';
import { t, type Words, wordFor } from '../words.js';
import type { Range } from './range.js';

const ITEM_TYPES: Record<string, Words> = {
  payment: ['Payment', 'Paiement'],
  void: ['Void', 'Annulation'],
  refund: ['Refund', 'Remboursement'],
  chargeback: ['Chargeback', 'Rétrofacturation'],
  chargeback_won: ['Chargeback won', 'Rétrofacturation gagnée'],
};

const daysOf = ({ from, to }: Deposit): string => (from && to ? `${day(from)} – ${day(to)}` : NONE);

const Outcome = ({ deposit }: { deposit: Deposit }): JSX.Element => (
  <Badge status={deposit.unexplained === 0 ? 'explained' : 'flagged'} />
);

export function Deposits({ range }: { range: Range }): JSX.Element | null {
  const list = useList<Deposit>(withQuery('~/deposits', range));
  // A club without SportsPay is waiting for none.
  if (!store.merchant?.sportspay && !list.value?.data.length) return null;
  return (
    <Panel title={t('SportsPay’s deposits', 'Dépôts de SportsPay')}>
      <PagedTable
        list={list}
        rowKey={byId}
        empty={
          <Empty icon="balance" title={t('No deposits in this period', 'Aucun dépôt pendant cette période')}>
            {t(
              'SportsPay deposits a week’s payments on the Tuesday after.',
              'SportsPay dépose les paiements d’une semaine le mardi suivant.',
            )}
          </Empty>
        }
        columns={[
          {
            title: t('Date', 'Date'),
            kind: 'whole',
            cell: ({ id, date }) => (
              <a href={objectHref(id)}>
                <strong>{day(date)}</strong>
              </a>
            ),
          },
          { title: t('Payments of', 'Paiements du'), cell: daysOf },
          { title: t('Status', 'État'), cell: (deposit) => <Outcome deposit={deposit} /> },
          {
            title: t('Unexplained', 'Inexpliqué'),
            kind: 'number',
            cell: ({ unexplained, currency }) => (unexplained === 0 ? NONE : money(unexplained, currency)),
          },
          { title: t('Amount', 'Montant'), kind: 'amount', cell: ({ amount, currency }) => money(amount, currency) },
        ]}
      />
    </Panel>
  );
}

function Items({ deposit: { id, currency } }: { deposit: Deposit }): JSX.Element {
  const list = useList<DepositItem>(`~/deposits/${id}/items`);
  return (
    <Panel title={t('What makes it up', 'Ce qui le compose')}>
      <PagedTable
        list={list}
        rowKey={({ entryId }) => entryId}
        empty={<Empty icon="card" title={t('Dues has no payment for it', 'Dues n’a aucun paiement pour ce dépôt')} />}
        columns={[
          {
            title: t('Payer', 'Payeur'),
            cell: ({ customer, paymentId }) => customer && <Payer customer={customer} to={objectHref(paymentId)} />,
          },
          { title: t('Date', 'Date'), kind: 'whole', cell: ({ date }) => day(date) },
          { title: t('Type', 'Type'), cell: ({ type }) => wordFor(ITEM_TYPES, type) },
          { title: t('Program', 'Programme'), kind: 'minor', cell: ({ program }) => program ?? NONE },
          { title: t('Amount', 'Montant'), kind: 'amount', cell: ({ amount }) => money(amount, currency) },
        ]}
      />
    </Panel>
  );
}

function Body({ deposit }: { deposit: Deposit }): JSX.Element {
  const { currency, unexplained } = deposit;
  const unlessZero = (amount: number): string | false => amount !== 0 && money(amount, currency);
  return (
    <>
      {unexplained !== 0 && (
        <Notice tone="warn">
          {t(
            'Look in SportsPay’s portal for a sale, refund, transfer or chargeback that Dues does not have.',
            'Cherchez dans le portail de SportsPay une vente, un remboursement, un virement ou une rétrofacturation que Dues n’a pas.',
          )}
        </Notice>
      )}
      <dl class="figures">
        <Figure label={t('Deposited', 'Déposé')} value={money(deposit.amount, currency)} />
        <Figure label={t('Expected', 'Attendu')} value={money(deposit.expected, currency)} />
        <Figure
          label={t('Unexplained', 'Inexpliqué')}
          value={money(unexplained, currency)}
          tone={unexplained === 0 ? '' : 'bad'}
        />
      </dl>
      <div class="columns">
        <Items deposit={deposit} />
        <Panel title={t('Details', 'Détails')}>
          <Facts
            facts={[
              [t('Payments', 'Paiements'), money(deposit.payments, currency)],
              [t('Refunds', 'Remboursements'), unlessZero(-deposit.refunds)],
              [t('Chargebacks', 'Rétrofacturations'), unlessZero(-deposit.disputes)],
              [t('Debited separately', 'Débité à part'), unlessZero(deposit.debitedApart)],
              [t('Other deposits', 'Autres dépôts'), unlessZero(-deposit.otherDeposits)],
              [t('Number', 'Numéro'), <code>{deposit.number}</code>],
              [t('Terminal', 'Terminal'), <code>{deposit.terminalId}</code>],
            ]}
          />
        </Panel>
      </div>
    </>
  );
}

export function DepositPage({ id }: { id: string }): JSX.Element {
  const loaded = useGet<Deposit>(`~/deposits/${id}`);
  const { value: known } = loaded;
  return (
    <>
      <PageHeading
        back={{ path: '/books', label: t('Books', 'Comptabilité') }}
        title={known ? t(`Deposit of ${day(known.date)}`, `Dépôt du ${day(known.date)}`) : t('Deposit', 'Dépôt')}
        badge={known && <Outcome deposit={known} />}
        subtitle={known && daysOf(known)}
      />
      <Await loaded={loaded}>{(deposit) => <Body deposit={deposit} />}</Await>
    </>
  );
}
