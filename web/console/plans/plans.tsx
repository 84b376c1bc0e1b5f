import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { day, money, NONE } from '../format.js';
import { useList } from '../loading.js';
import { objectHref, type Place } from '../navigation.js';
import type { Plan } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Download } from '../ui/download.js';
import { PageHeading, Panel, StatusTabs } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { byId, type Column, PagedTable, Payer, Progress } from '../ui/table.js';
import { t } from '../words.js';
import { isOpen } from './instalments.js';

const FILTERS = ['active', 'past_due', 'needs_card', 'paused', 'completed', 'canceled'];

function nextDue({ instalments }: Plan): string {
  const next = instalments.find(isOpen);
  return next ? day(next.dueOn) : NONE;
}

function paidSoFar({ instalments }: Plan): JSX.Element {
  const kept = instalments.filter(({ status }) => status !== 'removed');
  return <Progress done={kept.filter(({ status }) => status.startsWith('paid')).length} of={kept.length} />;
}

export const planColumns = (): Column<Plan>[] => [
  { title: t('Payer', 'Payeur'), cell: ({ customer, id }) => <Payer customer={customer} to={objectHref(id)} /> },
  { title: t('For', 'Objet'), kind: 'minor', cell: ({ description }) => description || NONE },
  { title: t('Paid', 'Payé'), kind: 'whole', cell: paidSoFar },
  { title: t('Next due', 'Échéance'), kind: 'whole', cell: nextDue },
  { title: t('Status', 'État'), cell: ({ status }) => <Badge status={status} /> },
  { title: t('Balance', 'Solde'), kind: 'amount', cell: ({ balance, currency }) => money(balance, currency) },
];

export function PlansPage({ query }: Place): JSX.Element {
  const status = query.get('status') ?? undefined;
  const list = useList<Plan>(withQuery('~/plans', { status }));
  const empty = (
    <Empty icon="calendar" title={t('No plans here', 'Aucun plan ici')}>
      {t(
        'Plans come from your registration site, or from an imported spreadsheet.',
        'Les plans proviennent de votre site d’inscription ou d’un fichier importé.',
      )}
    </Empty>
  );
  return (
    <>
      <PageHeading title={t('Instalment plans', 'Plans de versements')}>
        <Download name="instalments" />
      </PageHeading>
      <StatusTabs path="/plans" current={status} statuses={FILTERS} />
      <Panel>
        <PagedTable list={list} rowKey={byId} columns={planColumns()} empty={empty} />
      </Panel>
    </>
  );
}
