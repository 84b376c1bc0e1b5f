import type { JSX } from 'preact';
import { aboutOf, day, money } from '../format.js';
import { FieldError } from '../problems.js';
import { store } from '../store.js';
import { Action, type Intent } from '../ui/action.js';
import { AmountField, amountOf, countOf, Field, optionsOf, requiredOf, Select, textOf } from '../ui/fields.js';
import { ProgramField } from '../ui/filters.js';
import { counted, t, type Words } from '../words.js';
import { LanguageSelect } from './details.js';
import { type Fault, RECIPIENTS_MAX, type Recipient, recipientsOf } from './recipients.js';

const INSTALMENTS_MAX = 120;

const FAULTS: Record<Fault['fault'], Words> = {
  no_address: ['there is no email address.', 'il n’y a pas d’adresse courriel.'],
  unclear: [
    'write one address, then a comma and the player’s name.',
    'écrivez une adresse, puis une virgule et le nom du participant.',
  ],
  repeated: [
    'this is in the list twice. For siblings, add each one’s name.',
    'ceci figure deux fois. Pour une fratrie, ajoutez le nom de chacun.',
  ],
  too_many: [`a list has at most ${RECIPIENTS_MAX} addresses.`, `une liste compte au plus ${RECIPIENTS_MAX} adresses.`],
};

const EVERY: Record<string, Words> = {
  month: ['Every month', 'Chaque mois'],
  twoWeeks: ['Every two weeks', 'Aux deux semaines'],
  week: ['Every week', 'Chaque semaine'],
};

function readRecipients(form: FormData): Recipient[] {
  const found = recipientsOf(requiredOf(form, 'recipients'));
  if (Array.isArray(found)) return found;
  throw new FieldError(
    'recipients',
    `${t(`Line ${found.line}:`, `Ligne ${found.line} :`)} ${t(...FAULTS[found.fault])}`,
  );
}

function intentOf(form: FormData, isRequest: boolean, currency: string): Intent {
  const recipients = readRecipients(form);
  const [description, total] = [requiredOf(form, 'description'), amountOf(form, currency)];
  const count = isRequest ? 1 : countOf(form, 'count', Math.min(total, INSTALMENTS_MAX));
  const split = { total, count, firstDueOn: requiredOf(form, 'dueOn'), every: textOf(form, 'every') ?? 'month' };
  const shared = {
    description,
    split,
    program: textOf(form, 'program'),
    locale: textOf(form, 'locale'),
    autopay: !isRequest,
    invite: true,
  };
  const [sum, date] = [money(total, currency), day(split.firstDueOn)];
  const many = isRequest
    ? counted(recipients.length, ['request', 'demande'], ['requests', 'demandes'])
    : counted(recipients.length, ['plan', 'plan'], ['plans', 'plans']);
  const question = isRequest
    ? t(`Mail ${many} for ${sum}, due on ${date}?`, `Envoyer ${many} de ${sum}, à payer le ${date}?`)
    : t(
        `Mail ${many} of ${sum}, in ${count} from ${date}?`,
        `Envoyer ${many} de ${sum}, en ${count} fois dès le ${date}?`,
      );
  const details = (
    <ul class="listed">
      {recipients.map(({ customer: { email }, participant }, i) => (
        <li key={i}>{aboutOf({ customer: { email }, participant })}</li>
      ))}
    </ul>
  );
  return {
    path: '~/plans',
    bodies: recipients.map((recipient) => ({ ...recipient, ...shared })),
    confirmation: { question, details, button: t(`Send ${many}`, `Envoyer ${many}`), isSafe: true },
  };
}

/** A request is paid once from its link. A plan's payer gives a card, which is then charged on each date. */
export function NewPlan({ isRequest = false, email }: { isRequest?: boolean; email?: string }): JSX.Element {
  const currency = store.merchant?.currency ?? 'CAD';
  const label = isRequest ? t('Ask for money', 'Demander un paiement') : t('New plan', 'Nouveau plan');
  return (
    <Action
      label={label}
      look={isRequest ? 'primary' : undefined}
      title={label}
      submit={t('Continue', 'Continuer')}
      done={t(
        'Done. The mail goes out in a few minutes, or in the morning.',
        'C’est fait. Les courriels partent sous peu, ou au matin.',
      )}
      prepare={(form) => intentOf(form, isRequest, currency)}
    >
      <Field
        name="recipients"
        rows={4}
        label={t('Email addresses', 'Adresses courriel')}
        defaultValue={email}
        hint={t(
          'One a line, or pasted. To name the player: parent@example.com, Léa',
          'Une par ligne, ou collées. Pour nommer le participant : parent@example.com, Léa',
        )}
      />
      <Field name="description" label={t('What it is for', 'Objet')} maxLength={200} />
      <AmountField
        currency={currency}
        label={isRequest ? t('Amount for each', 'Montant pour chacun') : t('Total for each', 'Total pour chacun')}
      />
      <Field
        name="dueOn"
        type="date"
        label={isRequest ? t('Due date', 'Date d’échéance') : t('First date', 'Première date')}
      />
      {!isRequest && (
        <div class="pair">
          <Field name="count" label={t('Instalments', 'Versements')} inputMode="numeric" maxLength={3} />
          <Select name="every" label={t('How often', 'Fréquence')} options={optionsOf(EVERY)} />
        </div>
      )}
      <div class="pair">
        <ProgramField label={t('Program (optional)', 'Programme (facultatif)')} />
        <LanguageSelect locale={store.merchant?.locale ?? 'en'} />
      </div>
    </Action>
  );
}
