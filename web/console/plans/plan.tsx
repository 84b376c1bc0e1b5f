import type { JSX } from 'preact';
import { ReleaseCard } from '../books/disputes.js';
import { OfflineOfPlan } from '../books/offline.js';
import { cardName, moment, money, nameOf, reasonOf } from '../format.js';
import { useGet } from '../loading.js';
import { can } from '../store.js';
import { TimelinePanel } from '../timeline/timeline.js';
import type { Plan } from '../types.js';
import { Badge } from '../ui/badge.js';
import { customerFacts, Facts, Figure, Notice, PageHeading, Panel } from '../ui/layout.js';
import { Await } from '../ui/states.js';
import { t } from '../words.js';
import { Instalments } from './instalments.js';
import { cardProblemOf, nextStepOf, owedNow } from './past-due.js';
import { CopyLink, Remind } from './payer-actions.js';
import { ChangeStage } from './stage-actions.js';

function Notices({ plan }: { plan: Plan }): JSX.Element {
  const { pastDue, pendingChange, status } = plan;
  return (
    <>
      {pendingChange && (
        <Notice tone="warn">
          {t(
            'The gateway has not confirmed the last change yet, so it does not show below. Dues goes on trying.',
            'La passerelle n’a pas encore confirmé la dernière modification, qui ne paraît donc pas ci-dessous. Dues continue d’essayer.',
          )}
        </Notice>
      )}
      {pastDue && status === 'past_due' && (
        <Notice tone="bad">{`${reasonOf(pastDue.decline)} ${nextStepOf(pastDue)}`}</Notice>
      )}
      {plan.disputedPaymentId && plan.balance > 0 && (
        <Notice tone="warn">
          <p>{cardProblemOf(plan)}</p>
          <ReleaseCard paymentId={plan.disputedPaymentId} />
        </Notice>
      )}
      {status === 'needs_card' && !plan.disputedPaymentId && (
        <Notice tone="warn">
          {cardProblemOf(plan)}{' '}
          {t(
            'Nothing is charged until the payer adds a card from their link.',
            'Rien n’est débité tant que le payeur n’a pas ajouté de carte depuis son lien.',
          )}
        </Notice>
      )}
    </>
  );
}

function Body({ plan }: { plan: Plan }): JSX.Element {
  const { id, currency, card, scheduleId } = plan;
  const expiry = card?.expiryMonth && `${String(card.expiryMonth).padStart(2, '0')}/${card.expiryYear}`;
  return (
    <>
      <Notices plan={plan} />
      <dl class="figures">
        <Figure label={t('Total', 'Total')} value={money(plan.total, currency)} />
        <Figure
          label={t('Paid', 'Payé')}
          value={money(plan.paid, currency)}
          note={plan.refunded > 0 && `${t('Refunded:', 'Remboursé :')} ${money(plan.refunded, currency)}`}
        />
        <Figure label={t('Balance', 'Solde')} value={money(plan.balance, currency)} />
        <Figure
          label={t('Past due', 'En retard')}
          value={money(owedNow(plan), currency)}
          tone={owedNow(plan) > 0 ? 'bad' : ''}
        />
      </dl>
      <Instalments plan={plan} />
      <OfflineOfPlan plan={plan} />
      <div class="columns">
        <TimelinePanel
          key={plan.pendingChange?.requestedAt}
          id={id}
          currency={currency}
          isUnsettled={plan.pendingChange !== null}
        />
        <Panel title={t('Details', 'Détails')}>
          <Facts
            facts={[
              ...customerFacts(plan.customer),
              [t('Card', 'Carte'), cardName(card)],
              [t('Expires', 'Expiration'), expiry],
              [t('Agreed total', 'Total convenu'), money(plan.agreedTotal, currency)],
              [t('Created', 'Création'), moment(plan.createdAt)],
              [t('Schedule id', 'Échéancier'), scheduleId && <code>{scheduleId}</code>],
              [t('Id', 'Identifiant'), <code>{id}</code>],
              ...Object.entries(plan.metadata),
            ]}
          />
        </Panel>
      </div>
    </>
  );
}

export function PlanPage({ id }: { id: string }): JSX.Element {
  const loaded = useGet<Plan>(`~/plans/${id}`, ({ pendingChange }) => pendingChange !== null);
  const { value: plan } = loaded;
  return (
    <>
      <PageHeading
        back={{ path: '/plans', label: t('Plans', 'Plans') }}
        title={plan ? nameOf(plan.customer) : t('Plan', 'Plan')}
        badge={plan && <Badge status={plan.status} />}
        subtitle={plan?.description}
      >
        {plan && can('write') && plan.status !== 'canceled' && plan.status !== 'completed' && (
          <>
            {plan.status !== 'paused' && <Remind plan={plan} />}
            <CopyLink plan={plan} />
            <ChangeStage plan={plan} verb={plan.status === 'paused' ? 'resume' : 'pause'} />
            <ChangeStage plan={plan} verb="cancel" />
          </>
        )}
      </PageHeading>
      <Await loaded={loaded}>{(known) => <Body plan={known} />}</Await>
    </>
  );
}
