// What the whole page shares. Any change draws the page again.
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Locale } from '#lib/base/core/fields.js';
import type { Caller, MerchantSummary } from './types.js';

export interface Store {
  locale: Locale;
  key?: string;
  caller?: Caller;
  merchant?: MerchantSummary;
  /** Why the sign-in page is showing. */
  signedOut?: 'link_used' | 'link_expired' | 'session_ended' | 'key_refused' | 'unreachable' | 'by_choice';
  isSigningIn?: boolean;
  /** Why signing in will take a while. */
  waitingFor?: [english: string, french: string];
  /** Counts the changes made from this page. Whatever is on show loads again after each. */
  revision: number;
  toast?: { text: string };
}

export const store: Store = { locale: 'en', revision: 0 };

const listeners = new Set<() => void>();

export function setStore(changes: Partial<Store>): void {
  Object.assign(store, changes);
  for (const listener of listeners) listener();
}

/** Only the root needs it, since everything under the root is drawn with it. */
export function useStore(): void {
  const [, redraw] = useState({});
  useLayoutEffect(() => {
    const listener = (): void => redraw({});
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }, []);
}

export function refresh(message?: string): void {
  setStore({ revision: store.revision + 1, ...(message !== undefined && { toast: { text: message } }) });
}

export function can(scope: 'write' | 'refund' | 'admin'): boolean {
  return store.caller?.scopes.some((held) => held === scope || held === 'admin') ?? false;
}
