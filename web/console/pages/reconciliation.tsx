import type { JSX } from 'preact';
import { day, money, NONE } from '../format.js';
import { useGet, useList } from '../loading.js';
import { href, objectHref, type Place } from '../navigation.js';
import { can } from '../store.js';
import type { Difference, Reconciliation, ReconciliationCounts } from '../types.js';
import { Action } from '../ui/action.js';
import { Badge, statusName } from '../ui/badge.js';
import { Figure, PageHeading, Panel } from '../ui/layout.js';
import { Await, Empty } from '../ui/states.js';
import { byId, type Column, PagedTable } from '../ui/table.js';
import { t, type Words, wordFor } from '../words.js';

type Count = keyof ReconciliationCounts;

const COUNTS: [Count, Words][] = [
  ['checked', ['Checked', 'Vérifiés']],
  ['repaired', ['Corrected', 'Corrigés']],
  ['flagged', ['To review', 'À vérifier']],
  ['unreachable', ['No answer', 'Sans réponse']],
];

const FIELDS: Record<string, Words> = {
  amount: ['Amount', 'Montant'],
  authorize: ['Authorization', 'Autorisation'],
  capture: ['Capture', 'Encaissement'],
  card: ['Card', 'Carte'],
  count: ['Number', 'Nombre'],
  dueOn: ['Due date', 'Échéance'],
  reference: ['Reference', 'Référence'],
  refund: ['Refund', 'Remboursement'],
  reviewItem: ['Review item', 'Élément à vérifier'],
  sale: ['Charge', 'Débit'],
  status: ['Status', 'État'],
  transaction: ['Transaction', 'Transaction'],
  void: ['Void', 'Annulation'],
};

/** Every number in a difference is an amount. */
function shown(value: Difference['ours']): string {
  if (value === null) return NONE;
  if (typeof value === 'number') return money(value);
  return /^\d{4}-\d\d-\d\d$/.test(value) ? day(value) : statusName(value);
}

/** Of plans and payments together. */
export const countOf = (report: Reconciliation, count: Count): number => report.plans[count] + report.payments[count];

const isRunning = ({ status }: Reconciliation): boolean => status === 'running';

export function verdictOf(report: Reconciliation): string {
  if (isRunning(report)) return 'running';
  if (countOf(report, 'flagged') > 0) return 'flagged';
  if (countOf(report, 'unreachable') > 0) return 'incomplete';
  return countOf(report, 'repaired') > 0 ? 'repaired' : 'matched';
}

function Subject({ difference: { objectId, reference } }: { difference: Difference }): JSX.Element {
  const name = <code>{reference ?? objectId ?? NONE}</code>;
  return objectId === null ? name : <a href={objectHref(objectId)}>{name}</a>;
}

function Differences({ id }: { id: string }): JSX.Element {
  return (
    <Panel title={t('Differences', 'Écarts')}>
      <PagedTable
        list={useList<Difference>(`~/reconciliations/${id}/differences`)}
        rowKey={(difference) => JSON.stringify(difference)}
        columns={[
          { title: t('Reference', 'Référence'), cell: (difference) => <Subject difference={difference} /> },
          { title: t('Field', 'Champ'), cell: ({ field }) => wordFor(FIELDS, field) },
          { title: t('Dues had', 'Selon Dues'), cell: ({ ours }) => shown(ours) },
          { title: t('The gateway has', 'Selon la passerelle'), cell: ({ theirs }) => shown(theirs) },
          {
            title: t('Outcome', 'Résultat'),
            cell: ({ repaired }) => <Badge status={repaired ? 'repaired' : 'flagged'} />,
          },
        ]}
        empty={<Empty icon="check" title={t('No difference was found', 'Aucun écart trouvé')} />}
      />
    </Panel>
  );
}

function ReportPage({ id }: { id: string }): JSX.Element {
  const loaded = useGet<Reconciliation>(`~/reconciliations/${id}`, isRunning);
  const { value: known } = loaded;
  const name = t('Reconciliation', 'Rapprochement');
  return (
    <>
      <PageHeading
        back={{ path: '/reconciliations', label: name }}
        title={known ? day(id, { dateStyle: 'long' }) : name}
        badge={known && <Badge status={verdictOf(known)} />}
      />
      <Await loaded={loaded}>
        {(report) => (
          <>
            <dl class="figures">
              {COUNTS.map(([count, label]) => (
                <Figure
                  key={count}
                  label={t(...label)}
                  value={String(countOf(report, count))}
                  note={t(
                    `Plans ${report.plans[count]} · payments ${report.payments[count]}`,
                    `Plans ${report.plans[count]} · paiements ${report.payments[count]}`,
                  )}
                />
              ))}
            </dl>
            <Differences key={report.status} id={id} />
          </>
        )}
      </Await>
    </>
  );
}

function Reports(): JSX.Element {
  const columns: Column<Reconciliation>[] = [
    { title: t('Date', 'Date'), cell: ({ id }) => <a href={href(`/reconciliations/${id}`)}>{day(id)}</a> },
    { title: t('Result', 'Résultat'), cell: (report) => <Badge status={verdictOf(report)} /> },
    ...COUNTS.map(
      ([count, label]): Column<Reconciliation> => ({
        title: t(...label),
        kind: 'number',
        cell: (report) => countOf(report, count),
      }),
    ),
  ];
  const now = t('Reconcile now', 'Rapprocher maintenant');
  return (
    <>
      <PageHeading
        title={t('Reconciliation', 'Rapprochement')}
        subtitle={t(
          'Every morning, Dues checks its books against the gateway’s.',
          'Chaque matin, Dues compare ses livres à ceux de la passerelle.',
        )}
      >
        {can('write') && (
          <Action
            label={now}
            title={now}
            submit={t('Start', 'Lancer')}
            done={t('It has started.', 'C’est lancé.')}
            isQueued
            prepare={() => ({ path: '~/reconciliations' })}
          >
            <p>
              {t(
                'This updates today’s report, and moves no money.',
                'Le rapport du jour sera mis à jour. Aucun montant ne bouge.',
              )}
            </p>
          </Action>
        )}
      </PageHeading>
      <Panel>
        <PagedTable
          list={useList<Reconciliation>('~/reconciliations', isRunning)}
          rowKey={byId}
          columns={columns}
          empty={
            <Empty icon="balance" title={t('The first one runs in the morning', 'Le premier aura lieu au matin')} />
          }
        />
      </Panel>
    </>
  );
}

export function ReconciliationPage({ id }: Place): JSX.Element {
  return id === undefined ? <Reports /> : <ReportPage id={id} />;
}
