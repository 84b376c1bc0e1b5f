import type { JSX } from 'preact';
import { sumAmounts } from '#lib/base/core/money.js';
import { type Instalment } from '#lib/client/api.js';
import { RemindAll } from '../bulk/actions.js';
import { day, moment, money, reasonOf } from '../format.js';
import { useList } from '../loading.js';
import { objectHref } from '../navigation.js';
import { can } from '../store.js';
import type { Plan } from '../types.js';
import { Download } from '../ui/download.js';
import { PageHeading, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { actionsColumn, byId, type Column, PagedTable, Payer } from '../ui/table.js';
import { t, type Words, wordFor } from '../words.js';
import { Collect, RecordCheque } from './instalment-actions.js';
import { CopyLink, Remind } from './payer-actions.js';

type PastDue = NonNullable<Plan['pastDue']>;

const STEPS: Record<NonNullable<PastDue['nextStep']>['action'], Words> = {
  retry: ['Dues tries the card again on', 'Dues réessaie la carte le'],
  reschedule: ['Dues reschedules it on', 'Dues le replanifie le'],
  leave_past_due: ['Dues sends a final notice on', 'Dues envoie un dernier avis le'],
  skip: ['Dues skips this instalment on', 'Dues saute ce versement le'],
  pause: ['Dues pauses the plan on', 'Dues suspend le plan le'],
  cancel: ['Dues cancels the plan on', 'Dues annule le plan le'],
};

export const troubleOf = ({ newCard, decline }: PastDue): string =>
  newCard ? t('There is a new card.', 'Il y a une nouvelle carte.') : reasonOf(decline);

export function nextStepOf({ nextStep }: PastDue): string {
  if (nextStep) return `${wordFor(STEPS, nextStep.action)} ${day(nextStep.on)}.`;
  return t('Dues will not try again. Contact the payer.', 'Dues ne réessaiera pas. Contactez le payeur.');
}

const CARD_PROBLEMS: Record<NonNullable<Plan['cardProblem']>, Words> = {
  deleted: ['The card was deleted.', 'La carte a été supprimée.'],
  closed: ['The card’s account is closed.', 'Le compte de la carte est fermé.'],
  disputed: ['A chargeback has stopped this card.', 'Une rétrofacturation a bloqué cette carte.'],
  barred: ['The issuer forbids trying the card again.', 'L’émetteur interdit de réessayer la carte.'],
};

export const cardProblemOf = ({ cardProblem }: Plan): string =>
  cardProblem ? wordFor(CARD_PROBLEMS, cardProblem) : '';

/** An instalment that was declined today is not overdue yet, but it is owed. */
export const owedNow = ({ instalments }: Plan): number =>
  sumAmounts(instalments.filter(({ overdue, decline }) => overdue || decline !== null));

const oldestLate = ({ instalments }: Plan): Instalment | undefined =>
  instalments.find(({ status }) => status === 'declined') ?? instalments.find(({ overdue }) => overdue);

function reasonAndStep(plan: Plan): [reason: string, step: string] {
  const { status, pastDue } = plan;
  if (status === 'paused')
    return [
      t('The plan is paused.', 'Le plan est suspendu.'),
      t('Nothing is charged or chased.', 'Rien n’est débité ni relancé.'),
    ];
  if (!plan.autopay)
    return [
      t('The request is not paid.', 'La demande n’est pas payée.'),
      t('Dues asks the payer for two weeks.', 'Dues relance le payeur pendant deux semaines.'),
    ];
  if (plan.instalments.some(({ awaitingNotice, overdue }) => awaitingNotice && overdue))
    return [
      t('The charge waits until the payer is told.', 'Le débit attend que le payeur soit avisé.'),
      t('If the mail fails, see Review items.', 'Si le courriel échoue, voyez « À vérifier ».'),
    ];
  if (pastDue) return [troubleOf(pastDue), nextStepOf(pastDue)];
  if (status === 'needs_card')
    return [
      cardProblemOf(plan) || t('There is no card.', 'Il n’y a pas de carte.'),
      t('Dues asks the payer for two weeks.', 'Dues relance le payeur pendant deux semaines.'),
    ];
  const heldUntil = oldestLate(plan)?.heldUntil;
  if (heldUntil)
    return [
      t('The payer has been given notice.', 'Le payeur a reçu un préavis.'),
      `${t('Not charged before', 'Pas débité avant le')} ${day(heldUntil)}.`,
    ];
  return [t('Not charged yet.', 'Pas encore débité.'), t('Dues is catching up.', 'Dues rattrape le retard.')];
}

function Actions({ plan }: { plan: Plan }): JSX.Element {
  const instalment = oldestLate(plan);
  return (
    <>
      {plan.status !== 'paused' && <Remind plan={plan} />}
      {instalment && plan.card && !plan.cardProblem && <Collect plan={plan} instalment={instalment} />}
      <CopyLink plan={plan} />
      {instalment && <RecordCheque plan={plan} instalment={instalment} />}
    </>
  );
}

function since({ instalments, pastDue }: Plan): string | undefined {
  const date = instalments.find(({ overdue }) => overdue)?.dueOn ?? pastDue?.since;
  return date && day(date);
}

const columns = (): Column<Plan>[] => [
  { title: t('Payer', 'Payeur'), cell: ({ customer, id }) => <Payer customer={customer} to={objectHref(id)} /> },
  { title: t('Since', 'Depuis'), kind: 'whole', cell: since },
  {
    title: t('Reason and next step', 'Motif et suite'),
    cell(plan) {
      const [reason, step] = reasonAndStep(plan);
      return (
        <>
          {reason}
          <small>{step}</small>
          {plan.remindedAt && <small>{`${t('Reminded on', 'Relancé le')} ${moment(plan.remindedAt)}`}</small>}
        </>
      );
    },
  },
  {
    title: t('Past due', 'En retard'),
    kind: 'amount',
    cell: (plan) => money(owedNow(plan), plan.currency),
  },
  ...actionsColumn((plan: Plan) => <Actions plan={plan} />),
];

export function PastDuePage(): JSX.Element {
  const list = useList<Plan>('~/plans?overdue=true', ({ pendingChange }) => pendingChange !== null);
  return (
    <>
      <PageHeading
        title={t('Past due', 'En retard')}
        subtitle={t(
          'Plans with an instalment that is late or was declined, and what happens next.',
          'Les plans dont un versement est en retard ou a été refusé, et la suite prévue.',
        )}
      >
        <Download name="past-due" />
        {can('write') && Boolean(list.value?.data.length) && <RemindAll />}
      </PageHeading>
      <Panel>
        <PagedTable
          list={list}
          rowKey={byId}
          columns={columns()}
          empty={<Empty icon="check" title={t('Everyone is up to date', 'Tout le monde est à jour')} />}
        />
      </Panel>
    </>
  );
}
