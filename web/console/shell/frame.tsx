import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { href, type Place, usePlace } from '../navigation.js';
import { setStore, store } from '../store.js';
import { textOf } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { PageHeading } from '../ui/layout.js';
import { t } from '../words.js';
import type { Section } from './sections.js';
import { Sidebar } from './sidebar.js';

const TOAST_MS = 8_000;

function SearchBox({ section, query }: Place): JSX.Element {
  const typed = (section === 'search' && query.get('q')) || '';
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const q = textOf(new FormData(event.target as HTMLFormElement), 'q');
    if (q !== undefined) location.hash = href('/search', { q });
  };
  return (
    <form class="search" role="search" onSubmit={submit}>
      <Icon name="search" />
      <input
        key={typed}
        type="search"
        name="q"
        maxLength={254}
        defaultValue={typed}
        aria-label={t('Search payments and plans', 'Chercher des paiements et des plans')}
        placeholder={t('Payer, player, program, email, last 4', 'Payeur, participant, programme')}
      />
    </form>
  );
}

function Toast(): JSX.Element {
  const { toast } = store;
  useEffect(() => {
    const timer = toast && setTimeout(() => setStore({ toast: undefined }), TOAST_MS);
    return () => clearTimeout(timer);
  }, [toast]);
  return <div role="status">{toast && <p class="toast">{toast.text}</p>}</div>;
}

function NoSuchPage(): JSX.Element {
  return (
    <PageHeading
      title={t('There is no such page', 'Cette page n’existe pas')}
      back={{ path: '/', label: t('Overview', 'Aperçu') }}
    />
  );
}

export function Frame({ sections }: { sections: Section[] }): JSX.Element {
  const place = usePlace();
  const page = useRef<HTMLDivElement>(null);
  const path = `${place.section}/${place.id}`;
  const shown = useRef(path);
  // As after a real navigation, the keyboard and a screen reader go on from the top of the new page.
  useLayoutEffect(() => {
    if (shown.current !== path) page.current?.focus({ preventScroll: true });
    shown.current = path;
    scrollTo(0, 0);
  }, [path]);
  const Page = sections.find(({ name }) => name === place.section)?.Page ?? NoSuchPage;
  return (
    <div class="frame">
      <button type="button" class="skip" onClick={() => page.current?.focus()}>
        {t('Skip to the page', 'Aller au contenu')}
      </button>
      <Sidebar sections={sections} current={place.section} />
      <main>
        <SearchBox {...place} />
        <div class="page" ref={page} tabIndex={-1}>
          <Page key={path} {...place} />
        </div>
        <Toast />
      </main>
    </div>
  );
}
