import type { JSX } from 'preact';
import { receiptNumberOf } from '#lib/base/core/receipt-number.js';
import { Disputes, RecordDispute } from '../books/disputes.js';
import { cardName, moment, money, NONE, nameOf, providerName, reasonOf, whoseOf } from '../format.js';
import { useGet } from '../loading.js';
import { objectHref } from '../navigation.js';
import { can } from '../store.js';
import { TimelinePanel } from '../timeline/timeline.js';
import type { Payment } from '../types.js';
import { Badge } from '../ui/badge.js';
import { Subject } from '../ui/dialog.js';
import { customerFacts, Facts, Notice, PageHeading, Panel } from '../ui/layout.js';
import { Await } from '../ui/states.js';
import { byId, Table } from '../ui/table.js';
import { t } from '../words.js';
import { Decide, Refund } from './actions.js';
import { PaymentBadge } from './payments.js';

const isUnsettled = (payment: Payment): boolean =>
  [payment, ...payment.refunds].some(({ status }) => status === 'processing' || status === 'unknown');

function Trouble({ payment }: { payment: Payment }): JSX.Element | null {
  if (payment.decline) return <Notice tone="bad">{reasonOf(payment.decline)}</Notice>;
  const refund = payment.refunds.find(({ status }) => status === 'unknown');
  const attempt = refund ?? payment.attempts.find(({ status }) => status === 'unknown');
  if (attempt === undefined) return null;
  return (
    <Notice tone="warn">
      <p>
        {t(
          'The gateway’s answer was lost. Dues is looking it up, and will never send it twice. Do not repeat it.',
          'La réponse de la passerelle s’est perdue. Dues la cherche et n’enverra jamais la demande deux fois. Ne la répétez pas.',
        )}
      </p>
      {can('refund') && (
        <Decide path={`~/payments/${payment.id}`} refundId={refund?.id} reference={attempt.reference} />
      )}
    </Notice>
  );
}

function Refunds({ payment: { refunds, currency } }: { payment: Payment }): JSX.Element {
  return (
    <Panel title={t('Refunds', 'Remboursements')}>
      <Table
        rows={refunds}
        rowKey={byId}
        columns={[
          { title: t('Date', 'Date'), kind: 'whole', cell: ({ createdAt }) => moment(createdAt) },
          { title: t('Reason', 'Motif'), cell: ({ reason }) => reason ?? NONE },
          { title: t('Status', 'État'), cell: ({ status }) => <Badge status={status} /> },
          { title: t('Amount', 'Montant'), kind: 'amount', cell: ({ amount }) => money(amount, currency) },
        ]}
      />
    </Panel>
  );
}

function Details({ payment }: { payment: Payment }): JSX.Element {
  const { currency, breakdown, planId, refundedAmount, attempts } = payment;
  const unlessPlain = (amount: number): string | false => amount !== payment.amount && money(amount, currency);
  return (
    <Panel title={t('Details', 'Détails')}>
      <Facts
        facts={[
          ...customerFacts(payment.customer),
          [t('Card', 'Carte'), cardName(payment.card)],
          [t('Date', 'Date'), moment(payment.createdAt)],
          [t('Payer paid', 'Payé par le payeur'), unlessPlain(breakdown.payerPays)],
          [t('You receive', 'Vous recevez'), unlessPlain(breakdown.merchantGets)],
          [t('Refunded', 'Remboursé'), refundedAmount > 0 && money(refundedAmount, currency)],
          [t('Program', 'Programme'), payment.program],
          [t('Receipt', 'Reçu'), payment.status === 'succeeded' && receiptNumberOf(payment.id)],
          [t('Order', 'Commande'), payment.orderId],
          [
            t('Part of', 'Fait partie de'),
            planId && <a href={objectHref(planId)}>{t('An instalment plan', 'Un plan de versements')}</a>,
          ],
          [t('Provider', 'Fournisseur'), providerName(payment.provider)],
          [t('Reference', 'Référence'), <code>{attempts[0]?.reference}</code>],
          [t('Id', 'Identifiant'), <code>{payment.id}</code>],
          ...Object.entries(payment.metadata),
        ]}
      />
    </Panel>
  );
}

export function PaymentPage({ id }: { id: string }): JSX.Element {
  const loaded = useGet<Payment>(`~/payments/${id}`, isUnsettled);
  const { value: known } = loaded;
  return (
    <Subject.Provider value={known}>
      <PageHeading
        back={{ path: '/payments', label: t('Payments', 'Paiements') }}
        title={known ? money(known.amount, known.currency) : t('Payment', 'Paiement')}
        badge={known && <PaymentBadge payment={known} />}
        subtitle={known && [nameOf(known.customer), whoseOf(known), known.description].filter(Boolean).join(' · ')}
      >
        {known?.status === 'succeeded' && can('write') && <RecordDispute payment={known} />}
        {known && can('refund') && known.refundableAmount > 0 && <Refund payment={known} />}
      </PageHeading>
      <Await loaded={loaded}>
        {(payment) => (
          <>
            <Trouble payment={payment} />
            {payment.disputes.length > 0 && <Disputes payment={payment} />}
            <div class="columns">
              <div>
                {payment.refunds.length > 0 && <Refunds payment={payment} />}
                <TimelinePanel
                  key={isUnsettled(payment)}
                  id={id}
                  currency={payment.currency}
                  isUnsettled={isUnsettled(payment)}
                />
              </div>
              <Details payment={payment} />
            </div>
          </>
        )}
      </Await>
    </Subject.Provider>
  );
}
