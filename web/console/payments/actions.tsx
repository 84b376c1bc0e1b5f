import type { JSX } from 'preact';
import { cardName, money, nameOf } from '../format.js';
import { FieldError } from '../problems.js';
import type { Payment } from '../types.js';
import { Action, type Intent } from '../ui/action.js';
import { AmountField, amountOf, Field, requiredOf, Select, textOf } from '../ui/fields.js';
import { t } from '../words.js';

export function Refund({ payment }: { payment: Payment }): JSX.Element {
  const { id, currency, refundableAmount, customer, card } = payment;
  const left = money(refundableAmount, currency);
  const prepare = (form: FormData): Intent => {
    const amount = amountOf(form, currency);
    if (amount > refundableAmount)
      throw new FieldError('amount', t(`Only ${left} is left to refund.`, `Il ne reste que ${left} à rembourser.`));
    const [sum, to] = [money(amount, currency), nameOf(customer) + (card?.last4 ? ` (${cardName(card)})` : '')];
    return {
      path: `~/payments/${id}/refunds`,
      body: { amount, reason: textOf(form, 'reason') },
      confirmation: {
        question: t(
          `Refund ${sum} to ${to}? This cannot be undone.`,
          `Rembourser ${sum} à ${to}? Cette action est irréversible.`,
        ),
        button: t(`Refund ${sum}`, `Rembourser ${sum}`),
      },
    };
  };
  return (
    <Action
      label={t('Refund', 'Rembourser')}
      look="primary"
      title={t('Refund this payment', 'Rembourser ce paiement')}
      submit={t('Continue', 'Continuer')}
      done={t('The refund was made.', 'Le remboursement est fait.')}
      prepare={prepare}
    >
      <AmountField
        amount={refundableAmount}
        currency={currency}
        hint={t(`Up to ${left}. Fees are not given back.`, `Jusqu’à ${left}. Les frais ne sont pas remboursés.`)}
      />
      <Field name="reason" label={t('Reason (optional)', 'Motif (facultatif)')} maxLength={200} />
      {payment.planId !== null && (
        <p class="muted">
          {t('The instalment stays paid, and its plan goes on.', 'Le versement reste payé et son plan continue.')}
        </p>
      )}
    </Action>
  );
}

/** For a payment, refund or checkout that the gateway's books have not settled. */
export function Decide({
  path,
  refundId,
  reference,
}: {
  path: string;
  refundId?: string;
  reference?: string;
}): JSX.Element {
  return (
    <Action
      label={t('Decide by hand', 'Trancher à la main')}
      title={t('What does the gateway’s portal show?', 'Que montre le portail de la passerelle?')}
      submit={t('Record', 'Enregistrer')}
      done={t('The outcome is recorded.', 'Le résultat est enregistré.')}
      prepare={(form) => ({
        path: `${path}/resolve`,
        body: { outcome: requiredOf(form, 'outcome'), note: requiredOf(form, 'note'), refundId },
      })}
    >
      <p class="muted">
        {t('Search the portal for', 'Cherchez dans le portail')} <code>{reference}</code>
      </p>
      <Select
        name="outcome"
        label={t('Outcome', 'Résultat')}
        options={[
          ['failed', t('No money moved', 'Aucun montant n’a bougé')],
          ['succeeded', t('It went through', 'L’opération a abouti')],
        ]}
      />
      <Field name="note" label={t('What you saw', 'Ce que vous avez constaté')} maxLength={300} />
    </Action>
  );
}
