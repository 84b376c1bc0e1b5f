// The place is kept in the fragment, so a search for someone's name is never part of a page's request.
import { useLayoutEffect, useState } from 'preact/hooks';
import { withQuery } from './api.js';

export interface Place {
  section: string;
  id?: string;
  query: URLSearchParams;
}

export const href = (path: string, query: Record<string, string | undefined> = {}): string =>
  `#${withQuery(path, query)}`;

/** The page of any object that an event, a review item or a difference can name. */
export function objectHref(id: string): string {
  const section =
    { pay: 'payments', plan: 'plans', bulk: 'bulk-actions', dep: 'books' }[id.split('_')[0] ?? ''] ?? 'timelines';
  return href(`/${section}/${id}`);
}

function currentPlace(): Place {
  const [path = '', query] = location.hash.startsWith('#/') ? location.hash.slice(2).split('?') : [];
  const [section = '', id] = path.split('/');
  // An id goes into the API's paths, so it must not be able to leave its own.
  return { section, id: id?.replace(/[^\w-]/g, '-') || undefined, query: new URLSearchParams(query) };
}

export function usePlace(): Place {
  const [place, setPlace] = useState(currentPlace);
  useLayoutEffect(() => {
    const follow = (): void => setPlace(currentPlace());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return place;
}
