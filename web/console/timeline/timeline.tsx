import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { moment, money, providerName } from '../format.js';
import { useGet } from '../loading.js';
import type { Place } from '../navigation.js';
import { staffName } from '../staff.js';
import { store } from '../store.js';
import type { Timeline, TimelineEntry } from '../types.js';
import type { Tone } from '../ui/badge.js';
import { PageHeading, Panel } from '../ui/layout.js';
import { Await, Empty } from '../ui/states.js';
import { t, wordFor } from '../words.js';
import { ACTOR_NAMES, EVENT_NAMES, MESSAGE_NAMES, NOTICE_NAMES } from './names.js';

const SHOWN_AT_FIRST = 12;
const OUTCOME_TONES = { ok: 'plain', declined: 'bad', refused: 'bad', unknown: 'warn', not_sent: 'warn' } as const;

export function actorName(actor: string): string {
  const userId = /^key:\w+:user:(.+)$/s.exec(actor)?.[1];
  if (userId === undefined) return wordFor(ACTOR_NAMES, actor.replace(/:.*/, ''));
  return staffName(userId);
}

function toneOf(type: string): Tone {
  if (/declined|failed|past_due|reversed|bounced|complained/.test(type)) return 'bad';
  if (/unknown|unconfirmed|pending|needs_card/.test(type)) return 'warn';
  return /succeeded|paid|completed/.test(type) ? 'good' : 'info';
}

function Entry({ entry, currency }: { entry: TimelineEntry; currency?: string }): JSX.Element {
  const time = <time dateTime={entry.at}>{moment(entry.at, 'medium')}</time>;
  if (entry.kind === 'exchange') {
    return (
      <li class={`exchange ${OUTCOME_TONES[entry.outcome]}`}>
        <p>
          {entry.message in MESSAGE_NAMES && `${wordFor(MESSAGE_NAMES, entry.message)} `}
          <code>{entry.message}</code> → <code>{entry.code}</code> {entry.meaning}
        </p>
        <small>
          {time} · {providerName(entry.provider)} · {entry.durationMs}&nbsp;ms
        </small>
      </li>
    );
  }
  const { type, amount, decline, detail, actor } = entry;
  const topic = detail.notice ?? detail.topic;
  const note = decline?.message ?? (typeof topic === 'string' && wordFor(NOTICE_NAMES, topic));
  return (
    <li class={toneOf(type)}>
      <p>
        <strong>{type in EVENT_NAMES ? wordFor(EVENT_NAMES, type) : type}</strong>
        {amount !== null && ` · ${money(amount, currency)}`}
      </p>
      {note && <p>{note}</p>}
      <small title={actor}>
        {time} · {t('by', 'par')} {actorName(actor)}
      </small>
    </li>
  );
}

export function TimelinePanel({
  id,
  currency,
  isUnsettled,
}: {
  id: string;
  currency?: string;
  isUnsettled?: boolean;
}): JSX.Element {
  const loaded = useGet<Timeline>(`~/timelines/${id}?locale=${store.locale}`, () => isUnsettled === true);
  const [showsAll, setShowsAll] = useState(false);
  const newestFirst = (loaded.value?.data ?? []).toReversed();
  const events = newestFirst.filter(({ kind }) => kind !== 'exchange');
  const exchanges = newestFirst.filter(({ kind }) => kind === 'exchange');
  return (
    <Panel
      title={t('Timeline', 'Chronologie')}
      aside={<small>{t('Newest first', 'Du plus récent au plus ancien')}</small>}
    >
      <Await loaded={loaded}>
        {({ data, truncated }) => (
          <>
            {data.length === 0 && <Empty icon="clock" title={t('Nothing is on record', 'Rien n’est consigné')} />}
            <ol class="timeline">
              {events.slice(0, showsAll ? undefined : SHOWN_AT_FIRST).map((entry) => (
                <Entry entry={entry} currency={currency} />
              ))}
            </ol>
            {!showsAll && events.length > SHOWN_AT_FIRST && (
              <div class="more">
                <button type="button" onClick={() => setShowsAll(true)}>
                  {t(`Show all ${events.length}`, `Tout afficher (${events.length})`)}
                </button>
              </div>
            )}
            {exchanges.length > 0 && (
              <details class="exchanges">
                <summary>
                  {t(
                    `Exchanges with the gateway (${exchanges.length})`,
                    `Échanges avec la passerelle (${exchanges.length})`,
                  )}
                </summary>
                <ol class="timeline">
                  {exchanges.map((entry) => (
                    <Entry entry={entry} />
                  ))}
                </ol>
              </details>
            )}
            {showsAll && truncated && (
              <p class="padded muted">
                {t('Older events are in the event feed.', 'Les événements plus anciens sont dans le fil d’événements.')}
              </p>
            )}
          </>
        )}
      </Await>
    </Panel>
  );
}

/** For an object that has no page of its own, such as a checkout. */
export function TimelinePage({ id = '-' }: Place): JSX.Element {
  return (
    <>
      <PageHeading title={t('What happened', 'Ce qui s’est passé')} subtitle={<code>{id}</code>} />
      <TimelinePanel id={id} />
    </>
  );
}
