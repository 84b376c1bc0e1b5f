import type { JSX } from 'preact';
import { moment, NONE } from '../format.js';
import { useGet, useList } from '../loading.js';
import { href } from '../navigation.js';
import type { Import, RowError } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Figure, PageHeading, Panel } from '../ui/layout.js';
import { Await, Empty } from '../ui/states.js';
import { byId, type Column, PagedTable, Progress, Table } from '../ui/table.js';
import { t, type Words } from '../words.js';
import { messageOf } from './rows.js';

const COUNTS: ['created' | 'existing' | 'failed', Words][] = [
  ['created', ['Created', 'Créés']],
  ['existing', ['Already there', 'Déjà présents']],
  ['failed', ['Left out', 'Écartés']],
];

const isRunning = ({ status }: Import): boolean => status === 'running';

function RowErrors({ errors }: { errors: RowError[] }): JSX.Element {
  return (
    <Table
      rows={errors}
      rowKey={(error) => JSON.stringify(error)}
      columns={[
        {
          title: t('Row', 'Ligne'),
          kind: 'whole',
          cell: ({ row }) => (row === 0 ? NONE : `${t('Row', 'Ligne')} ${row}`),
        },
        { title: t('Column', 'Colonne'), cell: ({ column }) => column ?? NONE },
        { title: 'Message', cell: messageOf },
      ]}
    />
  );
}

export function Imports(): JSX.Element {
  const columns: Column<Import>[] = [
    {
      title: t('Date', 'Date'),
      kind: 'whole',
      cell: ({ id, createdAt }) => <a href={href(`/spreadsheets/${id}`)}>{moment(createdAt)}</a>,
    },
    { title: t('Status', 'État'), cell: ({ status }) => <Badge status={status} /> },
    {
      title: t('Rows', 'Lignes'),
      kind: 'whole',
      cell: ({ processed, rowCount }) => <Progress done={processed} of={rowCount} />,
    },
    ...COUNTS.map(
      ([count, label]): Column<Import> => ({ title: t(...label), kind: 'number', cell: (row) => row[count] }),
    ),
  ];
  return (
    <Panel title={t('Imports', 'Importations')}>
      <PagedTable
        list={useList<Import>('~/imports', isRunning)}
        rowKey={byId}
        columns={columns}
        empty={<Empty icon="sheet" title={t('Nothing has been imported', 'Rien n’a été importé')} />}
      />
    </Panel>
  );
}

export function ImportPage({ id }: { id: string }): JSX.Element {
  const loaded = useGet<Import>(`~/imports/${id}`, isRunning);
  const { value: known } = loaded;
  return (
    <>
      <PageHeading
        back={{ path: '/spreadsheets', label: t('Import and export', 'Import et export') }}
        title={t('Import', 'Importation')}
        subtitle={known && moment(known.createdAt)}
        badge={known && <Badge status={known.status} />}
      />
      <Await loaded={loaded}>
        {(found) => (
          <>
            <dl class="figures">
              <Figure label={t('Rows', 'Lignes')} value={String(found.rowCount)} />
              {COUNTS.map(([count, label]) => (
                <Figure key={count} label={t(...label)} value={String(found[count])} />
              ))}
            </dl>
            <Panel title={t('Errors', 'Erreurs')}>
              {found.errors.length > 0 ? (
                <RowErrors errors={found.errors} />
              ) : (
                <Empty icon="check" title={t('No row has an error', 'Aucune ligne en erreur')} />
              )}
            </Panel>
            {found.warnings.length > 0 && (
              <Panel title={t('Skipped rows and notes', 'Lignes sautées et remarques')}>
                <RowErrors errors={found.warnings} />
              </Panel>
            )}
          </>
        )}
      </Await>
    </>
  );
}
