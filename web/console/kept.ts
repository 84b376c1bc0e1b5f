// What the browser keeps, and never in a cookie, so that no other site can act with it. An API key stays in its tab.
// A session's key expires within a day, and is shared with new tabs.
const [KEY, SIGN_IN_URL] = ['dues.key', 'dues.signInUrl'];

export const keptKey = (): string | null => sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);

export function keepKey(key: string, isSession: boolean): void {
  sessionStorage.setItem(KEY, key);
  if (isSession) localStorage.setItem(KEY, key);
}

/** A session that another tab has begun since is left alone. */
export function forgetKey(): void {
  if (keptKey() === localStorage.getItem(KEY)) localStorage.removeItem(KEY);
  sessionStorage.clear();
}

/** Of the merchant that was last open here. */
export const keptSignInUrl = (): string | null => localStorage.getItem(SIGN_IN_URL);

export function keepSignInUrl(url: string | null): void {
  if (url === null) localStorage.removeItem(SIGN_IN_URL);
  else localStorage.setItem(SIGN_IN_URL, url);
}

const PLACE = 'dues.place';

/** For someone who leaves to sign in, and comes back to this tab with a new link. */
export const keepPlace = (): void => sessionStorage.setItem(PLACE, location.hash);

export function takePlace(): string {
  const place = sessionStorage.getItem(PLACE) ?? '';
  sessionStorage.removeItem(PLACE);
  return place.startsWith('#/') ? place : '';
}
