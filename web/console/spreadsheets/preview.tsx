import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { groupBy } from '#lib/base/core/chunks.js';
import { withQuery } from '../api.js';
import { money } from '../format.js';
import type { ImportPreview, RowOutcome } from '../types.js';
import { Action } from '../ui/action.js';
import { Checkbox } from '../ui/fields.js';
import { Figure, Notice } from '../ui/layout.js';
import { counted, t } from '../words.js';
import { Choose } from './choose.js';
import { type Choices, choiceOptions, Remark, Rows, totalOf } from './rows.js';

export interface DryRun extends ImportPreview {
  file: Blob;
  path: string;
}

const CHOICES_LENGTH_MAX = 4_000;

/** For very many rows the commonest choice goes once, so that the address stays short. */
function choicesQuery(choices: Choices): Record<string, string | undefined> {
  const [common = [], ...others] = [...groupBy(Object.entries(choices), ([, choice]) => choice).values()].sort(
    (a, b) => b.length - a.length,
  );
  const pairs = (entries: [string, string][]): string => entries.map((entry) => entry.join(':')).join();
  // By row where it can be, so that a plan that appears after the check is refused and not chosen for.
  const all = pairs(Object.entries(choices));
  return all.length < CHOICES_LENGTH_MAX
    ? { choices: all }
    : { onDifferent: common[0]?.[1], choices: pairs(others.flat()) };
}

interface ConfirmProps {
  dryRun: DryRun;
  choices: Choices;
  created: RowOutcome[];
  total: number;
  onImported: () => void;
}

function Confirm({ dryRun: { file, path, errors }, choices, created, total, onImported }: ConfirmProps): JSX.Element {
  const label =
    created.length > 0
      ? `${t('Import', 'Importer')} ${counted(created.length, ['plan', 'plan'], ['plans', 'plans'])}`
      : t('Record players and teams', 'Enregistrer les joueurs et les équipes');
  const replaced = Object.values(choices).filter((choice) => choice === 'replace').length;
  const query = { skipBadRows: String(errors.length > 0), ...choicesQuery(choices) };
  return (
    <Action
      label={label}
      look="primary"
      title={label}
      submit={t('Import', 'Importer')}
      done={t('The import has started.', 'L’importation est lancée.')}
      isQueued
      onDone={onImported}
      prepare={(form) => ({ path: withQuery(path, { ...query, invite: String(form.has('invite')) }), body: file })}
    >
      <p>
        {t(
          `The new plans come to ${money(total)}. A new plan charges nothing until its payer adds a card.`,
          `Les nouveaux plans totalisent ${money(total)}. Un nouveau plan ne débite rien avant que son payeur ajoute une carte.`,
        )}
      </p>
      {replaced > 0 && (
        <p>
          {counted(
            replaced,
            ['plan is canceled and replaced.', 'plan est annulé et remplacé.'],
            ['plans are canceled and replaced.', 'plans sont annulés et remplacés.'],
          )}{' '}
          {t('A card is not carried over.', 'La carte n’est pas reprise.')}
        </p>
      )}
      {errors.length > 0 && (
        <p>{t('The rows with errors are left out.', 'Les lignes en erreur sont laissées de côté.')}</p>
      )}
      <Checkbox name="invite">
        {t(
          'Email each new plan’s payer its terms and a link to add a card',
          'Envoyer à chaque nouveau payeur les modalités et un lien pour ajouter sa carte',
        )}
      </Checkbox>
    </Action>
  );
}

export function Preview({ dryRun, onImported }: { dryRun: DryRun; onImported: () => void }): JSX.Element {
  const { rows, outcomes, warnings, ignoredColumns, headerRow } = dryRun;
  const [choices, setChoices] = useState<Choices>({});
  const having = (wanted: RowOutcome['status']): RowOutcome[] => outcomes.filter(({ status }) => status === wanted);
  const sumOf = (some: RowOutcome[]): number => some.reduce((sum, { index }) => sum + totalOf(rows[index ?? -1]), 0);
  const [different, existing] = [having('different'), having('existing')];
  const created = [...having('new'), ...different.filter(({ row }) => choices[row] && choices[row] !== 'skip')];
  const undecided = different.filter(({ row }) => !choices[row]).length;
  const hasLabelsToAdd = existing.some(({ isAssumed }) => isAssumed);
  const general = warnings.filter(({ row }) => row === 0 || row === headerRow);
  const chooseAll = (choice: string): void => setChoices(Object.fromEntries(different.map(({ row }) => [row, choice])));
  const [common, ...otherChoices] = new Set(different.map(({ row }) => choices[row]));
  return (
    <>
      <div class="padded stacked" role="status">
        <dl class="figures">
          <Figure label={t('To create', 'À créer')} value={String(created.length)} note={money(sumOf(created))} />
          <Figure
            label={t('Already there', 'Déjà présents')}
            value={String(existing.length)}
            note={money(sumOf(existing))}
          />
          <Figure label={t('To choose', 'À choisir')} value={String(undecided)} />
          <Figure
            label={t('With errors', 'En erreur')}
            value={String(having('error').length)}
            note={counted(
              having('skipped').length,
              ['other row skipped', 'autre ligne sautée'],
              ['other rows skipped', 'autres lignes sautées'],
            )}
          />
        </dl>
        {(ignoredColumns.length > 0 || general.length > 0) && (
          <Notice tone="warn">
            {ignoredColumns.length > 0 && (
              <p>{`${t('Columns not used:', 'Colonnes ignorées :')} ${ignoredColumns.join(', ')}.`}</p>
            )}
            {general.map((remark, i) => (
              <p key={i}>
                <Remark remark={remark} />
              </p>
            ))}
          </Notice>
        )}
        {different.length > 1 && (
          <Choose
            label={t('For every payer with a different plan', 'Pour chaque payeur qui a un autre plan')}
            value={otherChoices.length === 0 ? common : ''}
            options={choiceOptions(different.every(({ canReplace }) => canReplace))}
            onChoose={chooseAll}
          />
        )}
      </div>
      <Rows preview={dryRun} choices={choices} onChoose={setChoices} />
      <div class="more">
        {undecided > 0 ? (
          t(
            'Choose for each payer who has a different plan.',
            'Faites un choix pour chaque payeur qui a un autre plan.',
          )
        ) : created.length > 0 || hasLabelsToAdd ? (
          <Confirm dryRun={dryRun} choices={choices} created={created} total={sumOf(created)} onImported={onImported} />
        ) : (
          t('There is nothing to import.', 'Il n’y a rien à importer.')
        )}
      </div>
    </>
  );
}
