import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { FILE_BYTES_MAX } from '#lib/books/imports/limits.js';
import { ApiError, send, withQuery } from '../api.js';
import { explain, FieldError } from '../problems.js';
import type { ImportPreview } from '../types.js';
import { Download } from '../ui/download.js';
import { Notice, Panel } from '../ui/layout.js';
import { Loading } from '../ui/states.js';
import { t } from '../words.js';
import { ColumnMap, FileOptions, type Found, type Options, queryOf } from './options.js';
import { type DryRun, Preview } from './preview.js';

interface Check {
  options: Options;
  found: Found;
  isChecking?: boolean;
  checked?: DryRun;
  error?: unknown;
}

const UNCHECKED: Check = { options: {}, found: {} };

async function copyOf(chosen: File): Promise<Blob> {
  const limit = FILE_BYTES_MAX / 1e6;
  if (chosen.size > FILE_BYTES_MAX)
    throw new FieldError(
      'file',
      t(`The file is over ${limit} MB. Split it.`, `Le fichier dépasse ${limit} Mo. Divisez-le.`),
    );
  return new Blob([await chosen.arrayBuffer()]);
}

async function dryRun(copy: Promise<Blob>, { options, found }: Check): Promise<Check> {
  try {
    const [file, path] = [await copy, withQuery('~/imports', queryOf(options))];
    const { reply } = await send<ImportPreview>({
      method: 'POST',
      path: withQuery(path, { dryRun: 'true' }),
      body: file,
    });
    return { options, found: reply, checked: { ...reply, file, path } };
  } catch (error) {
    const {
      columns = options.columns && found.columns,
      sheets,
      sheet,
    }: Found = error instanceof ApiError ? error.problem : {};
    return { options, found: { columns, sheets, sheet }, error };
  }
}

export function Upload(): JSX.Element {
  const form = useRef<HTMLFormElement>(null);
  const checks = useRef(0);
  // A copy, so that what is imported is what was checked, even if the file is saved again meanwhile.
  const copy = useRef<Promise<Blob>>(undefined);
  const [state, setState] = useState(UNCHECKED);
  const { options, found, isChecking, checked, error } = state;
  const check = async (next: Check): Promise<void> => {
    const turn = ++checks.current;
    setState({ ...next, isChecking: copy.current !== undefined });
    const result = copy.current && (await dryRun(copy.current, next));
    if (result && turn === checks.current) setState(result);
  };
  const take = (chosen: File | undefined): void => {
    copy.current = chosen && copyOf(chosen);
    void check(UNCHECKED);
  };
  const props = { found, options, onChange: (changed: Options) => void check({ options: changed, found }) };
  const template = (
    <Download name="import-template" format="xlsx" path="~/import-template.xlsx" label={t('Template', 'Modèle')} />
  );
  return (
    <Panel title={t('Import plans', 'Importer des plans')} aside={template}>
      <form ref={form} class="padded">
        <p class="muted">
          {t(
            'One row a plan, with the payer’s email, the total, the number of instalments, the first date and the frequency. Use your own list, or start from the template. Nothing is created until you confirm, and a row sent twice makes one plan.',
            'Une ligne par plan, avec le courriel du payeur, le total, le nombre de versements, la première date et la fréquence. Utilisez votre liste ou partez du modèle. Rien n’est créé avant votre confirmation, et une ligne envoyée deux fois ne donne qu’un plan.',
          )}
        </p>
        <div class="tools">
          <div class="field">
            <label for="file">{t('Excel or CSV file', 'Fichier Excel ou CSV')}</label>
            {/* Emptied first, so that choosing the same file again, once mended, checks it again. */}
            <input
              id="file"
              name="file"
              type="file"
              accept=".xlsx,.xlsm,.csv,.tsv,.txt"
              onClick={(event) => (event.currentTarget.value = '')}
              onChange={(event) => take(event.currentTarget.files?.[0])}
            />
          </div>
          {copy.current && <FileOptions {...props} />}
        </div>
        <div role="alert">{error !== undefined && <Notice tone="bad">{explain(error)}</Notice>}</div>
      </form>
      {found.columns && <ColumnMap {...props} isNeeded={error !== undefined} />}
      {isChecking && <Loading />}
      {checked && (
        <Preview
          dryRun={checked}
          onImported={() => {
            form.current?.reset();
            take(undefined);
          }}
        />
      )}
    </Panel>
  );
}
