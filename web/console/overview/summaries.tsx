import type { JSX } from 'preact';
import { moment } from '../format.js';
import { useGet } from '../loading.js';
import { href } from '../navigation.js';
import { countOf, verdictOf } from '../pages/reconciliation.js';
import { NoPayments, paymentColumns } from '../payments/payments.js';
import { reviewTitle } from '../reviews/reviews.js';
import type { Page, Payment, Reconciliation, ReviewItem } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Facts, Panel } from '../ui/layout.js';
import { Await } from '../ui/states.js';
import { byId, Table } from '../ui/table.js';
import { t } from '../words.js';

export function LatestPayments(): JSX.Element {
  const columns = paymentColumns().filter(({ kind }) => kind !== 'minor');
  return (
    <Panel
      title={t('Latest payments', 'Derniers paiements')}
      aside={<a href={href('/payments')}>{t('All payments', 'Tous les paiements')}</a>}
    >
      <Await loaded={useGet<Page<Payment>>('~/payments?limit=5')}>
        {({ data }) => (data.length > 0 ? <Table rows={data} rowKey={byId} columns={columns} /> : <NoPayments />)}
      </Await>
    </Panel>
  );
}

export function LastReconciliation(): JSX.Element {
  const loaded = useGet<Page<Reconciliation>>('~/reconciliations?limit=1');
  const report = loaded.value?.data[0];
  return (
    <Panel
      title={t('Last reconciliation', 'Dernier rapprochement')}
      aside={report && <Badge status={verdictOf(report)} />}
    >
      <Await loaded={loaded}>
        {() =>
          report ? (
            <Facts
              facts={[
                [
                  t('When', 'Quand'),
                  <a href={href(`/reconciliations/${report.id}`)}>{moment(report.finishedAt ?? report.startedAt)}</a>,
                ],
                [t('Checked', 'Vérifiés'), countOf(report, 'checked')],
                [t('Corrected', 'Corrigés'), countOf(report, 'repaired')],
              ]}
            />
          ) : (
            <p class="padded muted">{t('The first one runs in the morning.', 'Le premier aura lieu au matin.')}</p>
          )
        }
      </Await>
    </Panel>
  );
}

export function OpenReviews(): JSX.Element {
  return (
    <Panel title={t('Needs a person', 'À vérifier')} aside={<a href={href('/review-items')}>{t('Review', 'Voir')}</a>}>
      <Await loaded={useGet<Page<ReviewItem>>('~/review-items?status=open&limit=3')}>
        {({ data }) =>
          data.length > 0 ? (
            <ul class="attention">
              {data.map((item) => (
                <li key={item.id}>{reviewTitle(item)}</li>
              ))}
            </ul>
          ) : (
            <p class="padded muted">{t('Nothing is waiting for you.', 'Rien ne vous attend.')}</p>
          )
        }
      </Await>
    </Panel>
  );
}
