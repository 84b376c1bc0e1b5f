import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { money } from '../format.js';
import { useGet } from '../loading.js';
import type { ProgramReport } from '../types.js';
import { Figure, Panel } from '../ui/layout.js';
import { Await, Empty } from '../ui/states.js';
import { type Column, Table } from '../ui/table.js';
import { t } from '../words.js';
import type { Range } from './range.js';

type Measure = 'collected' | 'offline' | 'refunded' | 'net' | 'disputed' | 'viaSpreedly' | 'owed';

function Bar({ line: { net, owed }, longest }: { line: ProgramReport; longest: number }): JSX.Element {
  const share = (amount: number): string => `${(100 * Math.max(0, amount)) / longest}%`;
  return (
    <svg class="bar" height="12" aria-hidden="true">
      <rect class="expected" height="12" rx="3" width={share(Math.max(0, net) + owed)} />
      <rect class="collected" height="12" rx="3" width={share(net)} />
    </svg>
  );
}

function InCurrency({ lines, currency }: { lines: ProgramReport[]; currency: string }): JSX.Element {
  const sum = (measure: Measure): number => lines.reduce((total, line) => total + line[measure], 0);
  const total = (measure: Measure): string => money(sum(measure), currency);
  const longest = Math.max(1, ...lines.map(({ net, owed }) => Math.max(0, net) + owed));
  const column = (title: string, measure: Measure, kind: Column<ProgramReport>['kind']): Column<ProgramReport> => ({
    title,
    kind,
    cell: (line) => money(line[measure], currency),
  });
  const chargedBack =
    sum('disputed') !== 0 &&
    t(`Before ${total('disputed')} in chargebacks`, `Avant ${total('disputed')} de rétrofacturations`);
  const legend = (
    <div class="legend">
      <span>{t('Net', 'Net')}</span>
      <span class="expected">{t('Still owed', 'Reste dû')}</span>
    </div>
  );
  return (
    <>
      <dl class="figures">
        <Figure label={t('Received', 'Perçu')} value={total('collected')} />
        <Figure label={t('Refunded', 'Remboursé')} value={total('refunded')} />
        <Figure label={t('Net', 'Net')} value={total('net')} note={chargedBack} />
        <Figure
          label={t('Still owed', 'Reste dû')}
          value={total('owed')}
          note={t('As of today', 'En date d’aujourd’hui')}
        />
      </dl>
      <Panel title={t('Programs', 'Programmes')} aside={legend}>
        <Table
          rows={lines}
          rowKey={({ program }) => program ?? ''}
          columns={[
            {
              title: t('Program', 'Programme'),
              cell: (line) => (
                <div class="program">
                  <strong>{line.program ?? t('No program', 'Sans programme')}</strong>
                  <Bar line={line} longest={longest} />
                </div>
              ),
            },
            column(t('Received', 'Perçu'), 'collected', 'number'),
            column(t('Refunded', 'Remboursé'), 'refunded', 'number'),
            column(t('Net', 'Net'), 'net', 'amount'),
            column(t('Still owed', 'Reste dû'), 'owed', 'number'),
          ]}
        />
      </Panel>
      {(sum('viaSpreedly') !== 0 || sum('offline') !== 0) && (
        <Panel title={t('To check against the bank', 'À comparer au relevé bancaire')}>
          <div class="padded files">
            {sum('viaSpreedly') !== 0 && (
              <p>
                <strong>{total('viaSpreedly')}</strong>{' '}
                {t(
                  'went through Spreedly, after refunds and chargebacks. Your processor pays it out, less its fees: compare it with the processor’s statement.',
                  'par Spreedly, après remboursements et rétrofacturations. Votre processeur le verse, moins ses frais : comparez-le à son relevé.',
                )}
              </p>
            )}
            {sum('offline') !== 0 && (
              <p>
                <strong>{total('offline')}</strong>{' '}
                {t(
                  'was paid offline. Compare it with what the club took to the bank.',
                  'en paiements hors ligne. Comparez ce montant à ce que le club a déposé à la banque.',
                )}
              </p>
            )}
          </div>
        </Panel>
      )}
    </>
  );
}

export function Programs({ range }: { range: Range }): JSX.Element {
  const loaded = useGet<{ data: ProgramReport[] }>(withQuery('~/reports/programs', range));
  return (
    <Await loaded={loaded}>
      {({ data }) =>
        data.length === 0 ? (
          <Panel>
            <Empty icon="book" title={t('No money moved in this period', 'Aucun mouvement pendant cette période')} />
          </Panel>
        ) : (
          [...new Set(data.map(({ currency }) => currency))].map((currency) => (
            <InCurrency key={currency} currency={currency} lines={data.filter((line) => line.currency === currency)} />
          ))
        )
      }
    </Await>
  );
}
