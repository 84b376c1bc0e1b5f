import type { JSX } from 'preact';
import { cleanEmail } from '#lib/base/core/email.js';
import { FieldError } from '../problems.js';
import type { Plan } from '../types.js';
import { Action, type Intent } from '../ui/action.js';
import { Field, requiredOf, Select, textOf } from '../ui/fields.js';
import { ProgramField } from '../ui/filters.js';
import { t } from '../words.js';
import { isAddress } from './recipients.js';

export const LANGUAGES = { en: 'English', fr: 'Français' };

export function LanguageSelect({ locale }: { locale: Plan['locale'] }): JSX.Element {
  const options = Object.entries(LANGUAGES).sort(([a], [b]) => Number(b === locale) - Number(a === locale));
  return <Select name="locale" label={t('Language of the mail', 'Langue des courriels')} options={options} />;
}

function intentOf(form: FormData, { id }: Plan): Intent {
  const email = cleanEmail(requiredOf(form, 'email'));
  if (!isAddress(email))
    throw new FieldError('email', t('This is not an email address.', 'Ce n’est pas une adresse courriel.'));
  const orNone = (name: string): string | null => textOf(form, name) ?? null;
  const player = orNone('player');
  const body = {
    customer: { email, name: orNone('name') },
    participant: player === null ? null : { name: player },
    program: orNone('program'),
    description: orNone('description'),
    locale: textOf(form, 'locale'),
  };
  return { method: 'PATCH', path: `~/plans/${id}`, body };
}

export function EditDetails({ plan }: { plan: Plan }): JSX.Element {
  const label = t('Edit details', 'Modifier les détails');
  return (
    <Action
      label={label}
      title={label}
      submit={t('Save', 'Enregistrer')}
      done={t('The details are saved.', 'Les détails sont enregistrés.')}
      prepare={(form) => intentOf(form, plan)}
    >
      <Field
        name="email"
        label={t('Email', 'Courriel')}
        inputMode="email"
        defaultValue={plan.customer.email}
        hint={t(
          'With a new address the old links stop working, and the plan is mailed again.',
          'Avec une nouvelle adresse, les anciens liens cessent de fonctionner et le plan est renvoyé.',
        )}
      />
      <Field name="name" label={t('Payer', 'Payeur')} maxLength={200} defaultValue={plan.customer.name} />
      <Field name="player" label={t('Player', 'Participant')} maxLength={200} defaultValue={plan.participant?.name} />
      <Field
        name="description"
        label={t('What it is for', 'Objet')}
        maxLength={1_000}
        defaultValue={plan.description ?? ''}
      />
      <div class="pair">
        <ProgramField program={plan.program} />
        <LanguageSelect locale={plan.locale} />
      </div>
    </Action>
  );
}
