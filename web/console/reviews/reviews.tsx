import type { JSX } from 'preact';
import type { Payment, Plan } from '#lib/client/api.js';
import { aboutOf, moment, money, NONE } from '../format.js';
import { noteInWords } from '../french/notes.js';
import { summaryInFrench } from '../french/remarks.js';
import { useGet, useList } from '../loading.js';
import { objectHref, type Place } from '../navigation.js';
import { Decide, Refund } from '../payments/actions.js';
import { can } from '../store.js';
import { actorName } from '../timeline/timeline.js';
import type { ReviewItem } from '../types.js';
import { Action } from '../ui/action.js';
import { Field, requiredOf } from '../ui/fields.js';
import { PageHeading, Panel, Tabs } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { actionsColumn, byId, type Column, PagedTable } from '../ui/table.js';
import { isFrench, t } from '../words.js';
import { REVIEW_WORDING } from './wording.js';

export const reviewTitle = ({ type }: ReviewItem): string => t(...REVIEW_WORDING[type].title);

const summaryOf = ({ type, summary }: ReviewItem): string =>
  isFrench() ? (summaryInFrench(summary) ?? REVIEW_WORDING[type].french) : summary;

function AboutOf({ path }: { path: string }): JSX.Element {
  const { value } = useGet<Plan | Payment>(path);
  return <p>{value && aboutOf(value)}</p>;
}

/** An item names no one, so that erasure has nothing to take from it. */
function Whose({ item: { objectId: id } }: { item: ReviewItem }): JSX.Element | null {
  const list = id?.startsWith('plan_') ? 'plans' : id?.startsWith('pay_') && 'payments';
  return list ? <AboutOf path={`~/${list}/${id}`} /> : null;
}

function Resolve({ item }: { item: ReviewItem }): JSX.Element {
  return (
    <Action
      label={t('Resolve', 'Résoudre')}
      title={reviewTitle(item)}
      submit={t('Mark as resolved', 'Marquer comme résolu')}
      done={t('The item is resolved.', 'L’élément est résolu.')}
      prepare={(form) => ({ path: `~/review-items/${item.id}/resolve`, body: { note: requiredOf(form, 'note') } })}
    >
      <Whose item={item} />
      <p>{summaryOf(item)}</p>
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

function RefundOffer({ paymentId }: { paymentId: string }): JSX.Element | null {
  const { value: payment } = useGet<Payment>(`~/payments/${paymentId}`);
  return payment && payment.refundableAmount > 0 ? <Refund payment={payment} /> : null;
}

const DECIDED_AT: Partial<Record<ReviewItem['type'], string>> = {
  payment_unknown: '~/payments',
  checkout_unknown: '~/checkouts',
};

function Actions({ item }: { item: ReviewItem }): JSX.Element {
  const list = DECIDED_AT[item.type];
  return (
    <>
      {item.paymentId !== null && can('refund') && <RefundOffer paymentId={item.paymentId} />}
      {list && can('refund') && <Decide path={`${list}/${item.objectId}`} reference={item.reference ?? undefined} />}
      <Resolve item={item} />
    </>
  );
}

function What({ item }: { item: ReviewItem }): JSX.Element {
  const title = <strong>{reviewTitle(item)}</strong>;
  return (
    <>
      {item.objectId === null ? title : <a href={objectHref(item.objectId)}>{title}</a>}
      <Whose item={item} />
      <p class="muted">{summaryOf(item)}</p>
      {item.reference !== null && <code>{item.reference}</code>}
    </>
  );
}

function columnsFor(status: string): Column<ReviewItem>[] {
  const shared: Column<ReviewItem>[] = [
    { title: t('What happened', 'Ce qui s’est passé'), cell: (item) => <What item={item} /> },
    { title: t('Opened', 'Ouvert le'), kind: 'whole', cell: ({ createdAt }) => moment(createdAt) },
    {
      title: t('Amount', 'Montant'),
      kind: 'amount',
      cell: ({ amount, currency }) => (amount === null || currency === null ? NONE : money(amount, currency)),
    },
  ];
  if (status === 'open') return [...shared, ...actionsColumn((item: ReviewItem) => <Actions item={item} />)];
  const resolution = ({ note, resolvedBy, resolvedAt }: ReviewItem): JSX.Element => (
    <>
      {noteInWords(note)}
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
