import type { JSX } from 'preact';
import { day, money, reasonOf } from '../format.js';
import { useList } from '../loading.js';
import { objectHref } from '../navigation.js';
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

export function nextStepOf({ nextStep }: PastDue): string {
  if (nextStep) return `${wordFor(STEPS, nextStep.action)} ${day(nextStep.on)}.`;
  return t('Dues will not try again. Contact the payer.', 'Dues ne réessaiera pas. Contactez le payeur.');
}

function Actions({ plan }: { plan: Plan }): JSX.Element {
  const instalment = plan.instalments.find(({ id }) => id === plan.pastDue?.instalmentId);
  return (
    <>
      <Remind plan={plan} />
      {instalment && <Collect plan={plan} instalment={instalment} />}
      <CopyLink plan={plan} />
      {instalment && <RecordCheque plan={plan} instalment={instalment} />}
    </>
  );
}

const columns = (): Column<Plan>[] => [
  { title: t('Payer', 'Payeur'), cell: ({ customer, id }) => <Payer customer={customer} to={objectHref(id)} /> },
  { title: t('Since', 'Depuis'), kind: 'whole', cell: ({ pastDue }) => pastDue && day(pastDue.since) },
  {
    title: t('Reason and next step', 'Motif et suite'),
    cell: ({ pastDue }) =>
      pastDue && (
        <>
          {reasonOf(pastDue.decline)}
          <small>{nextStepOf(pastDue)}</small>
        </>
      ),
  },
  {
    title: t('Past due', 'En retard'),
    kind: 'amount',
    cell: ({ pastDue, currency }) => money(pastDue?.amount ?? 0, currency),
  },
  ...actionsColumn((plan: Plan) => <Actions plan={plan} />),
];

export function PastDuePage(): JSX.Element {
  const list = useList<Plan>('~/plans?status=past_due', ({ pendingChange }) => pendingChange !== null);
  return (
    <>
      <PageHeading
        title={t('Past due', 'En retard')}
        subtitle={t(
          'Plans with a declined instalment, and what happens next.',
          'Les plans dont un versement a été refusé, et la suite prévue.',
        )}
      >
        <Download name="past-due" />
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
