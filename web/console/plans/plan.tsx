import type { JSX } from 'preact';
import { ReleaseCard } from '../books/disputes.js';
import { OfflineOfPlan } from '../books/offline.js';
import { cardName, expiryOf, moment, money, nameOf, whoseOf } from '../format.js';
import { useGet } from '../loading.js';
import { href } from '../navigation.js';
import { can } from '../store.js';
import { TimelinePanel } from '../timeline/timeline.js';
import type { Plan } from '../types.js';
import { Subject } from '../ui/dialog.js';
import { customerFacts, Facts, Figure, Notice, PageHeading, Panel } from '../ui/layout.js';
import { Await } from '../ui/states.js';
import { t } from '../words.js';
import { EditDetails, LANGUAGES } from './details.js';
import { Discount, Withdraw, WithdrawalNotice } from './giving-back.js';
import { Instalments } from './instalments.js';
import { cardProblemOf, nextStepOf, owedNow, troubleOf } from './past-due.js';
import { CopyLink, Remind } from './payer-actions.js';
import { PlanBadge } from './plans.js';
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
        <Notice tone={pastDue.newCard ? 'good' : 'bad'}>{`${troubleOf(pastDue)} ${nextStepOf(pastDue)}`}</Notice>
      )}
      <WithdrawalNotice plan={plan} />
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
  const discounts = plan.discounts.map(({ amount, reason, createdAt }) => (
    <p key={createdAt}>{`${money(amount, currency)} · ${reason}`}</p>
  ));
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
        <Panel title={t('Details', 'Détails')} aside={can('write') && <EditDetails plan={plan} />}>
          <Facts
            facts={[
              ...customerFacts(plan.customer),
              [t('Card', 'Carte'), plan.autopay ? cardName(card) : t('None is kept', 'Aucune n’est conservée')],
              [t('Expires', 'Expiration'), expiryOf(card)],
              [t('Player', 'Participant'), plan.participant?.name],
              [
                t('Program', 'Programme'),
                plan.program && <a href={href('/plans', { program: plan.program })}>{plan.program}</a>,
              ],
              [t('Language', 'Langue'), LANGUAGES[plan.locale]],
              [t('Discounts', 'Rabais'), discounts.length > 0 && discounts],
              [t('Reminded', 'Relancé'), plan.remindedAt && moment(plan.remindedAt)],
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
  const loaded = useGet<Plan>(
    `~/plans/${id}`,
    ({ pendingChange, withdrawal }) => pendingChange !== null || withdrawal?.status === 'running',
  );
  const { value: plan } = loaded;
  return (
    <Subject.Provider value={plan}>
      <PageHeading
        back={{ path: '/plans', label: t('Plans', 'Plans') }}
        title={plan ? nameOf(plan.customer) : t('Plan', 'Plan')}
        badge={plan && <PlanBadge plan={plan} />}
        subtitle={plan && [whoseOf(plan), plan.description].filter(Boolean).join(' · ')}
      >
        {plan && can('write') && plan.status !== 'canceled' && plan.status !== 'completed' && (
          <>
            {plan.status !== 'paused' && <Remind plan={plan} />}
            <CopyLink plan={plan} />
            <Discount plan={plan} />
            <ChangeStage plan={plan} verb={plan.status === 'paused' ? 'resume' : 'pause'} />
            <ChangeStage plan={plan} verb="cancel" />
          </>
        )}
        {plan && can('refund') && (plan.status !== 'canceled' || plan.paid > plan.refunded) && <Withdraw plan={plan} />}
      </PageHeading>
      <Await loaded={loaded}>{(known) => <Body plan={known} />}</Await>
    </Subject.Provider>
  );
}
