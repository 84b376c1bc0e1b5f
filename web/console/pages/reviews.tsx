import type { JSX } from 'preact';
import { moment, money, NONE } from '../format.js';
import { useList } from '../loading.js';
import { objectHref, type Place } from '../navigation.js';
import { can } from '../store.js';
import { actorName } from '../timeline/timeline.js';
import type { ReviewItem } from '../types.js';
import { Action } from '../ui/action.js';
import { Field, requiredOf } from '../ui/fields.js';
import { PageHeading, Panel, Tabs } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { byId, type Column, PagedTable } from '../ui/table.js';
import { t, type Words, wordFor } from '../words.js';

const TITLES: Record<string, Words> = {
  payment_unknown: ['A payment’s outcome is unknown', 'Le résultat d’un paiement est inconnu'],
  refund_unknown: ['A refund’s outcome is unknown', 'Le résultat d’un remboursement est inconnu'],
  checkout_unknown: ['A checkout’s outcome is unknown', 'Le résultat d’une page de paiement est inconnu'],
  late_approval: ['An approval came late', 'Une approbation est arrivée en retard'],
  missing_at_gateway: ['The gateway lacks one of our payments', 'Un de nos paiements manque à la passerelle'],
  schedule_entry_unmatched: [
    'The gateway has an instalment that we lack',
    'La passerelle a un versement que nous n’avons pas',
  ],
  late_failure: ['A payment failed after it had succeeded', 'Un paiement réussi a ensuite échoué'],
  amount_mismatch: ['The gateway shows another amount', 'La passerelle indique un autre montant'],
  unmatched_charge: ['A charge was made outside Dues', 'Un débit a été fait hors de Dues'],
  unmatched_refund: ['A refund was made outside Dues', 'Un remboursement a été fait hors de Dues'],
  transactions_unreadable: ['The gateway’s books could not be read', 'Les livres de la passerelle sont illisibles'],
  gateway_credentials: ['The gateway refuses the credentials', 'La passerelle refuse les identifiants'],
  card_not_redacted: ['A deleted card is still at the gateway', 'Une carte supprimée est encore à la passerelle'],
  notifications_ignored: ['Notifications were ignored', 'Des notifications ont été ignorées'],
  schedule_not_adopted: ['A schedule could not be adopted', 'Un échéancier n’a pas pu être repris'],
  plan_not_charged: ['A plan is not being charged', 'Un plan n’est pas débité'],
  plan_change_stuck: ['A change to a plan is stuck', 'La modification d’un plan est bloquée'],
  plan_change_failed: ['A change to a plan failed', 'La modification d’un plan a échoué'],
};

export const reviewTitle = ({ type }: ReviewItem): string =>
  wordFor(TITLES, type).replace(/^./, (letter) => letter.toUpperCase());

function Resolve({ item }: { item: ReviewItem }): JSX.Element {
  return (
    <Action
      label={t('Resolve', 'Résoudre')}
      title={reviewTitle(item)}
      submit={t('Mark as resolved', 'Marquer comme résolu')}
      done={t('The item is resolved.', 'L’élément est résolu.')}
      prepare={(form) => ({ path: `~/review-items/${item.id}/resolve`, body: { note: requiredOf(form, 'note') } })}
    >
      <p lang="en">{item.summary}</p>
      <Field
        name="note"
        label={t('What did you do about it?', 'Qu’avez-vous fait?')}
        hint={t(
          'This moves no money. The note is kept for good, so name no one.',
          'Aucun montant ne bouge. La note est conservée à jamais : ne nommez personne.',
        )}
        maxLength={1_000}
      />
    </Action>
  );
}

function What({ item }: { item: ReviewItem }): JSX.Element {
  const title = <strong>{reviewTitle(item)}</strong>;
  return (
    <>
      {item.objectId === null ? title : <a href={objectHref(item.objectId)}>{title}</a>}
      <p class="muted" lang="en">
        {item.summary}
      </p>
      {item.reference !== null && <code>{item.reference}</code>}
    </>
  );
}

function columnsFor(status: string): Column<ReviewItem>[] {
  const shared: Column<ReviewItem>[] = [
    { title: t('What happened', 'Ce qui s’est passé'), cell: (item) => <What item={item} /> },
    { title: t('Opened', 'Ouvert le'), kind: 'whole', cell: ({ createdAt }) => moment(createdAt) },
    { title: t('Amount', 'Montant'), kind: 'amount', cell: ({ amount }) => (amount === null ? NONE : money(amount)) },
  ];
  if (status === 'open') {
    return can('write')
      ? [...shared, { title: t('Actions', 'Actions'), kind: 'actions', cell: (item) => <Resolve item={item} /> }]
      : shared;
  }
  const resolution = ({ note, resolvedBy, resolvedAt }: ReviewItem): JSX.Element => (
    <>
      {note}
      <small>{resolvedBy && resolvedAt && `${actorName(resolvedBy)} · ${moment(resolvedAt)}`}</small>
    </>
  );
  return [...shared, { title: t('Resolution', 'Résolution'), cell: resolution }];
}

export function ReviewsPage({ query }: Place): JSX.Element {
  const status = query.get('status') === 'resolved' ? 'resolved' : 'open';
  const list = useList<ReviewItem>(`~/review-items?status=${status}`);
  const none =
    status === 'open'
      ? t('Nothing is waiting for you', 'Rien ne vous attend')
      : t('Nothing has been resolved yet', 'Rien n’a encore été résolu');
  return (
    <>
      <PageHeading
        title={t('Review items', 'À vérifier')}
        subtitle={t('What Dues could not settle by itself.', 'Ce que Dues n’a pas pu régler seul.')}
      />
      <Tabs
        path="/review-items"
        current={status}
        tabs={[
          ['open', t('Open', 'Ouverts')],
          ['resolved', t('Resolved', 'Résolus')],
        ]}
      />
      <Panel>
        <PagedTable
          list={list}
          rowKey={byId}
          columns={columnsFor(status)}
          empty={<Empty icon="check" title={none} />}
        />
      </Panel>
    </>
  );
}
