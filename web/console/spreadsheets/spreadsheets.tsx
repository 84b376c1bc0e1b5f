import type { JSX } from 'preact';
import type { Place } from '../navigation.js';
import { can } from '../store.js';
import { Download } from '../ui/download.js';
import { PageHeading, Panel } from '../ui/layout.js';
import { t } from '../words.js';
import { ImportPage, Imports } from './imports.js';
import { Upload } from './upload.js';

export function SpreadsheetsPage({ id }: Place): JSX.Element {
  if (id !== undefined) return <ImportPage id={id} />;
  return (
    <>
      <PageHeading
        title={t('Import and export', 'Import et export')}
        subtitle={t(
          'CSV files, as Excel saves and opens them.',
          'Des fichiers CSV, tels qu’Excel les enregistre et les ouvre.',
        )}
      />
      <Panel title={t('Export', 'Exporter')}>
        <div class="padded buttons">
          <Download name="payments" label={t('Payments', 'Paiements')} />
          <Download name="instalments" label={t('Instalments', 'Versements')} />
          <Download name="past-due" label={t('Past due', 'En retard')} />
        </div>
      </Panel>
      {can('write') && <Upload />}
      <Imports />
    </>
  );
}
