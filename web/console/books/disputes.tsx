import type { JSX } from 'preact';
import { moment, money, NONE } from '../format.js';
import { can } from '../store.js';
import type { Dispute, Payment } from '../types.js';
import { Action } from '../ui/action.js';
import { Badge } from '../ui/badge.js';
import { AmountField, amountOf, Field, requiredOf, Select, textOf } from '../ui/fields.js';
import { Notice, Panel } from '../ui/layout.js';
import { actionsColumn, byId, Table } from '../ui/table.js';
import { t } from '../words.js';

export function RecordDispute({ payment: { id, currency, refundableAmount } }: { payment: Payment }): JSX.Element {
  const label = t('Record a chargeback', 'Inscrire une rétrofacturation');
  return (
    <Action
      label={label}
      title={label}
      submit={t('Record', 'Inscrire')}
      done={t('Recorded. The card’s plans are stopped.', 'C’est inscrit. Les plans de cette carte sont arrêtés.')}
      prepare={(form) => ({
        path: `~/payments/${id}/disputes`,
        body: { amount: amountOf(form, currency), reason: textOf(form, 'reason') },
      })}
    >
      <AmountField
        amount={refundableAmount || undefined}
        currency={currency}
        hint={t('As in the bank’s letter.', 'Comme dans la lettre de la banque.')}
      />
      <Field name="reason" label={t('Reason (optional)', 'Motif (facultatif)')} maxLength={200} />
      <p class="muted">
        {t(
          'No plan will charge this card until you release it. Answer the letter yourself.',
          'Aucun plan ne débitera cette carte tant que vous ne l’aurez pas débloquée. Répondez vous-même à la lettre.',
        )}
      </p>
    </Action>
  );
}

export function ReleaseCard({ paymentId }: { paymentId: string }): JSX.Element | null {
  const label = t('Release the card', 'Débloquer la carte');
  if (!can('write')) return null;
  return (
    <Action
      label={label}
      title={label}
      submit={t('Release', 'Débloquer')}
      done={t('The card is released.', 'La carte est débloquée.')}
      prepare={() => ({ path: `~/payments/${paymentId}/release-card` })}
    >
      <p>
        {t(
          'Do this only if the payer agrees. They will be told, and what is overdue will then be charged.',
          'Ne le faites qu’avec l’accord du payeur. Il sera avisé, puis les versements en retard seront débités.',
        )}
      </p>
    </Action>
  );
}

function Outcome({ dispute: { id, paymentId } }: { dispute: Dispute }): JSX.Element {
  const label = t('Record the outcome', 'Inscrire l’issue');
  return (
    <Action
      label={label}
      look="quiet"
      title={label}
      submit={t('Record', 'Inscrire')}
      done={t('The outcome is recorded.', 'L’issue est inscrite.')}
      prepare={(form) => ({
        path: `~/payments/${paymentId}/disputes/${id}/resolve`,
        body: { outcome: requiredOf(form, 'outcome') },
      })}
    >
      <Select
        name="outcome"
        label={t('Outcome', 'Issue')}
        options={[
          ['lost', t('Lost: the payer keeps the money', 'Perdue : le payeur garde l’argent')],
          ['won', t('Won: the money comes back', 'Gagnée : l’argent revient')],
        ]}
      />
    </Action>
  );
}

export function Disputes({ payment: { id, disputes, currency, cardStopped } }: { payment: Payment }): JSX.Element {
  return (
    <>
      {cardStopped && (
        <Notice tone="warn">
          <p>
            {t(
              'Since this chargeback, no plan charges the card.',
              'Depuis cette rétrofacturation, aucun plan ne débite la carte.',
            )}
          </p>
          <ReleaseCard paymentId={id} />
        </Notice>
      )}
      <Panel title={t('Chargebacks', 'Rétrofacturations')}>
        <Table
          rows={disputes}
          rowKey={byId}
          columns={[
            { title: t('Date', 'Date'), kind: 'whole', cell: ({ createdAt }) => moment(createdAt) },
            { title: t('Reason', 'Motif'), cell: ({ reason }) => reason ?? NONE },
            { title: t('Status', 'État'), cell: ({ status }) => <Badge status={status} /> },
            { title: t('Amount', 'Montant'), kind: 'amount', cell: ({ amount }) => money(amount, currency) },
            ...actionsColumn((dispute: Dispute) => dispute.status !== 'won' && <Outcome dispute={dispute} />),
          ]}
        />
      </Panel>
    </>
  );
}
