import type { JSX } from 'preact';
import { moment, NONE } from '../format.js';
import { useList } from '../loading.js';
import { href, objectHref, type Place } from '../navigation.js';
import { store } from '../store.js';
import type { Consumer, WebhookDelivery, WebhookEndpoint } from '../types.js';
import { Action } from '../ui/action.js';
import { Badge } from '../ui/badge.js';
import { PageHeading, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { actionsColumn, byId, type Column, PagedTable } from '../ui/table.js';
import { counted, t, type Words, wordFor } from '../words.js';

const FAILURES: Record<string, Words> = {
  timeout: ['No answer in time', 'Délai dépassé'],
  connection_failed: ['No connection', 'Connexion impossible'],
  address_refused: ['Address not allowed', 'Adresse interdite'],
};

/** The platform's own endpoints get every merchant's events, and only a platform-wide key may see them. */
type Owner = '~' | '/v1/platform';

function EventLink({ delivery: { eventType, objectId, merchantId } }: { delivery: WebhookDelivery }): JSX.Element {
  if (merchantId === store.merchant?.id) return <a href={objectHref(objectId)}>{eventType}</a>;
  return (
    <>
      {eventType}
      <small>{merchantId}</small>
    </>
  );
}

function Attempts({ delivery: { attempts, nextAttemptAt } }: { delivery: WebhookDelivery }): JSX.Element {
  const last = attempts.at(-1);
  const tries = counted(attempts.length, ['attempt', 'essai'], ['attempts', 'essais']);
  return (
    <>
      {last
        ? `${last.error ? wordFor(FAILURES, last.error) : `HTTP ${last.httpStatus}`} · ${last.durationMs}\u00a0ms`
        : NONE}
      <small>{nextAttemptAt === null ? tries : `${tries} · ${t('next', 'prochain')} ${moment(nextAttemptAt)}`}</small>
    </>
  );
}

function Resend({ delivery: { id, eventType }, owner }: { delivery: WebhookDelivery; owner: Owner }): JSX.Element {
  const label = t('Resend', 'Renvoyer');
  return (
    <Action
      label={label}
      look="quiet"
      title={t('Send this event again', 'Renvoyer cet événement')}
      submit={label}
      isQueued
      done={t('It is on its way.', 'Il est en route.')}
      prepare={() => ({ path: `${owner}/webhook-deliveries/${id}/resend` })}
    >
      <code>{eventType}</code>
    </Action>
  );
}

function Deliveries({ id, owner }: { id: string; owner: Owner }): JSX.Element {
  const columns: Column<WebhookDelivery>[] = [
    { title: t('Event', 'Événement'), cell: (delivery) => <EventLink delivery={delivery} /> },
    { title: t('Date', 'Date'), kind: 'whole', cell: ({ createdAt }) => moment(createdAt) },
    { title: t('Status', 'État'), cell: ({ status }) => <Badge status={status} /> },
    { title: t('Last answer', 'Dernière réponse'), cell: (delivery) => <Attempts delivery={delivery} /> },
    ...actionsColumn((delivery: WebhookDelivery) => <Resend delivery={delivery} owner={owner} />),
  ];
  return (
    <>
      <PageHeading
        back={{ path: '/webhooks', label: 'Webhooks' }}
        title={t('Deliveries', 'Livraisons')}
        subtitle={t('Of the last 30 days.', 'Des 30 derniers jours.')}
      />
      <Panel>
        <PagedTable
          list={useList<WebhookDelivery>(`${owner}/webhook-endpoints/${id}/deliveries`)}
          rowKey={byId}
          columns={columns}
          empty={<Empty icon="bolt" title={t('Nothing has been sent yet', 'Rien n’a encore été envoyé')} />}
        />
      </Panel>
    </>
  );
}

function Endpoints({ owner, title }: { owner: Owner; title: string }): JSX.Element {
  const statusOf = ({ status, failingSince }: WebhookEndpoint): string =>
    status === 'enabled' && failingSince ? 'failing' : status;
  return (
    <Panel title={title}>
      <PagedTable
        list={useList<WebhookEndpoint>(`${owner}/webhook-endpoints`)}
        rowKey={byId}
        columns={[
          {
            title: 'URL',
            cell: ({ id, url }) => (
              <a href={href(`/webhooks/${id}`, owner === '~' ? {} : { owner: 'platform' })}>{url}</a>
            ),
          },
          { title: 'Description', cell: ({ description }) => description ?? NONE },
          { title: t('Events', 'Événements'), cell: ({ types }) => types?.join(', ') ?? t('All', 'Tous') },
          { title: t('Status', 'État'), cell: (endpoint) => <Badge status={statusOf(endpoint)} /> },
        ]}
        empty={<Empty icon="bolt" title={t('No endpoint is set up', 'Aucun point de réception')} />}
      />
    </Panel>
  );
}

function Consumers(): JSX.Element {
  const lagOf = ({ lag }: Consumer): JSX.Element =>
    lag === 0 ? (
      <span class="badge good">{t('Up to date', 'À jour')}</span>
    ) : (
      <span class="badge warn">
        {counted(lag, ['event behind', 'événement de retard'], ['events behind', 'événements de retard'])}
      </span>
    );
  return (
    <Panel title={t('Readers of the event log', 'Lecteurs du journal d’événements')}>
      <PagedTable
        list={useList<Consumer>('~/consumers')}
        rowKey={({ name }) => name}
        columns={[
          { title: t('Consumer', 'Consommateur'), cell: ({ name }) => <code>{name}</code> },
          { title: t('Lag', 'Retard'), cell: lagOf },
          {
            title: t('Last read', 'Dernière lecture'),
            kind: 'whole',
            cell: ({ committedAt }) => (committedAt ? moment(committedAt) : NONE),
          },
          { title: t('Offset', 'Position'), kind: 'number', cell: ({ offset }) => offset },
        ]}
        empty={
          <Empty icon="clock" title={t('There are no events to read yet', 'Aucun événement à lire pour l’instant')} />
        }
      />
    </Panel>
  );
}

export function WebhooksPage({ id, query }: Place): JSX.Element {
  if (id !== undefined) return <Deliveries id={id} owner={query.has('owner') ? '/v1/platform' : '~'} />;
  return (
    <>
      <PageHeading
        title="Webhooks"
        subtitle={t(
          'Whether your other systems are hearing of each change.',
          'Pour savoir si vos autres systèmes reçoivent chaque changement.',
        )}
      />
      <Endpoints owner="~" title={t('This merchant’s endpoints', 'Points de réception de ce marchand')} />
      {store.caller?.merchantId === null && (
        <Endpoints owner="/v1/platform" title={t('The platform’s endpoints', 'Points de réception de la plateforme')} />
      )}
      <Consumers />
    </>
  );
}
