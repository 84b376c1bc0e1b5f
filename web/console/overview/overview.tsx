import type { JSX } from 'preact';
import { day, money } from '../format.js';
import { useGet } from '../loading.js';
import { href, type Place } from '../navigation.js';
import { store } from '../store.js';
import type { Overview, Totals } from '../types.js';
import { Figure, PageHeading, Panel, Tabs } from '../ui/layout.js';
import { Await, Empty } from '../ui/states.js';
import { counted, t } from '../words.js';
import { Chart } from './chart.js';
import { LastReconciliation, LatestPayments, OpenReviews } from './summaries.js';

function Figures({ totals }: { totals: Totals }): JSX.Element {
  const { currency, collected, dueIn30Days, overduePaused, recovered } = totals;
  // An instalment that was declined today is past due before it is overdue.
  const overdue = Math.max(totals.overdue, totals.pastDue);
  const overduePlans = Math.max(totals.overduePlans, totals.pastDuePlans);
  const late = (
    <a href={href('/past-due')}>
      {counted(overduePlans, ['plan to follow up', 'plan à relancer'], ['plans to follow up', 'plans à relancer'])}
      {overduePaused > 0 &&
        t(` (${money(overduePaused, currency)} paused)`, ` (${money(overduePaused, currency)} suspendus)`)}
    </a>
  );
  return (
    <dl class="figures">
      <Figure
        label={t('Collected', 'Encaissé')}
        value={money(collected, currency)}
        note={t('In 12 months, less refunds', 'En 12 mois, net des remboursements')}
      />
      <Figure
        label={t('Due in 30 days', 'Dû d’ici 30 jours')}
        value={money(dueIn30Days, currency)}
        note={t('Scheduled instalments', 'Versements prévus')}
      />
      <Figure
        label={t('Past due', 'En retard')}
        value={money(overdue, currency)}
        tone={overdue > 0 ? 'bad' : ''}
        note={overduePlans > 0 ? late : t('Everyone is up to date', 'Tout le monde est à jour')}
      />
      <Figure
        label={t('Recovered', 'Récupéré')}
        value={money(recovered, currency)}
        tone={recovered > 0 ? 'good' : ''}
        note={t('Paid after a decline', 'Payé après un refus')}
      />
    </dl>
  );
}

function Money({
  overview: { currencies, today },
  wanted,
}: {
  overview: Overview;
  wanted: string | null;
}): JSX.Element | null {
  const totals = currencies.find(({ currency }) => currency === wanted) ?? currencies[0];
  if (totals === undefined) return null;
  const legend = (
    <div class="legend" aria-hidden="true">
      <span class="collected">{t('Collected', 'Encaissé')}</span>
      <span class="expected">{t('Expected', 'Attendu')}</span>
    </div>
  );
  return (
    <>
      {currencies.length > 1 && (
        <Tabs
          path="/"
          parameter="currency"
          current={totals.currency}
          tabs={currencies.map(({ currency }) => [currency, currency])}
        />
      )}
      <Figures totals={totals} />
      <Panel title={t('Month by month', 'Mois par mois')} aside={legend}>
        {totals.months.length > 0 ? (
          <Chart totals={totals} today={today} />
        ) : (
          <Empty icon="overview" title={t('No money has moved yet', 'Aucun mouvement pour l’instant')}>
            {t(
              'Payments and scheduled instalments will show here.',
              'Les paiements et les versements prévus paraîtront ici.',
            )}
          </Empty>
        )}
      </Panel>
    </>
  );
}

export function OverviewPage({ query }: Place): JSX.Element {
  const loaded = useGet<Overview>('~/overview', ({ lag }) => lag > 0);
  const { today, lag = 0 } = loaded.value ?? {};
  const subtitle = [
    store.merchant?.name,
    today && day(today, { dateStyle: 'long' }),
    lag > 0 && t('Updating…', 'Mise à jour…'),
  ];
  return (
    <>
      <PageHeading title={t('Overview', 'Aperçu')} subtitle={subtitle.filter(Boolean).join(' · ')} />
      <Await loaded={loaded}>{(overview) => <Money overview={overview} wanted={query.get('currency')} />}</Await>
      <div class="columns">
        <LatestPayments />
        <div>
          <LastReconciliation />
          <OpenReviews />
        </div>
      </div>
    </>
  );
}
