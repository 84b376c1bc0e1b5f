import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { type Named, nameOf, whoseOf } from '../format.js';
import type { List } from '../loading.js';
import { can } from '../store.js';
import type { Customer } from '../types.js';
import { t } from '../words.js';
import { Subject } from './dialog.js';
import { Await } from './states.js';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ComponentChildren;
  /** On a phone a row becomes a card: an `amount` stands beside the first cell, and a `minor` column is left out. */
  kind?: 'amount' | 'number' | 'minor' | 'actions' | 'whole';
}

interface TableProps<Row> {
  columns: Column<Row>[];
  rowKey: (row: Row) => string;
}

const isNamed = (row: unknown): row is Named => typeof row === 'object' && row !== null && 'customer' in row;

export function Table<Row>({ columns, rows, rowKey }: TableProps<Row> & { rows: Row[] }): JSX.Element {
  const around = useContext(Subject);
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ title, kind }) => (
            <th key={title} scope="col" class={kind}>
              <span>{title}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={rowKey(row)}>
            {columns.map(({ title, kind, cell }) => (
              <td key={title} class={kind} data-title={title}>
                <Subject.Provider value={isNamed(row) ? row : around}>
                  <div>{cell(row)}</div>
                </Subject.Provider>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function PagedTable<Row>({
  list,
  empty,
  ...table
}: TableProps<Row> & { list: List<Row>; empty: ComponentChildren }): JSX.Element {
  return (
    <Await loaded={list}>
      {({ data, nextCursor }) => (
        <>
          {data.length > 0 ? <Table {...table} rows={data} /> : nextCursor === null && empty}
          {nextCursor !== null && (
            <div class="more">
              <button type="button" aria-disabled={list.isLoading} onClick={() => list.isLoading || list.showMore()}>
                {data.length > 0
                  ? t('Show more', 'Afficher la suite')
                  : t('Nothing so far. Look further', 'Rien jusqu’ici. Chercher plus loin')}
              </button>
            </div>
          )}
        </>
      )}
    </Await>
  );
}

/** The last column, for those who may change things. */
export const actionsColumn = <Row,>(cell: Column<Row>['cell']): Column<Row>[] =>
  can('write') ? [{ title: 'Actions', kind: 'actions', cell }] : [];

export const byId = ({ id }: { id: string }): string => id;

/** The link to a row's own page, with the name of its payer, and its player and program. */
export function Payer({ customer, to }: { customer: Customer; to: string }): JSX.Element {
  const whose = whoseOf(useContext(Subject) ?? {});
  return (
    <a class="payer" href={to}>
      <strong>{nameOf(customer)}</strong>
      {whose && <span class="whose">{whose}</span>}
      {nameOf(customer) !== customer.email && <small>{customer.email}</small>}
    </a>
  );
}

export function Progress({ done, of }: { done: number; of: number }): JSX.Element {
  return (
    <span class="progress">
      <progress aria-hidden="true" value={done} max={of || 1} />
      {t(`${done} of ${of}`, `${done} sur ${of}`)}
    </span>
  );
}
