import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { OfflineOfPlans } from '../books/offline.js';
import { useList } from '../loading.js';
import { type Place } from '../navigation.js';
import { paymentColumns } from '../payments/payments.js';
import { planColumns } from '../plans/plans.js';
import type { Payment, Plan, SearchResult } from '../types.js';
import { PageHeading, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { byId, type Column, PagedTable } from '../ui/table.js';
import { t } from '../words.js';

interface ResultsProps<Row> {
  q: string;
  type: SearchResult['type'];
  title: string;
  none: string;
  columns: Column<Row>[];
}

function Results<Row extends Payment | Plan>({ q, type, title, none, columns }: ResultsProps<Row>): JSX.Element {
  const list = useList<Record<typeof type, Row>>(withQuery('~/search', { q, type }));
  const value = list.value && { ...list.value, data: list.value.data.map((result) => result[type]) };
  return (
    <>
      <Panel title={title}>
        <PagedTable
          list={{ ...list, value }}
          rowKey={byId}
          columns={columns}
          empty={<Empty icon="search" title={none} />}
        />
      </Panel>
      {type === 'plan' && <OfflineOfPlans plans={(value?.data ?? []) as Plan[]} />}
    </>
  );
}

export function SearchPage({ query }: Place): JSX.Element {
  const q = query.get('q')?.trim() ?? '';
  const help = t(
    'Search by the start of a payer’s, player’s or program’s name, a whole email address, an exact order id, a cheque’s number, or a card’s last four digits.',
    'Cherchez par début de nom (payeur, participant, programme), courriel complet, numéro de commande exact, numéro de chèque ou quatre derniers chiffres d’une carte.',
  );
  return (
    <>
      <PageHeading title={t('Search', 'Recherche')} subtitle={help} />
      {q !== '' && (
        <>
          <Results
            q={q}
            type="plan"
            title={t('Plans', 'Plans')}
            none={t('No plan matches', 'Aucun plan trouvé')}
            columns={planColumns()}
          />
          <Results
            q={q}
            type="payment"
            title={t('Payments', 'Paiements')}
            none={t('No payment matches', 'Aucun paiement trouvé')}
            columns={paymentColumns()}
          />
        </>
      )}
    </>
  );
}
