import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { OfflineOfPlans } from '../books/offline.js';
import { cardName, expiryOf, money, nameOf } from '../format.js';
import { useGet, useList } from '../loading.js';
import type { Place } from '../navigation.js';
import { NoPayments, paymentColumns } from '../payments/payments.js';
import { NewPlan } from '../plans/new-plan.js';
import { FamilyLink } from '../plans/payer-actions.js';
import { planColumns } from '../plans/plans.js';
import { can } from '../store.js';
import type { Family, Mail, Payment, PaymentMethod, Plan } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Figure, PageHeading, Panel } from '../ui/layout.js';
import { Await, Empty } from '../ui/states.js';
import { byId, type Column, PagedTable } from '../ui/table.js';
import { t } from '../words.js';
import { mailColumns } from './mail.js';

const cardColumns = (): Column<PaymentMethod>[] => [
  { title: t('Card', 'Carte'), cell: ({ card }) => cardName(card) },
  { title: t('Expires', 'Expiration'), cell: ({ card }) => expiryOf(card) },
  { title: t('Status', 'État'), cell: ({ status }) => <Badge status={status} /> },
];

function Balances({ balances }: Family): JSX.Element | null {
  if (balances.length === 0) return null;
  return (
    <dl class="figures">
      {balances.flatMap(({ currency, balance, owedNow }) => [
        <Figure label={t('Balance', 'Solde')} value={money(balance, currency)} />,
        <Figure label={t('Past due', 'En retard')} value={money(owedNow, currency)} tone={owedNow > 0 ? 'bad' : ''} />,
      ])}
    </dl>
  );
}

export function FamilyPage({ query }: Place): JSX.Element {
  const email = query.get('email') ?? '';
  const pathOf = (name: string): string => withQuery(`~/${name}`, { email });
  const family = useGet<Family>(pathOf('family'));
  const [plans, payments] = [useList<Plan>(pathOf('plans')), useList<Payment>(pathOf('payments'))];
  const [cards, mail] = [useList<PaymentMethod>(pathOf('payment-methods')), useList<Mail>(pathOf('mail'))];
  return (
    <>
      <PageHeading
        title={nameOf(family.value?.customer ?? { email })}
        subtitle={`${t('Family', 'Famille')} · ${email}`}
      >
        {can('write') && (
          <>
            <FamilyLink email={email} />
            <NewPlan isRequest email={email} />
          </>
        )}
      </PageHeading>
      <Await loaded={family}>{(known) => <Balances {...known} />}</Await>
      <Panel title={t('Plans', 'Plans')}>
        <PagedTable
          list={plans}
          rowKey={byId}
          columns={planColumns()}
          empty={<Empty icon="calendar" title={t('No plans here', 'Aucun plan ici')} />}
        />
      </Panel>
      <Panel title={t('Payments', 'Paiements')}>
        <PagedTable list={payments} rowKey={byId} columns={paymentColumns()} empty={<NoPayments />} />
      </Panel>
      <OfflineOfPlans plans={plans.value?.data ?? []} />
      <Panel title={t('Saved cards', 'Cartes enregistrées')}>
        <PagedTable
          list={cards}
          rowKey={byId}
          columns={cardColumns()}
          empty={<Empty icon="card" title={t('No saved card', 'Aucune carte enregistrée')} />}
        />
      </Panel>
      <Panel title={t('Mail', 'Courriels')}>
        <PagedTable
          list={mail}
          rowKey={byId}
          columns={mailColumns()}
          empty={<Empty icon="mail" title={t('No mail has been sent', 'Aucun courriel envoyé')} />}
        />
      </Panel>
    </>
  );
}
