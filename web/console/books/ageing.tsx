import type { JSX } from 'preact';
import { money, NONE } from '../format.js';
import { useGet, useList } from '../loading.js';
import { href, objectHref } from '../navigation.js';
import type { Ageing as Ages, Receivable } from '../types.js';
import { Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { type Column, PagedTable, Payer } from '../ui/table.js';
import { t } from '../words.js';

function linkOf({ planIds: [only, ...others], customer }: Receivable): string {
  return only !== undefined && others.length === 0 ? objectHref(only) : href('/search', { q: customer.email });
}

export function Ageing(): JSX.Element {
  const list = useList<Receivable>('~/reports/receivables');
  const { value } = useGet<{ totals: Ages[] }>('~/reports/receivables?limit=1');
  const age = (title: string, name: Exclude<keyof Ages, 'currency'>): Column<Receivable> => ({
    title,
    kind: name === 'overdue' ? 'amount' : 'number',
    cell: (family) => (family[name] === 0 ? NONE : money(family[name], family.currency)),
  });
  const totals = value?.totals
    .filter(({ overdue }) => overdue > 0)
    .map(({ overdue, currency }) => money(overdue, currency));
  return (
    <Panel
      title={t('Overdue today, by age', 'En retard aujourd’hui, par âge')}
      aside={<strong>{totals?.join(' + ')}</strong>}
    >
      <PagedTable
        list={list}
        rowKey={({ planIds }) => planIds.join()}
        empty={<Empty icon="check" title={t('No family is behind', 'Aucune famille n’est en retard')} />}
        columns={[
          { title: t('Family', 'Famille'), cell: (family) => <Payer customer={family.customer} to={linkOf(family)} /> },
          age(t('1–30 days', '1 à 30 jours'), 'days1To30'),
          age(t('31–60 days', '31 à 60 jours'), 'days31To60'),
          age(t('61–90 days', '61 à 90 jours'), 'days61To90'),
          age(t('Over 90 days', 'Plus de 90 jours'), 'over90Days'),
          age(t('Overdue', 'En retard'), 'overdue'),
        ]}
      />
    </Panel>
  );
}
