import type { JSX } from 'preact';
import { cardName, day, money } from '../format.js';
import type { Instalment, Plan } from '../types.js';
import { Action } from '../ui/action.js';
import type { OpenerProps } from '../ui/dialog.js';
import { AmountField, amountOf, Checkbox, Field, optionsOf, requiredOf, Select, textOf } from '../ui/fields.js';
import { Notice } from '../ui/layout.js';
import { t, type Words } from '../words.js';
import { ChargesToCome } from './charges-to-come.js';

interface Props extends Pick<OpenerProps, 'look'> {
  plan: Plan;
  instalment: Instalment;
}

export const OFFLINE_METHODS: Record<NonNullable<Instalment['offlineMethod']>, Words> = {
  cheque: ['Cheque', 'Chèque'],
  cash: ['Cash', 'Comptant'],
  transfer: ['Transfer', 'Virement'],
  grant: ['Grant', 'Subvention'],
  other: ['Other', 'Autre'],
};

const pathOf = ({ plan, instalment }: Props): string => `~/plans/${plan.id}/instalments/${instalment.id}`;

function Which({ plan, instalment: { amount, dueOn } }: Props): JSX.Element {
  return (
    <p class="subject">
      <strong>{money(amount, plan.currency)}</strong> · {t('due', 'dû le')} {day(dueOn)}
    </p>
  );
}

function Terms({ plan, instalment }: { plan: Plan; instalment?: Instalment }): JSX.Element {
  const agreed = money(plan.agreedTotal, plan.currency);
  return (
    <>
      <AmountField amount={instalment?.amount} currency={plan.currency} />
      <Field name="dueOn" type="date" label={t('Due date', 'Date d’échéance')} defaultValue={instalment?.dueOn} />
      <Checkbox name="allowIncrease">
        {t(`The payer agrees to a total above ${agreed}`, `Le payeur accepte un total supérieur à ${agreed}`)}
      </Checkbox>
    </>
  );
}

const termsOf = (form: FormData, { currency }: Plan): object => ({
  amount: amountOf(form, currency),
  dueOn: requiredOf(form, 'dueOn'),
  allowIncrease: form.has('allowIncrease'),
});

export function AddInstalment({ plan }: { plan: Plan }): JSX.Element {
  const label = t('Add an instalment', 'Ajouter un versement');
  return (
    <Action
      label={label}
      title={label}
      submit={t('Add', 'Ajouter')}
      done={t('The instalment was added.', 'Le versement est ajouté.')}
      prepare={(form) => ({ path: `~/plans/${plan.id}/instalments`, body: termsOf(form, plan) })}
    >
      <Terms plan={plan} />
    </Action>
  );
}

export function EditInstalment(props: Props): JSX.Element {
  return (
    <Action
      label={t('Edit', 'Modifier')}
      look={props.look}
      title={t('Edit this instalment', 'Modifier ce versement')}
      submit={t('Save', 'Enregistrer')}
      done={t('The instalment was changed.', 'Le versement est modifié.')}
      prepare={(form) => ({ method: 'PATCH', path: pathOf(props), body: termsOf(form, props.plan) })}
    >
      <Terms {...props} />
      <ChargesToCome plan={props.plan} settling={props.instalment} />
    </Action>
  );
}

export function Collect(props: Props): JSX.Element {
  const { plan, instalment } = props;
  const sum = money(instalment.amount, plan.currency);
  return (
    <Action
      label={instalment.status === 'declined' ? t('Retry', 'Réessayer') : t('Charge', 'Débiter')}
      look={props.look}
      title={t('Charge the card now', 'Débiter la carte maintenant')}
      submit={t(`Charge ${sum}`, `Débiter ${sum}`)}
      done={t('The instalment is paid.', 'Le versement est payé.')}
      prepare={() => ({ path: `${pathOf(props)}/collect` })}
    >
      <Which {...props} />
      <p>{cardName(plan.card)}</p>
      {instalment.awaitingNotice && (
        <Notice tone="warn">
          {t(
            'The payer has not been told of this charge. Tell them first.',
            'Le payeur n’a pas été avisé de ce débit. Avisez-le d’abord.',
          )}
        </Notice>
      )}
      {instalment.heldUntil && (
        <Notice tone="warn">{`${t('The payer expects no charge before', 'Le payeur n’attend aucun débit avant le')} ${day(instalment.heldUntil)}.`}</Notice>
      )}
      <ChargesToCome plan={props.plan} settling={props.instalment} />
    </Action>
  );
}

export function RecordCheque(props: Props): JSX.Element {
  return (
    <Action
      label={t('Record a cheque', 'Inscrire un chèque')}
      look={props.look}
      title={t('Record a cheque or other payment', 'Inscrire un chèque ou un autre paiement')}
      submit={t('Record', 'Inscrire')}
      done={t(
        'Recorded. The card will not be charged for it.',
        'C’est inscrit. La carte ne sera pas débitée de ce versement.',
      )}
      prepare={(form) => ({
        path: `${pathOf(props)}/offline-payment`,
        body: { method: textOf(form, 'method'), note: textOf(form, 'note') },
      })}
    >
      <Which {...props} />
      <ChargesToCome plan={props.plan} settling={props.instalment} />
      <Select name="method" label={t('Paid by', 'Mode de paiement')} options={optionsOf(OFFLINE_METHODS)} />
      <Field
        name="note"
        label={t('Cheque number or note (optional)', 'Numéro de chèque ou note (facultatif)')}
        hint={t(
          'Cash a cheque only once the instalment shows as paid.',
          'N’encaissez un chèque qu’une fois le versement marqué payé.',
        )}
        maxLength={100}
      />
    </Action>
  );
}

export function RemoveInstalment(props: Props): JSX.Element {
  return (
    <Action
      label={t('Remove', 'Retirer')}
      look={props.look}
      title={t('Remove this instalment', 'Retirer ce versement')}
      submit={t('Remove', 'Retirer')}
      isDangerous
      done={t('The instalment was removed.', 'Le versement est retiré.')}
      prepare={(form) =>
        form.has('writeOff') ? { path: `${pathOf(props)}/write-off` } : { method: 'DELETE', path: pathOf(props) }
      }
    >
      <Which {...props} />
      <p>
        {t(
          'It will never be charged, and the plan’s total goes down.',
          'Il ne sera jamais débité et le total du plan diminue.',
        )}
      </p>
      <ChargesToCome plan={props.plan} settling={props.instalment} />
      <Checkbox name="writeOff">{t('Record it as written off', 'L’inscrire comme radié')}</Checkbox>
    </Action>
  );
}
