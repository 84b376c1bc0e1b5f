// Withdrawals and discounts: the dialogs, and what a plan says of them afterwards.
import type { JSX } from 'preact';
import { send } from '../api.js';
import { moment, money } from '../format.js';
import type { Plan, WithdrawalPreview } from '../types.js';
import { Action, type Intent } from '../ui/action.js';
import { AmountField, amountOf, Field, requiredOf, textOf } from '../ui/fields.js';
import { Facts, Notice } from '../ui/layout.js';
import { t } from '../words.js';

export const givingBackFacts = (
  { refund, refundOffline }: WithdrawalPreview,
  currency?: string,
): [string, string | false][] => [
  [t('Back to cards', 'Sur les cartes'), money(refund, currency)],
  [t('For you to return by hand', 'À remettre vous-même'), refundOffline > 0 && money(refundOffline, currency)],
];

export function Reason({ isOptional = false }: { isOptional?: boolean }): JSX.Element {
  return (
    <Field
      name="reason"
      label={isOptional ? t('Reason (optional)', 'Motif (facultatif)') : t('Reason', 'Motif')}
      hint={t('Only staff see it.', 'Seul le personnel le voit.')}
      maxLength={200}
    />
  );
}

async function withdrawal(form: FormData, { id, currency, balance }: Plan): Promise<Intent> {
  const path = `~/plans/${id}/withdraw`;
  const body = { keep: amountOf(form, currency, true), reason: textOf(form, 'reason') };
  const { reply } = await send<WithdrawalPreview>({ method: 'POST', path: `${path}?dryRun=true`, body });
  const sum = money(reply.refund, currency);
  const facts: [string, string | false][] = [
    ...givingBackFacts(reply, currency),
    [t('No longer owed', 'Ne sera plus dû'), money(balance, currency)],
  ];
  const confirmation = {
    question: t(
      'The plan is canceled, and this cannot be undone.',
      'Le plan sera annulé. Cette action est irréversible.',
    ),
    details: <Facts facts={facts} />,
    button:
      reply.refund > 0 ? t(`Withdraw and refund ${sum}`, `Retirer et rembourser ${sum}`) : t('Withdraw', 'Retirer'),
  };
  return { path, body, confirmation };
}

export function Withdraw({ plan }: { plan: Plan }): JSX.Element {
  const { currency, offlineRefunds } = plan;
  const held = money(
    offlineRefunds.reduce((sum, { amount }) => sum - amount, plan.paid - plan.refunded),
    currency,
  );
  const label = t('Withdraw', 'Retirer du programme');
  return (
    <Action
      label={label}
      title={label}
      submit={t('Preview', 'Aperçu')}
      done={t('The withdrawal is recorded.', 'Le retrait est inscrit.')}
      prepare={(form) => withdrawal(form, plan)}
    >
      <AmountField
        label={t('The club keeps', 'Le club garde')}
        currency={currency}
        hint={t(
          `Of the ${held} that it holds. Write 0 to give it all back.`,
          `Sur les ${held} qu’il détient. Écrivez 0 pour tout rendre.`,
        )}
      />
      <Reason isOptional />
    </Action>
  );
}

export function Discount({ plan: { id, currency, balance } }: { plan: Plan }): JSX.Element {
  const label = t('Discount', 'Accorder un rabais');
  const left = money(balance, currency);
  return (
    <Action
      label={label}
      title={label}
      submit={t('Take it off', 'Déduire')}
      done={t(
        'The discount is applied, and the payer will be told.',
        'Le rabais est appliqué, et le payeur sera avisé.',
      )}
      prepare={(form) => ({
        path: `~/plans/${id}/discount`,
        body: { amount: amountOf(form, currency), reason: requiredOf(form, 'reason') },
      })}
    >
      <AmountField
        currency={currency}
        hint={t(`It is spread over the ${left} left to pay.`, `Il est réparti sur les ${left} qui restent à payer.`)}
      />
      <Reason />
    </Action>
  );
}

export function WithdrawalNotice({ plan: { withdrawal, currency } }: { plan: Plan }): JSX.Element | null {
  if (withdrawal === null) return null;
  const { status, refund, refundOffline, notRefunded, reason, requestedAt } = withdrawal;
  const [back, byHand, missing] = [refund - notRefunded, refundOffline, notRefunded].map((amount) =>
    money(amount, currency),
  );
  const parts = [
    status === 'running'
      ? t('The withdrawal is under way. Dues sees it through.', 'Le retrait est en cours. Dues le mène à terme.')
      : t(
          `Withdrawn on ${moment(requestedAt)}, with ${back} back to cards.`,
          `Retrait du ${moment(requestedAt)} : ${back} remboursés sur carte.`,
        ),
    refundOffline > 0 && t(`Return ${byHand} by hand.`, `Remettez ${byHand} vous-même.`),
    notRefunded > 0 && t(`${missing} could not be refunded.`, `La somme de ${missing} n’a pas pu être remboursée.`),
    status === 'incomplete' && t('See the review items.', 'Voyez les éléments à vérifier.'),
    reason && `${t('Reason:', 'Motif :')} ${reason}`,
  ];
  return (
    <Notice tone={status === 'completed' && refundOffline === 0 ? 'good' : 'warn'}>
      {parts.filter(Boolean).join(' ')}
    </Notice>
  );
}
