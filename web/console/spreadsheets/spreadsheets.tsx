import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Place } from '../navigation.js';
import { can } from '../store.js';
import { Download } from '../ui/download.js';
import { PageHeading, Panel } from '../ui/layout.js';
import { t } from '../words.js';
import { Choose } from './choose.js';
import { ImportPage, Imports } from './imports.js';
import { Upload } from './upload.js';

function Exports(): JSX.Element {
  const [format, setFormat] = useState('xlsx');
  const formats: [string, string][] = [
    ['xlsx', t('Excel workbook', 'Classeur Excel')],
    ['csv', 'CSV'],
  ];
  return (
    <Panel
      title={t('Export', 'Exporter')}
      aside={<Choose label="Format" isLabelHidden value={format} options={formats} onChoose={setFormat} />}
    >
      <div class="padded buttons">
        <Download name="payments" format={format} label={t('Payments', 'Paiements')} />
        <Download name="instalments" format={format} label={t('Instalments', 'Versements')} />
        <Download name="past-due" format={format} label={t('Past due', 'En retard')} />
      </div>
    </Panel>
  );
}

export function SpreadsheetsPage({ id }: Place): JSX.Element {
  if (id !== undefined) return <ImportPage id={id} />;
  return (
    <>
      <PageHeading
        title={t('Import and export', 'Import et export')}
        subtitle={t(
          'Workbooks and CSV files, as Excel saves and opens them.',
          'Des classeurs et des fichiers CSV, tels qu’Excel les enregistre et les ouvre.',
        )}
      />
      <Exports />
      {can('write') && <Upload />}
      <Imports />
    </>
  );
}
