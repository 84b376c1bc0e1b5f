import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { day, money, NONE, nameOf } from '../format.js';
import type { ImportPreview } from '../types.js';
import { Action } from '../ui/action.js';
import { Notice } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { counted, t, type Words, wordFor } from '../words.js';
import { RowErrors } from './imports.js';

const ROWS_SHOWN = 5;
const INTERVALS: Record<string, Words> = {
  week: ['weekly', 'chaque semaine'],
  twoWeeks: ['every two weeks', 'aux deux semaines'],
  month: ['monthly', 'chaque mois'],
};

export interface DryRun extends ImportPreview {
  file: Blob;
  path: string;
}

function termsOf(row: ImportPreview['rows'][number]): string {
  if ('scheduleId' in row) return t(`Take over schedule ${row.scheduleId}`, `Reprendre l’échéancier ${row.scheduleId}`);
  if (row.split === undefined) return NONE;
  const { total, count, every, firstDueOn } = row.split;
  const parts = counted(count, ['instalment', 'versement'], ['instalments', 'versements']);
  return `${money(total)} ${t('in', 'en')} ${parts}, ${wordFor(INTERVALS, every)} ${t('from', 'à partir du')} ${day(firstDueOn)}`;
}

export function Preview({ dryRun, onImported }: { dryRun: DryRun; onImported: () => void }): JSX.Element {
  const { file, path, rows, errors, ignoredColumns } = dryRun;
  const hasErrors = errors.length > 0;
  const good = counted(rows.length, ['row is ready.', 'ligne est prête.'], ['rows are ready.', 'lignes sont prêtes.']);
  const label = `${t('Import', 'Importer')} ${counted(rows.length, ['plan', 'plan'], ['plans', 'plans'])}`;
  return (
    <>
      <div class="padded" role="status">
        <Notice tone={hasErrors ? 'warn' : 'good'}>
          {good} {hasErrors && t('Those below have errors.', 'Celles ci-dessous ont des erreurs.')}{' '}
          {ignoredColumns.length > 0 &&
            `${t('Columns not used:', 'Colonnes ignorées :')} ${ignoredColumns.join(', ')}.`}
        </Notice>
      </div>
      {hasErrors && <RowErrors errors={errors} />}
      {rows.length > 0 && (
        <>
          <Table
            rows={rows.slice(0, ROWS_SHOWN)}
            rowKey={(row) => String(rows.indexOf(row))}
            columns={[
              {
                title: t('The first good rows', 'Premières lignes valides'),
                cell: ({ customer }) => (customer ? nameOf(customer) : NONE),
              },
              { title: t('Plan', 'Plan'), cell: termsOf },
            ]}
          />
          <div class="more">
            <Action
              label={label}
              look="primary"
              title={label}
              submit={t('Import', 'Importer')}
              done={t('The import has started.', 'L’importation est lancée.')}
              isQueued
              onDone={onImported}
              prepare={() => ({ path: withQuery(path, { skipBadRows: String(hasErrors) }), body: file })}
            >
              <p>
                {t(
                  'A new plan charges nothing until its payer adds a card.',
                  'Un nouveau plan ne débite rien avant que son payeur ajoute une carte.',
                )}
              </p>
              {hasErrors && (
                <p>{t('The rows with errors are left out.', 'Les lignes en erreur sont laissées de côté.')}</p>
              )}
            </Action>
          </div>
        </>
      )}
    </>
  );
}
