import type { Locale } from '#lib/base/core/fields.js';
import { ApiError, fetchReply, forgetSession, get, send } from './api.js';
import { keepKey, keepSignInUrl, keptKey, takePlace } from './kept.js';
import { setStore, store } from './store.js';
import type { Caller, ConsoleSession, MerchantSummary } from './types.js';

const [MERCHANT, LOCALE] = ['dues.merchant', 'dues.locale'];

export function chooseLocale(locale: Locale): void {
  localStorage.setItem(LOCALE, locale);
  setStore({ locale, toast: undefined });
}

export function chooseMerchant(merchant: MerchantSummary | undefined): void {
  if (merchant) sessionStorage.setItem(MERCHANT, merchant.id);
  else sessionStorage.removeItem(MERCHANT);
  if (merchant) keepSignInUrl(merchant.signInUrl);
  setStore({ merchant });
}

const statusOf = (error: unknown): number => (error instanceof ApiError ? error.status : 0);

export async function signIn(key: string, ifRefused: typeof store.signedOut, merchantId?: string): Promise<void> {
  try {
    const caller = await get<Caller>('/v1/caller', key);
    if (!caller.scopes.includes('read') && !caller.scopes.includes('admin')) return forgetSession(ifRefused);
    const id = caller.merchantId ?? merchantId ?? sessionStorage.getItem(MERCHANT);
    const merchant = id === null ? undefined : await get<MerchantSummary>(`/v1/merchants/${id}`, key);
    keepKey(key, caller.isConsoleSession);
    chooseMerchant(merchant);
    setStore({ key, caller, isSigningIn: false, signedOut: undefined });
  } catch (error) {
    if ([401, 404].includes(statusOf(error))) forgetSession(ifRefused);
    else setStore({ isSigningIn: false, signedOut: 'unreachable' });
  }
}

export async function signOut(): Promise<void> {
  const ending =
    store.caller?.isConsoleSession && fetchReply({ method: 'DELETE', path: '/v1/console-sessions/current' });
  // The key is forgotten even if Dues cannot be told.
  await Promise.allSettled([ending]);
  history.replaceState(null, '', location.pathname);
  forgetSession('by_choice');
}

async function exchange(token: string): Promise<void> {
  try {
    const { reply } = await send<ConsoleSession>({ method: 'POST', path: '/v1/console-sessions', key: token });
    // The link is spent, so its key must outlast a failure of the next request.
    keepKey(reply.secret, true);
    const place = takePlace();
    if (place) history.replaceState(null, '', place);
    await signIn(reply.secret, 'session_ended');
  } catch (error) {
    const reasons = { 401: 'link_expired', 409: 'link_used' } as const;
    forgetSession(reasons[statusOf(error) as keyof typeof reasons] ?? 'unreachable');
  }
}

/** Takes what a link put in the fragment out of the address bar and the history. */
export function takeFragment(name: string): URLSearchParams | undefined {
  const fragment = new URLSearchParams(location.hash.slice(1));
  if (location.hash.startsWith('#/') || !fragment.has(name)) return undefined;
  history.replaceState(null, '', location.pathname);
  return fragment;
}

/** Signs in with the link that opened the page, or else goes on with this browser's session. */
export async function resume(): Promise<void> {
  const link = takeFragment('token');
  const language = link?.get('locale') ?? localStorage.getItem(LOCALE) ?? navigator.language;
  const key = keptKey();
  if (link?.has('locale')) localStorage.setItem(LOCALE, language);
  setStore({ locale: language.startsWith('fr') ? 'fr' : 'en', isSigningIn: link !== undefined || key !== null });
  if (link) return exchange(link.get('token') ?? '');
  if (key !== null) await signIn(key, 'session_ended');
  // This tab's session has ended, and another tab has signed in since.
  const newer = store.signedOut === 'session_ended' ? keptKey() : null;
  if (newer !== null) await signIn(newer, 'session_ended');
}
