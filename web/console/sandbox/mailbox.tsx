import type { JSX } from 'preact';
import { useGet } from '../loading.js';
import { Panel } from '../ui/layout.js';
import { Await, Empty } from '../ui/states.js';
import { t } from '../words.js';

const SHOWN_MAX = 50;

interface Mail {
  to: string;
  subject: string;
  text: string;
}

/** Only links to the sandbox itself can be followed. */
function Message({ mail: { to, subject, text } }: { mail: Mail }): JSX.Element {
  const parts = text.split(/(\s+)/).map((word) =>
    word.startsWith(`${location.origin}/`) ? (
      <a href={word} target="_blank" rel="noreferrer">
        {word}
      </a>
    ) : (
      word
    ),
  );
  return (
    <details>
      <summary>
        {subject} <small>{to}</small>
      </summary>
      <p class="mail">{parts}</p>
    </details>
  );
}

export function Mailbox(): JSX.Element {
  return (
    <Panel
      title={t('Mailbox', 'Boîte aux lettres')}
      aside={<small>{t(`The newest ${SHOWN_MAX}`, `Les ${SHOWN_MAX} plus récents`)}</small>}
    >
      <Await loaded={useGet<{ data: Mail[] }>('/sandbox/mail')}>
        {({ data }) =>
          data.length === 0 ? (
            <Empty icon="check" title={t('No mail has been sent', 'Aucun courriel envoyé')} />
          ) : (
            data
              .slice(-SHOWN_MAX)
              .reverse()
              .map((mail) => <Message mail={mail} />)
          )
        }
      </Await>
    </Panel>
  );
}
