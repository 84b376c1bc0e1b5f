import type { JSX } from 'preact';
import { Download } from '../ui/download.js';
import { PageHeading, Panel } from '../ui/layout.js';
import { t } from '../words.js';

export function SpreadsheetsPage(): JSX.Element {
  return (
    <>
      <PageHeading title={t('Import and export', 'Import et export')} />
      <Panel title={t('Export for Excel', 'Exporter pour Excel')}>
        <div class="padded buttons">
          <Download name="payments" label={t('Payments', 'Paiements')} />
          <Download name="instalments" label={t('Instalments', 'Versements')} />
          <Download name="past-due" label={t('Past due', 'En retard')} />
        </div>
      </Panel>
    </>
  );
}
