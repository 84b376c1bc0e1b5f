// Every row of a checked file, and what would become of it.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { groupBy } from '#lib/base/core/chunks.js';
import { day, money, nameOf } from '../format.js';
import { importRemarkInFrench } from '../french/remarks.js';
import { href } from '../navigation.js';
import type { ImportPreview, RowError, RowOutcome } from '../types.js';
import type { Tone } from '../ui/badge.js';
import { optionsOf } from '../ui/fields.js';
import { type Column, Table } from '../ui/table.js';
import { counted, isFrench, t, type Words, wordFor } from '../words.js';
import { Choose } from './choose.js';

type Request = ImportPreview['rows'][number];
export type Choices = Record<number, string>;

const ROWS_A_PAGE = 500;
const INTERVALS: Record<string, Words> = {
  week: ['weekly', 'chaque semaine'],
  twoWeeks: ['every two weeks', 'aux deux semaines'],
  month: ['monthly', 'chaque mois'],
};
const STATUSES: Record<RowOutcome['status'], [Tone, ...Words]> = {
  new: ['good', 'New', 'Nouveau'],
  existing: ['plain', 'Already there', 'Déjà présent'],
  different: ['warn', 'Has a different plan', 'A un autre plan'],
  error: ['bad', 'Error', 'Erreur'],
  skipped: ['plain', 'Skipped', 'Sautée'],
};
const REASONS: Record<string, Words> = {
  title: ['Above the header', 'Au-dessus des en-têtes'],
  header: ['Another header', 'Autres en-têtes'],
  sum: ['Sums, with no payer', 'Des totaux, sans payeur'],
  note: ['A heading or a note, with no amount or date', 'Un titre ou une note, sans montant ni date'],
};

export function choiceOptions(canReplace: boolean): [string, string][] {
  return optionsOf({
    '': ['Choose…', 'Choisir…'],
    skip: ['Keep only that plan', 'Garder seulement ce plan'],
    add: ['Add a second plan', 'Ajouter un deuxième plan'],
    ...(canReplace && { replace: ['Cancel it and use this row', 'L’annuler et prendre cette ligne'] }),
  });
}

export const totalOf = (request: Request | undefined): number =>
  (request && 'split' in request && request.split?.total) || 0;

function termsOf(request: Request): string {
  if ('scheduleId' in request)
    return t(`Take over schedule ${request.scheduleId}`, `Reprendre l’échéancier ${request.scheduleId}`);
  if (request.split === undefined) return '';
  const { total, count, every, firstDueOn } = request.split;
  if (count === 1) return `${money(total)} ${t('on', 'le')} ${day(firstDueOn)}`;
  const parts = counted(count, ['instalment', 'versement'], ['instalments', 'versements']);
  return `${money(total)} ${t('in', 'en')} ${parts}, ${wordFor(INTERVALS, every)} ${t('from', 'à partir du')} ${day(firstDueOn)}`;
}

export const messageOf = ({ message }: RowError): string =>
  isFrench()
    ? (importRemarkInFrench(message) ?? 'Dues ou la passerelle refuse cette valeur. Vérifiez la ligne')
    : message;

export const Remark = ({ remark }: { remark: RowError }): JSX.Element => (
  <small>
    {remark.column === null ? messageOf(remark) : `${remark.column}${t(':', '\u00a0:')} ${messageOf(remark)}`}
  </small>
);

function Who({ request: { customer, participant, program } }: { request: Request }): JSX.Element {
  const details = [customer?.name && customer.email, [participant?.name, program].filter(Boolean).join(', ')];
  return (
    <>
      {customer && <strong>{nameOf(customer)}</strong>}
      {details.map((detail) => detail && <small key={detail}>{detail}</small>)}
    </>
  );
}

interface Props {
  preview: ImportPreview;
  choices: Choices;
  onChoose: (choices: Choices) => void;
}

function Status({ outcome, choices, onChoose }: Omit<Props, 'preview'> & { outcome: RowOutcome }): JSX.Element {
  const { row, status, planId, planTotal = 0, canReplace = false } = outcome;
  const [tone, ...words] = STATUSES[status];
  return (
    <>
      <span class={`badge ${tone}`}>{t(...words)}</span>
      {status === 'different' && (
        <>
          <small>
            <a href={href(`/plans/${planId}`)}>
              {t(`A plan of ${money(planTotal)}`, `Un plan de ${money(planTotal)}`)}
            </a>
          </small>
          <Choose
            label={t(`Choice for row ${row}`, `Choix pour la ligne ${row}`)}
            isLabelHidden
            value={choices[row]}
            options={choiceOptions(canReplace)}
            onChoose={(choice) => onChoose({ ...choices, [row]: choice })}
          />
        </>
      )}
    </>
  );
}

export function Rows({ preview: { outcomes, rows, errors, warnings }, ...choosing }: Props): JSX.Element {
  const [shown, setShown] = useState(ROWS_A_PAGE);
  const [filter, setFilter] = useState('');
  // The row's own cells already say these, in the reader's language.
  const isNews = ({ message }: RowError): boolean => !/^(Skipped|This payer has a different plan):/.test(message);
  const remarks = groupBy([...errors, ...warnings.filter(isNews)], ({ row }) => String(row));
  const needsLook = ({ row, status }: RowOutcome): boolean =>
    remarks.has(String(row)) || !['new', 'existing'].includes(status);
  const wanted = filter === '' ? outcomes : outcomes.filter(needsLook);
  const requestOf = ({ index }: RowOutcome): Request | undefined => rows[index ?? -1];
  const columns: Column<RowOutcome>[] = [
    { title: t('Row', 'Ligne'), kind: 'whole', cell: ({ row }) => `${t('Row', 'Ligne')} ${row}` },
    {
      title: t('Payer', 'Payeur'),
      cell(outcome) {
        const request = requestOf(outcome);
        return request && <Who request={request} />;
      },
    },
    {
      title: t('Details', 'Détails'),
      cell(outcome) {
        const request = requestOf(outcome);
        const text = request ? termsOf(request) : outcome.reason && wordFor(REASONS, outcome.reason);
        return [text, remarks.get(String(outcome.row))?.map((remark, i) => <Remark key={i} remark={remark} />)];
      },
    },
    { title: t('Result', 'Résultat'), cell: (outcome) => <Status outcome={outcome} {...choosing} /> },
  ];
  const filters = optionsOf({ '': ['Every row', 'Toutes les lignes'], look: ['Rows to look at', 'Lignes à vérifier'] });
  return (
    <>
      {outcomes.some(needsLook) && (
        <div class="padded tools">
          <Choose label={t('Show', 'Afficher')} value={filter} options={filters} onChoose={setFilter} />
        </div>
      )}
      <div class="outcomes">
        <Table rows={wanted.slice(0, shown)} rowKey={({ row }) => String(row)} columns={columns} />
      </div>
      {wanted.length > shown && (
        <div class="more">
          <button type="button" onClick={() => setShown(shown + ROWS_A_PAGE)}>
            {t('Show more', 'Afficher la suite')}
          </button>
        </div>
      )}
    </>
  );
}
