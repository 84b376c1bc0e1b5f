import type { JSX } from 'preact';
import { day, money, reasonOf } from '../format.js';
import { objectHref } from '../navigation.js';
import { can } from '../store.js';
import type { Instalment, Plan } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Panel } from '../ui/layout.js';
import { actionsColumn, byId, type Column, Table } from '../ui/table.js';
import { t, type Words, wordFor } from '../words.js';
import {
  AddInstalment,
  Collect,
  EditInstalment,
  OFFLINE_METHODS,
  RecordCheque,
  RemoveInstalment,
} from './instalment-actions.js';

const REMOVALS: Record<NonNullable<Instalment['removalReason']>, Words> = {
  removed: ['Taken off the plan', 'Retiré du plan'],
  written_off: ['Written off', 'Radié'],
  skipped: ['Skipped after declines', 'Sauté après des refus'],
  plan_canceled: ['The plan was canceled', 'Le plan a été annulé'],
};

export const isOpen = ({ status }: Instalment): boolean => status === 'scheduled' || status === 'declined';

function Story({
  instalment,
  plan: { currency, pastDue },
}: {
  instalment: Instalment;
  plan: Plan;
}): JSX.Element | null {
  const { paymentId, paidOn, decline, declineCount, offlineMethod, removalReason, note, heldUntil } = instalment;
  if (paymentId !== null && paidOn !== null) {
    const paid = declineCount > 0 ? t('Recovered on', 'Récupéré le') : t('Paid on', 'Payé le');
    const refund =
      instalment.refunded > 0 ? ` · ${t('Refunded:', 'Remboursé :')} ${money(instalment.refunded, currency)}` : '';
    return <a href={objectHref(paymentId)}>{`${paid} ${day(paidOn)}${refund}`}</a>;
  }
  const parts = [
    decline && !pastDue?.newCard && reasonOf(decline),
    offlineMethod && wordFor(OFFLINE_METHODS, offlineMethod),
    removalReason && wordFor(REMOVALS, removalReason),
    paidOn && day(paidOn),
    instalment.overdue && !decline && t('Overdue', 'En retard'),
    instalment.awaitingNotice && t('Not charged until the payer is told', 'Pas débité avant que le payeur soit avisé'),
    heldUntil && `${t('Not charged before', 'Pas débité avant le')} ${day(heldUntil)}`,
    note,
  ];
  return parts.some(Boolean) ? <span class="muted">{parts.filter(Boolean).join(' · ')}</span> : null;
}

function Actions(props: { plan: Plan; instalment: Instalment }): JSX.Element {
  return (
    <>
      <EditInstalment {...props} look="quiet" />
      {props.plan.card && !props.plan.cardProblem && <Collect {...props} look="quiet" />}
      <RecordCheque {...props} look="quiet" />
      <RemoveInstalment {...props} look="quiet" />
    </>
  );
}

export function Instalments({ plan }: { plan: Plan }): JSX.Element {
  const isEditable = can('write') && plan.status !== 'canceled';
  const columns: Column<Instalment>[] = [
    { title: t('Due', 'Échéance'), kind: 'whole', cell: ({ dueOn }) => <strong>{day(dueOn)}</strong> },
    { title: t('Amount', 'Montant'), kind: 'amount', cell: ({ amount }) => money(amount, plan.currency) },
    {
      title: t('Status', 'État'),
      cell: ({ status }) => <Badge status={status === 'declined' && plan.pastDue?.newCard ? 'new_card' : status} />,
    },
    { title: t('Note', 'Note'), cell: (instalment) => <Story instalment={instalment} plan={plan} /> },
  ];
  const actions = actionsColumn(
    (instalment: Instalment) => isOpen(instalment) && <Actions plan={plan} instalment={instalment} />,
  );
  return (
    <Panel title={t('Instalments', 'Versements')} aside={isEditable && <AddInstalment plan={plan} />}>
      <Table rows={plan.instalments} rowKey={byId} columns={isEditable ? [...columns, ...actions] : columns} />
    </Panel>
  );
}
