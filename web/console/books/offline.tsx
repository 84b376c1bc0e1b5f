// Offline payments, wherever the console shows or changes them.
import type { JSX } from 'preact';
import { day, money, NONE } from '../format.js';
import { useList } from '../loading.js';
import { objectHref } from '../navigation.js';
import { ChargesToCome } from '../plans/charges-to-come.js';
import { OFFLINE_METHODS } from '../plans/instalment-actions.js';
import { can } from '../store.js';
import type { ListedOfflinePayment, OfflinePayment, Plan } from '../types.js';
import { Action } from '../ui/action.js';
import { Badge } from '../ui/badge.js';
import { AmountField, amountOf, Field, optionsOf, Select, textOf } from '../ui/fields.js';
import { Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { actionsColumn, byId, type Column, PagedTable, Payer, Table } from '../ui/table.js';
import { t, wordFor } from '../words.js';

type Row = OfflinePayment & Pick<ListedOfflinePayment, 'planId' | 'customer' | 'currency' | 'participant' | 'program'>;

const rowsOf = ({ id: planId, customer, currency, participant, program, offlinePayments }: Plan): Row[] =>
  offlinePayments.map((payment) => ({ ...payment, planId, customer, currency, participant, program }));

const ownColumns = (): Column<Row>[] => [
  { title: t('Date', 'Date'), kind: 'whole', cell: ({ paidOn }) => day(paidOn) },
  { title: t('Paid by', 'Mode de paiement'), cell: ({ method }) => wordFor(OFFLINE_METHODS, method) },
  {
    title: t('Note', 'Note'),
    cell: ({ note, reversalNote }) => [note, reversalNote].filter(Boolean).join(' · ') || NONE,
  },
  { title: t('Status', 'État'), cell: ({ reversedOn }) => <Badge status={reversedOn ? 'reversed' : 'paid_offline'} /> },
  { title: t('Amount', 'Montant'), kind: 'amount', cell: ({ amount, currency }) => money(amount, currency) },
];

const listColumns = (): Column<Row>[] => [
  {
    title: t('Payer', 'Payeur'),
    cell: ({ customer, planId }) => <Payer customer={customer} to={objectHref(planId)} />,
  },
  ...ownColumns(),
];

const title = (): string => t('Offline payments', 'Paiements hors ligne');

export function OfflineList(): JSX.Element {
  const list = useList<Row>('~/offline-payments');
  const empty = (
    <Empty icon="sheet" title={t('No offline payments', 'Aucun paiement hors ligne')}>
      {t('Record a cheque on its plan’s page.', 'Inscrivez un chèque sur la page de son plan.')}
    </Empty>
  );
  return <PagedTable list={list} rowKey={byId} columns={listColumns()} empty={empty} />;
}

export function OfflineOfPlans({ plans }: { plans: Plan[] }): JSX.Element | null {
  const rows = plans.flatMap(rowsOf);
  if (rows.length === 0) return null;
  return (
    <Panel title={title()}>
      <Table rows={rows} rowKey={byId} columns={listColumns()} />
    </Panel>
  );
}

function RecordOffline({ plan }: { plan: Plan }): JSX.Element {
  const left = money(plan.balance, plan.currency);
  return (
    <Action
      label={t('Record an amount', 'Inscrire un montant')}
      title={t('Record money paid without the card', 'Inscrire un montant payé sans la carte')}
      submit={t('Record', 'Inscrire')}
      done={t(
        'Recorded. The card will be charged that much less.',
        'C’est inscrit. La carte sera débitée d’autant moins.',
      )}
      prepare={(form) => ({
        path: `~/plans/${plan.id}/offline-payments`,
        body: {
          amount: amountOf(form, plan.currency),
          method: textOf(form, 'method'),
          paidOn: textOf(form, 'paidOn'),
          note: textOf(form, 'note'),
        },
      })}
    >
      <AmountField
        currency={plan.currency}
        hint={t(
          `Up to ${left}. It pays the oldest instalments first.`,
          `Jusqu’à ${left}. Les versements les plus anciens sont payés d’abord.`,
        )}
      />
      <Select name="method" label={t('Paid by', 'Mode de paiement')} options={optionsOf(OFFLINE_METHODS)} />
      <Field name="paidOn" type="date" label={t('Received on, if not today', 'Reçu le, si ce n’est pas aujourd’hui')} />
      <Field
        name="note"
        label={t('Cheque number or note (optional)', 'Numéro de chèque ou note (facultatif)')}
        maxLength={100}
      />
      <ChargesToCome plan={plan} />
    </Action>
  );
}

function Reverse({ row: { id, planId, amount, currency }, isEnded }: { row: Row; isEnded: boolean }): JSX.Element {
  const sum = money(amount, currency);
  return (
    <Action
      label={t('Reverse', 'Contrepasser')}
      look="quiet"
      title={t(`Reverse this payment of ${sum}`, `Contrepasser ce paiement de ${sum}`)}
      submit={t('Reverse', 'Contrepasser')}
      isDangerous
      done={t('The payment was reversed.', 'Le paiement est contrepassé.')}
      prepare={(form) => ({
        path: `~/plans/${planId}/offline-payments/${id}/reverse`,
        body: { note: textOf(form, 'note') },
      })}
    >
      <p>
        {isEnded
          ? t('The plan is canceled, so nothing will be charged.', 'Le plan est annulé : rien ne sera débité.')
          : t(
              'It will be owed again. If the plan has a card, the payer is told, and has at least two full days before it is charged.',
              'Ce montant sera de nouveau dû. Si le plan a une carte, le payeur sera avisé, et aura au moins deux jours complets avant le débit.',
            )}
      </p>
      <Field name="note" label={t('Reason (optional)', 'Motif (facultatif)')} maxLength={100} />
    </Action>
  );
}

export function OfflineOfPlan({ plan }: { plan: Plan }): JSX.Element | null {
  const rows = rowsOf(plan);
  const canRecord = can('write') && plan.balance > 0;
  if (rows.length === 0 && !canRecord) return null;
  const actions = actionsColumn(
    (row: Row) => row.reversedOn === null && <Reverse row={row} isEnded={plan.status === 'canceled'} />,
  );
  return (
    <Panel title={title()} aside={canRecord && <RecordOffline plan={plan} />}>
      {rows.length > 0 && <Table rows={rows} rowKey={byId} columns={[...ownColumns(), ...actions]} />}
    </Panel>
  );
}
