import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { FILE_BYTES_MAX } from '#lib/books/imports/limits.js';
import { send, withQuery } from '../api.js';
import { explain, FieldError } from '../problems.js';
import type { ImportPreview } from '../types.js';
import { Select, textOf } from '../ui/fields.js';
import { Notice, Panel } from '../ui/layout.js';
import { Loading } from '../ui/states.js';
import { t } from '../words.js';
import { type DryRun, Preview } from './preview.js';

async function dryRun(form: FormData): Promise<DryRun | undefined> {
  const chosen = form.get('file');
  if (!(chosen instanceof File) || chosen.name === '') return undefined;
  if (chosen.size > FILE_BYTES_MAX) {
    const limit = FILE_BYTES_MAX / 1e6;
    throw new FieldError(
      'file',
      t(`The file is over ${limit} MB. Split it.`, `Le fichier dépasse ${limit} Mo. Divisez-le.`),
    );
  }
  // A copy, so that what is imported is what was checked, even if the file is saved again meanwhile.
  const file = new Blob([await chosen.arrayBuffer()]);
  const path = withQuery('~/imports', { dateOrder: textOf(form, 'dateOrder') });
  const { reply } = await send<ImportPreview>({
    method: 'POST',
    path: withQuery(path, { dryRun: 'true' }),
    body: file,
  });
  return { ...reply, file, path };
}

export function Upload(): JSX.Element {
  const form = useRef<HTMLFormElement>(null);
  const checks = useRef(0);
  const [state, setState] = useState<{ isChecking?: boolean; checked?: DryRun; error?: unknown }>({});
  const check = async (): Promise<void> => {
    const turn = ++checks.current;
    setState({ isChecking: true });
    const next = await dryRun(new FormData(form.current ?? undefined)).then(
      (checked) => ({ checked }),
      (error: unknown) => ({ error }),
    );
    if (turn === checks.current) setState(next);
  };
  const clear = (): void => {
    form.current?.reset();
    setState({});
  };
  return (
    <Panel title={t('Import plans', 'Importer des plans')}>
      <form ref={form} class="padded" onChange={() => void check()}>
        <p class="muted">
          {t(
            'One row a plan, with the columns email, name, total, count, first due and every; or schedule id, to take over a schedule from the gateway. Nothing is created until you confirm, and a row sent twice makes one plan.',
            'Une ligne par plan, avec les colonnes courriel, nom, total, versements, première échéance et fréquence; ou échéancier, pour reprendre un échéancier de la passerelle. Rien n’est créé avant votre confirmation, et une ligne envoyée deux fois ne donne qu’un plan.',
          )}
        </p>
        <div class="tools">
          <div class="field">
            <label for="file">{t('CSV file', 'Fichier CSV')}</label>
            {/* Emptied first, so that choosing the same file again, once mended, checks it again. */}
            <input
              id="file"
              name="file"
              type="file"
              accept=".csv,.tsv,.txt"
              onClick={(event) => (event.currentTarget.value = '')}
            />
          </div>
          <Select
            name="dateOrder"
            label={t('Order of dates (dateOrder)', 'Ordre des dates (dateOrder)')}
            options={[
              ['', t('As the file shows', 'Selon le fichier')],
              ['day_first', t('Day first: 31/01/2027', 'Jour d’abord : 31/01/2027')],
              ['month_first', t('Month first: 01/31/2027', 'Mois d’abord : 01/31/2027')],
              ['year_first', t('Year first: 27/01/31', 'Année d’abord : 27/01/31')],
            ]}
          />
        </div>
        <div role="alert">{state.error !== undefined && <Notice tone="bad">{explain(state.error)}</Notice>}</div>
      </form>
      {state.isChecking && <Loading />}
      {state.checked && <Preview dryRun={state.checked} onImported={clear} />}
    </Panel>
  );
}
