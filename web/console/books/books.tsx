import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { href, type Place } from '../navigation.js';
import { store } from '../store.js';
import { Download } from '../ui/download.js';
import { Field, textOf } from '../ui/fields.js';
import { Notice, PageHeading, Panel } from '../ui/layout.js';
import { t } from '../words.js';
import { Ageing } from './ageing.js';
import { Deposits } from './deposits.js';
import { Programs } from './programs.js';
import type { Range } from './range.js';

/** This month and the 11 before, as on the overview. */
function firstOfYearBack(): string {
  const date = new Date(
    `${new Date().toLocaleDateString('en-CA', { timeZone: store.merchant?.timeZone }).slice(0, 7)}-01`,
  );
  date.setUTCMonth(date.getUTCMonth() - 11);
  return date.toISOString().slice(0, 10);
}

function RangeForm({ from, to }: Range): JSX.Element {
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    location.hash = href('/books', { from: textOf(form, 'from') ?? 'any', to: textOf(form, 'to') });
  };
  return (
    <form class="range" key={`${from} ${to}`} onSubmit={onSubmit}>
      <Field name="from" type="date" label={t('From', 'Du')} defaultValue={from} />
      <Field name="to" type="date" label={t('To', 'Au')} defaultValue={to} />
      <button type="submit">{t('Show', 'Afficher')}</button>
    </form>
  );
}

function Files({ range }: { range: Range }): JSX.Element {
  const file = (name: string, format: string, label: string): JSX.Element => (
    <Download name={name} format={format} label={label} path={withQuery(`~/exports/${name}.${format}`, range)} />
  );
  return (
    <Panel title={t('For your accountant', 'Pour votre comptable')}>
      <div class="padded files">
        <div class="buttons">
          {file('journal', 'csv', t('Journal (CSV)', 'Journal (CSV)'))}
          {file('journal', 'xlsx', t('Journal (Excel)', 'Journal (Excel)'))}
          {file('quickbooks', 'csv', 'QuickBooks Online')}
          {file('xero', 'csv', 'Xero')}
          {file('journal', 'ledger', 'hledger')}
        </div>
        <p class="muted">
          {t(
            'A month never changes after the 5th of the next. Import each period only once. The QuickBooks and Xero files have not been tried on those products, so check your first import.',
            'Un mois ne change plus après le 5 du suivant. N’importez chaque période qu’une fois. Les fichiers QuickBooks et Xero n’ont pas été essayés dans ces logiciels : vérifiez votre première importation.',
          )}
        </p>
      </div>
    </Panel>
  );
}

export function BooksPage({ query }: Place): JSX.Element {
  const from = query.get('from') ?? firstOfYearBack();
  const range = { from: from === 'any' ? undefined : from, to: query.get('to') ?? undefined };
  const isBackwards = range.from !== undefined && range.to !== undefined && range.to < range.from;
  return (
    <>
      <PageHeading title={t('Books', 'Comptabilité')}>
        <RangeForm {...range} />
      </PageHeading>
      {isBackwards ? (
        <Notice tone="warn">
          {t('The period ends before it begins.', 'La période se termine avant de commencer.')}
        </Notice>
      ) : (
        <>
          <Programs range={range} />
          <Deposits range={range} />
          <Ageing />
          <Files range={range} />
        </>
      )}
    </>
  );
}
