import type { JSX } from 'preact';
import { moment, money, NONE } from '../format.js';
import { useGet, useList } from '../loading.js';
import { href, objectHref, type Place } from '../navigation.js';
import { can } from '../store.js';
import type { BulkAction, BulkActionSummary, BulkOutcome, Payment, Plan } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Subject } from '../ui/dialog.js';
import { Figure, PageHeading, Panel } from '../ui/layout.js';
import { Await, Empty } from '../ui/states.js';
import { byId, type Column, PagedTable, Payer, Progress, Table } from '../ui/table.js';
import { t, type Words } from '../words.js';
import { ActOnProgram, VERBS } from './actions.js';

const ROWS_AT_ONCE = 25;
const RANKS = { failed: 0, pending: 1, done: 2, skipped: 3 };

const CAUSES: Record<string, Words> = {
  plan_ended: ['The plan has ended.', 'Le plan est terminé.'],
  plan_paused: ['The plan is paused.', 'Le plan est suspendu.'],
  nothing_overdue: ['Nothing is overdue.', 'Rien n’est en retard.'],
  nothing_to_move: ['Nothing is left to move.', 'Il ne reste rien à reporter.'],
  nothing_to_refund: ['Nothing is left to refund.', 'Il ne reste rien à rembourser.'],
  reminded_recently: ['Reminded less than an hour ago.', 'Relancé il y a moins d’une heure.'],
  withdrawal_incomplete: ['Not everything went back.', 'Tout n’a pas été remboursé.'],
  other_currency: ['It is in another currency.', 'Il est dans une autre devise.'],
  schedule_locked: ['Resume the plan first.', 'Reprenez d’abord le plan.'],
  table_restored: ['Stopped by a restore. Check it.', 'Interrompu par une restauration. À vérifier.'],
  not_found: ['There is no such plan.', 'Ce plan n’existe pas.'],
};

const isRunning = ({ status }: BulkActionSummary): boolean => status === 'running';
const endedOf = ({ done, skipped, failed }: BulkActionSummary): number => done + skipped + failed;
const titleOf = ({ action, program }: BulkActionSummary): string =>
  [t(...VERBS[action]), program].filter(Boolean).join(' · ');

/** An outcome holds only an id, so that erasure has nothing to take from it. */
function Whose({ id }: { id: string }): JSX.Element {
  const { value } = useGet<Plan | Payment>(`~/${id.startsWith('pay_') ? 'payments' : 'plans'}/${id}`);
  if (value === undefined) return <span class="muted">…</span>;
  return (
    <Subject.Provider value={value}>
      <Payer customer={value.customer} to={objectHref(id)} />
    </Subject.Provider>
  );
}

function columnsOf({ action }: BulkAction): Column<BulkOutcome>[] {
  const sums: Column<BulkOutcome>[] = [
    {
      title: t('By hand', 'À remettre'),
      kind: 'number',
      cell: ({ refundOffline }) => refundOffline > 0 && money(refundOffline),
    },
    { title: t('Refunded', 'Remboursé'), kind: 'amount', cell: ({ refund }) => (refund > 0 ? money(refund) : NONE) },
  ];
  return [
    {
      title: t('Payer', 'Payeur'),
      cell: ({ objectId, code }) => (code === 'not_found' ? objectId : <Whose id={objectId} />),
    },
    {
      title: t('Outcome', 'Résultat'),
      cell: ({ outcome, code }) => (
        <>
          <Badge status={outcome} />
          {code && (
            <small>
              {t(
                ...(CAUSES[code] ?? ['It was refused. Open it to see why.', 'Refusé. Ouvrez-le pour en savoir plus.']),
              )}
            </small>
          )}
        </>
      ),
    },
    ...(action === 'withdraw' ? sums : []),
  ];
}

function Body({ bulk, shown }: { bulk: BulkAction; shown: number }): JSX.Element {
  const { id, done, skipped, failed, refunded, refundOffline, total } = bulk;
  const rows = bulk.outcomes.toSorted((a, b) => RANKS[a.outcome] - RANKS[b.outcome]);
  const byHand = refundOffline > 0 && `${t('Return by hand:', 'À remettre vous-même :')} ${money(refundOffline)}`;
  return (
    <>
      <dl class="figures">
        <Figure label={t('Done', 'Faits')} value={String(done)} />
        <Figure label={t('Left alone', 'Laissés tels quels')} value={String(skipped)} />
        <Figure label={t('Failed', 'Échecs')} value={String(failed)} tone={failed > 0 ? 'bad' : ''} />
        {bulk.action === 'withdraw' && (
          <Figure label={t('Refunded', 'Remboursé')} value={money(refunded)} note={byHand} />
        )}
      </dl>
      <Panel title={t('Outcomes', 'Résultats')} aside={<Progress done={endedOf(bulk)} of={total} />}>
        <Table rows={rows.slice(0, shown)} rowKey={({ objectId }) => objectId} columns={columnsOf(bulk)} />
        {rows.length > shown && (
          <div class="more">
            <a href={href(`/bulk-actions/${id}`, { rows: String(shown + ROWS_AT_ONCE) })}>
              {t('Show more', 'Afficher la suite')}
            </a>
          </div>
        )}
      </Panel>
    </>
  );
}

export function BulkActionPage({ id, query }: Place): JSX.Element {
  const loaded = useGet<BulkAction>(`~/bulk-actions/${id}`, isRunning);
  const { value } = loaded;
  const label = t('Bulk actions', 'Actions groupées');
  return (
    <>
      <PageHeading
        back={{ path: '/bulk-actions', label }}
        title={value ? titleOf(value) : label}
        badge={value && <Badge status={value.status} />}
        subtitle={value && moment(value.createdAt)}
      />
      <Await loaded={loaded}>{(bulk) => <Body bulk={bulk} shown={Number(query.get('rows')) || ROWS_AT_ONCE} />}</Await>
    </>
  );
}

export function BulkActionsPage(): JSX.Element {
  const columns: Column<BulkActionSummary>[] = [
    { title: 'Action', cell: (bulk) => <a href={objectHref(bulk.id)}>{titleOf(bulk)}</a> },
    { title: t('Date', 'Date'), kind: 'whole', cell: ({ createdAt }) => moment(createdAt) },
    {
      title: t('Progress', 'Avancement'),
      kind: 'whole',
      cell: (bulk) => <Progress done={endedOf(bulk)} of={bulk.total} />,
    },
    {
      title: t('Status', 'État'),
      cell: ({ status, failed }) => <Badge status={status === 'completed' && failed > 0 ? 'incomplete' : status} />,
    },
  ];
  return (
    <>
      <PageHeading
        title={t('Bulk actions', 'Actions groupées')}
        subtitle={t(
          'Remind, postpone or call off a whole program.',
          'Relancez, reportez ou annulez tout un programme.',
        )}
      >
        {can('write') && <ActOnProgram />}
      </PageHeading>
      <Panel>
        <PagedTable
          list={useList<BulkActionSummary>('~/bulk-actions', isRunning)}
          rowKey={byId}
          columns={columns}
          empty={<Empty icon="layers" title={t('None so far', 'Aucune pour l’instant')} />}
        />
      </Panel>
    </>
  );
}
