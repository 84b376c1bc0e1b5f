// How to read the chosen file: its sheet, encoding and dates, and what each column holds.
import type { JSX } from 'preact';
import type { Column } from '#lib/books/imports/columns.js';
import type { ImportPreview } from '../types.js';
import { optionsOf } from '../ui/fields.js';
import { t, type Words } from '../words.js';
import { Choose } from './choose.js';

export type Found = Partial<Pick<ImportPreview, 'columns' | 'headerRow' | 'sheets' | 'sheet'>>;

export interface Options {
  sheet?: string;
  dateOrder?: string;
  encoding?: string;
  /** By letter, once the person has changed any. */
  columns?: Record<string, string>;
}

const COLUMN_NAMES: Record<Column | 'ignore', Words> = {
  ignore: ['Not used', 'Ignorée'],
  email: ['Email', 'Courriel'],
  name: ['Payer’s name', 'Nom du payeur'],
  'first name': ['Payer’s first name', 'Prénom du payeur'],
  'last name': ['Payer’s last name', 'Nom de famille du payeur'],
  total: ['Total', 'Total'],
  count: ['Number of instalments', 'Nombre de versements'],
  'instalment amount': ['Amount of each instalment', 'Montant de chaque versement'],
  'first due': ['First date', 'Première date'],
  every: ['Frequency', 'Fréquence'],
  participant: ['Player', 'Joueur'],
  'participant first name': ['Player’s first name', 'Prénom du joueur'],
  'participant last name': ['Player’s last name', 'Nom de famille du joueur'],
  program: ['Team or program', 'Équipe ou programme'],
  description: ['Description', 'Description'],
  'customer id': ['Customer id', 'ID client'],
  language: ['Language', 'Langue'],
  currency: ['Currency', 'Devise'],
  'schedule id': ['Schedule id at the gateway', 'ID de l’échéancier à la passerelle'],
};
const DATE_ORDERS: Record<string, Words> = {
  '': ['As the file shows', 'Selon le fichier'],
  day_first: ['Day first: 31/01/2027', 'Jour d’abord : 31/01/2027'],
  month_first: ['Month first: 01/31/2027', 'Mois d’abord : 01/31/2027'],
  year_first: ['Year first: 27/01/31', 'Année d’abord : 27/01/31'],
};
const ENCODINGS: Record<string, Words> = {
  '': ['As the file shows', 'Selon le fichier'],
  ...Object.fromEntries(
    ['macintosh', 'cp850', 'windows-1252', 'windows-1250', 'windows-1251', 'windows-1254'].map((name) => [
      name,
      [name, name],
    ]),
  ),
};

export function queryOf({ columns, ...options }: Options): Record<string, string | undefined> {
  return {
    ...options,
    columns: Object.entries(columns ?? {})
      .map(([letter, column]) => `${column}:${letter}`)
      .join(),
  };
}

interface Props {
  found: Found;
  options: Options;
  onChange: (options: Options) => void;
}

export function FileOptions({ found: { sheets, sheet }, options, onChange }: Props): JSX.Element {
  const none: [string, string][] = sheet === undefined ? [['', t('Choose…', 'Choisir…')]] : [];
  return (
    <>
      {sheets && sheets.length > 1 && (
        <Choose
          label={t('Sheet', 'Feuille')}
          value={options.sheet ?? sheet}
          options={[...none, ...sheets.map((name): [string, string] => [name, name])]}
          onChoose={(name) => onChange({ ...options, sheet: name, columns: undefined })}
        />
      )}
      <Choose
        label={t('Order of dates (dateOrder)', 'Ordre des dates')}
        value={options.dateOrder}
        options={optionsOf(DATE_ORDERS)}
        onChoose={(dateOrder) => onChange({ ...options, dateOrder })}
      />
      {!sheets && (
        <Choose
          label={t('Accents (encoding)', 'Accents')}
          value={options.encoding}
          options={optionsOf(ENCODINGS)}
          onChoose={(encoding) => onChange({ ...options, encoding })}
        />
      )}
    </>
  );
}

export function ColumnMap({
  found: { columns = [] },
  options,
  onChange,
  isNeeded,
}: Props & { isNeeded: boolean }): JSX.Element {
  const current =
    options.columns ?? Object.fromEntries(columns.map(({ letter, column }) => [letter, column ?? 'ignore']));
  const choose = (letter: string, column: string): void => {
    const others = Object.entries(current).map(([other, held]) => [other, held === column ? 'ignore' : held] as const);
    onChange({ ...options, columns: { ...Object.fromEntries(others), [letter]: column } });
  };
  return (
    <details open={isNeeded || options.columns !== undefined}>
      <summary>{t('What each column holds', 'Contenu de chaque colonne')}</summary>
      <div class="padded tools">
        {columns.map(({ letter, title }) => (
          <Choose
            key={letter}
            label={`${letter}${title && ` · ${title}`}`}
            value={current[letter] ?? 'ignore'}
            options={optionsOf(COLUMN_NAMES)}
            onChoose={(column) => choose(letter, column)}
          />
        ))}
      </div>
    </details>
  );
}
