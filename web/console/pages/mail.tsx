import type { JSX } from 'preact';
import { withQuery } from '../api.js';
import { moment } from '../format.js';
import { useList } from '../loading.js';
import { objectHref, type Place } from '../navigation.js';
import type { Mail } from '../types.js';
import { Action } from '../ui/action.js';
import { Badge } from '../ui/badge.js';
import { PageHeading, Panel, Tabs } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { actionsColumn, byId, type Column, PagedTable } from '../ui/table.js';
import { t, type Words } from '../words.js';

const REASONS: Record<NonNullable<Mail['reason']>, Words> = {
  refused: ['The mail service kept refusing it.', 'Le service de courriel l’a refusé à chaque essai.'],
  rejected: ['The mail service will not take it. Check the address.', 'Le service le rejette. Vérifiez l’adresse.'],
  address_blocked: ['An earlier mail blocked this address.', 'Un courriel précédent a bloqué cette adresse.'],
  erased: ['Its reader’s details were erased.', 'Les renseignements du destinataire ont été effacés.'],
  permanent: ['This address does not exist.', 'Cette adresse n’existe pas.'],
  temporary: ['The mailbox was full or out of reach.', 'La boîte était pleine ou injoignable.'],
};

function Unblock({ mail }: { mail: Mail }): JSX.Element {
  const label = t('Unblock', 'Débloquer');
  return (
    <Action
      label={label}
      title={t(`Mail ${mail.to} again`, `Écrire de nouveau à ${mail.to}`)}
      submit={label}
      done={t('Mail can go to this address again.', 'Les courriels peuvent de nouveau partir à cette adresse.')}
      prepare={() => ({ path: `~/mail/${mail.id}/unblock` })}
    >
      <p>
        {t(
          'Do this only once the payer says that the address works and that they want your mail. Nothing is sent again.',
          'Attendez que le payeur confirme que l’adresse fonctionne et qu’il veut vos courriels. Rien n’est renvoyé.',
        )}
      </p>
    </Action>
  );
}

export const mailColumns = (): Column<Mail>[] => [
  {
    title: t('Mail', 'Courriel'),
    cell: ({ objectId, to, subject }) => (
      <a class="payer" href={objectHref(objectId)}>
        <strong>{to ?? t('Erased', 'Effacé')}</strong>
        <small>{subject}</small>
      </a>
    ),
  },
  { title: t('Date', 'Date'), kind: 'whole', cell: ({ sentAt, createdAt }) => moment(sentAt ?? createdAt) },
  {
    title: t('Status', 'État'),
    cell: ({ status, reason }) => (
      <>
        <Badge status={status} />
        {reason && <small>{t(...REASONS[reason])}</small>}
      </>
    ),
  },
  ...actionsColumn((mail: Mail) => mail.addressBlocked && <Unblock mail={mail} />),
];

export function MailPage({ query }: Place): JSX.Element {
  const showsAll = query.get('status') === 'all';
  const list = useList<Mail>(withQuery('~/mail', { status: showsAll ? undefined : 'undelivered' }));
  const none = showsAll
    ? t('No mail has been sent', 'Aucun courriel envoyé')
    : t('No mail has gone astray', 'Aucun courriel ne s’est perdu');
  return (
    <>
      <PageHeading
        title={t('Mail', 'Courriels')}
        subtitle={t('What your payers were told, and what did not reach them.', 'Ce que vos payeurs ont reçu, ou non.')}
      />
      <Tabs
        path="/mail"
        current={showsAll ? 'all' : 'undelivered'}
        tabs={[
          ['undelivered', t('Not delivered', 'Non remis')],
          ['all', t('All', 'Tous')],
        ]}
      />
      <Panel>
        <PagedTable list={list} rowKey={byId} columns={mailColumns()} empty={<Empty icon="check" title={none} />} />
      </Panel>
    </>
  );
}
