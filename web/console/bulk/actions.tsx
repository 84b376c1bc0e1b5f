import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { send } from '../api.js';
import { day, money } from '../format.js';
import { objectHref } from '../navigation.js';
import { givingBackFacts, Reason } from '../plans/giving-back.js';
import { FieldError } from '../problems.js';
import { can, store } from '../store.js';
import type { BulkActionSummary, BulkPreview } from '../types.js';
import { Action, type Intent } from '../ui/action.js';
import { AmountField, amountOf, countOf, Field, optionsOf, requiredOf, Select, textOf } from '../ui/fields.js';
import { ProgramField } from '../ui/filters.js';
import { Facts } from '../ui/layout.js';
import { t, type Words } from '../words.js';

type Verb = BulkActionSummary['action'];

export const VERBS: Record<Verb, Words> = {
  remind: ['Remind those who are behind', 'Relancer ceux qui sont en retard'],
  postpone: ['Postpone the instalments', 'Reporter les versements'],
  withdraw: ['Call it off and refund', 'Annuler et rembourser'],
};

const QUESTIONS: Record<Verb, Words> = {
  remind: ['Each family gets one mail with what it owes.', 'Chaque famille reçoit un courriel avec ce qu’elle doit.'],
  postpone: ['Each family is mailed its new dates.', 'Chaque famille reçoit ses nouvelles dates.'],
  withdraw: [
    'Every plan is canceled, and this cannot be undone.',
    'Chaque plan sera annulé. Cette action est irréversible.',
  ],
};

const path = '~/bulk-actions';
const started = (): string => t('It has started.', 'L’action est lancée.');

function showProgress(reply: unknown): void {
  location.hash = objectHref((reply as BulkActionSummary).id);
}

function fieldsOf(form: FormData, action: Verb): { days?: number; from?: string; keep?: number; reason?: string } {
  if (action === 'postpone') return { days: countOf(form, 'days', 366), from: textOf(form, 'from') };
  return action === 'withdraw'
    ? { keep: amountOf(form, store.merchant?.currency ?? 'CAD', true), reason: textOf(form, 'reason') }
    : {};
}

async function previewed(form: FormData): Promise<Intent> {
  const action = requiredOf(form, 'action') as Verb;
  const body = { action, program: requiredOf(form, 'program'), ...fieldsOf(form, action) };
  const { reply } = await send<BulkPreview>({ method: 'POST', path: `${path}?dryRun=true`, body });
  const { total, plans, payments, refund } = reply;
  if (plans + payments === 0) {
    const none = t(
      'Nothing has this program. Check its spelling.',
      'Rien ne porte ce programme. Vérifiez l’orthographe.',
    );
    throw new FieldError(
      'program',
      total === 0 ? none : t('There is nothing to do for this program.', 'Il n’y a rien à faire pour ce programme.'),
    );
  }
  const isWithdrawal = action === 'withdraw';
  const facts: [string, string | number | false][] = [
    [t('Program', 'Programme'), body.program],
    [t('Days later', 'Jours de report'), body.days ?? false],
    [t('Due on or after', 'Dus à partir du'), body.from !== undefined && day(body.from)],
    [t('Kept of each', 'Gardé sur chacun'), body.keep !== undefined && money(body.keep)],
    [t('Plans', 'Plans'), plans],
    [t('Single payments', 'Paiements uniques'), payments > 0 && payments],
    [t('Left alone', 'Laissés tels quels'), total > plans + payments && total - plans - payments],
    ...(isWithdrawal ? givingBackFacts(reply) : []),
  ];
  const button = isWithdrawal
    ? t(`Cancel and refund ${money(refund)}`, `Annuler et rembourser ${money(refund)}`)
    : t(...VERBS[action]);
  return {
    path,
    body,
    confirmation: {
      question: t(...QUESTIONS[action]),
      details: <Facts facts={facts} />,
      button,
      isSafe: !isWithdrawal,
    },
  };
}

function BulkFields({ program }: { program?: string }): JSX.Element {
  const [action, setAction] = useState('remind');
  const options = optionsOf(VERBS).filter(([verb]) => verb !== 'withdraw' || can('refund'));
  return (
    <>
      <ProgramField program={program} />
      <Select name="action" label={t('What to do', 'Que faire')} options={options} onChange={setAction} />
      {action === 'postpone' && (
        <div class="pair">
          <Field name="days" label={t('By how many days', 'De combien de jours')} inputMode="numeric" maxLength={3} />
          <Field name="from" type="date" label={t('From (optional)', 'Dès le (facultatif)')} />
        </div>
      )}
      {action === 'withdraw' && (
        <>
          <AmountField
            label={t('The club keeps', 'Le club garde')}
            amount={0}
            currency={store.merchant?.currency ?? 'CAD'}
            hint={t('Of each plan, and of each single payment.', 'Sur chaque plan et chaque paiement unique.')}
          />
          <Reason isOptional />
        </>
      )}
    </>
  );
}

export function ActOnProgram({ program }: { program?: string }): JSX.Element {
  const label = t('Act on a program', 'Agir sur un programme');
  return (
    <Action
      label={label}
      title={label}
      submit={t('Preview', 'Aperçu')}
      done={started()}
      isQueued
      onDone={showProgress}
      prepare={previewed}
    >
      <BulkFields program={program} />
    </Action>
  );
}

export function RemindAll(): JSX.Element {
  const label = t('Remind all', 'Relancer tout le monde');
  return (
    <Action
      label={label}
      look="primary"
      title={label}
      submit={t('Send the reminders', 'Envoyer les rappels')}
      done={started()}
      isQueued
      onDone={showProgress}
      prepare={() => ({ path, body: { action: 'remind', overdue: true } })}
    >
      <p>
        {t(...QUESTIONS.remind)}{' '}
        {t(
          'Paused plans, and those reminded in the last hour, are left out.',
          'Les plans suspendus ou relancés dans la dernière heure sont exclus.',
        )}
      </p>
    </Action>
  );
}
