import type { JSX } from 'preact';
import { useGet } from '../loading.js';
import { href } from '../navigation.js';
import type { ProgramReport } from '../types.js';
import { t } from '../words.js';
import { Field, textOf } from './fields.js';

const NAMES = ['program', 'from', 'to', 'email'] as const;
export type Filters = Partial<Record<(typeof NAMES)[number], string>>;

export const filtersOf = (query: URLSearchParams): Filters =>
  Object.fromEntries(NAMES.map((name) => [name, query.get(name) ?? undefined]));

/** It offers the programs that the club has, and takes any other. */
export function ProgramField({
  label = t('Program', 'Programme'),
  program,
}: {
  label?: string;
  program?: string | null;
}): JSX.Element {
  const known = useGet<{ data: ProgramReport[] }>('~/reports/programs').value?.data ?? [];
  const suggestions = [...new Set(known.flatMap((line) => line.program ?? []))];
  return <Field name="program" label={label} maxLength={60} defaultValue={program ?? ''} suggestions={suggestions} />;
}

export function FilterBar({ path, status, filters }: { path: string; status?: string; filters: Filters }): JSX.Element {
  const { program, from, to, email } = filters;
  const isFiltered = Object.values(filters).some(Boolean);
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const form = new FormData(event.target as HTMLFormElement);
    location.hash = href(path, { status, ...Object.fromEntries(NAMES.map((name) => [name, textOf(form, name)])) });
  };
  return (
    <details class="filters" open={isFiltered}>
      <summary>{t('Filter by program, date or family', 'Filtrer par programme, date ou famille')}</summary>
      <form key={JSON.stringify(filters)} onSubmit={submit}>
        <ProgramField program={program} />
        <Field
          name="email"
          label={t('Family’s email', 'Courriel de la famille')}
          inputMode="email"
          defaultValue={email}
        />
        <Field name="from" type="date" label={t('From', 'Du')} defaultValue={from} />
        <Field name="to" type="date" label={t('To', 'Au')} defaultValue={to} />
        <div class="buttons">
          <button type="submit">{t('Filter', 'Filtrer')}</button>
          {isFiltered && <a href={href(path, { status })}>{t('Clear', 'Effacer')}</a>}
        </div>
      </form>
    </details>
  );
}
