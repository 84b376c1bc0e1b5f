import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { ActOnProgram } from '../bulk/actions.js';
import { day, money, NONE } from '../format.js';
import { useList } from '../loading.js';
import { objectHref, type Place } from '../navigation.js';
import { can } from '../store.js';
import type { Plan } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Download } from '../ui/download.js';
import { FilterBar, filtersOf } from '../ui/filters.js';
import { PageHeading, Panel, StatusTabs } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { byId, type Column, PagedTable, Payer, Progress } from '../ui/table.js';
import { t } from '../words.js';
import { isOpen } from './instalments.js';
import { NewPlan } from './new-plan.js';

const FILTERS = ['active', 'past_due', 'needs_card', 'paused', 'completed', 'canceled'];

function nextDue({ instalments }: Plan): string {
  const next = instalments.find(isOpen);
  return next ? day(next.dueOn) : NONE;
}

function paidSoFar({ instalments }: Plan): JSX.Element {
  const kept = instalments.filter(({ status }) => status !== 'removed');
  return <Progress done={kept.filter(({ status }) => status.startsWith('paid')).length} of={kept.length} />;
}

/** A plan that has had a new card since its decline is only waiting for that card's first try. */
export function PlanBadge({ plan: { status, pastDue, autopay, overdue, withdrawal } }: { plan: Plan }): JSX.Element {
  if (withdrawal && status === 'canceled') return <Badge status="withdrawn" />;
  if (!autopay && status === 'active') return <Badge status={overdue > 0 ? 'past_due' : 'requested'} />;
  return <Badge status={status === 'past_due' && pastDue?.newCard ? 'new_card' : status} />;
}

export const planColumns = (): Column<Plan>[] => [
  { title: t('Payer', 'Payeur'), cell: ({ customer, id }) => <Payer customer={customer} to={objectHref(id)} /> },
  { title: t('For', 'Objet'), kind: 'minor', cell: ({ description }) => description || NONE },
  { title: t('Paid', 'Payé'), kind: 'whole', cell: paidSoFar },
  { title: t('Next due', 'Échéance'), kind: 'whole', cell: nextDue },
  { title: t('Status', 'État'), cell: (plan) => <PlanBadge plan={plan} /> },
  { title: t('Balance', 'Solde'), kind: 'amount', cell: ({ balance, currency }) => money(balance, currency) },
];

export function PlansPage({ query }: Place): JSX.Element {
  const status = query.get('status') ?? undefined;
  const filters = filtersOf(query);
  const list = useList<Plan>(withQuery('~/plans', { status, ...filters }));
  const empty = (
    <Empty icon="calendar" title={t('No plans here', 'Aucun plan ici')}>
      {t(
        'Plans come from your registration site, from a spreadsheet, or from the buttons above.',
        'Les plans proviennent de votre site d’inscription, d’un fichier ou des boutons ci-dessus.',
      )}
    </Empty>
  );
  return (
    <>
      <PageHeading title={t('Instalment plans', 'Plans de versements')}>
        <Download
          name="instalments"
          path={withQuery('~/exports/instalments.csv', { program: filters.program, email: filters.email })}
        />
        {can('write') && (
          <>
            <ActOnProgram program={filters.program} />
            <NewPlan />
            <NewPlan isRequest />
          </>
        )}
      </PageHeading>
      <StatusTabs path="/plans" current={status} statuses={FILTERS} kept={filters} />
      <FilterBar path="/plans" status={status} filters={filters} />
      <Panel>
        <PagedTable list={list} rowKey={byId} columns={planColumns()} empty={empty} />
      </Panel>
    </>
  );
}
