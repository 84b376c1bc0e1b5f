import type { ComponentChildren, JSX } from 'preact';
import { chooseLocale, signOut } from '../session.js';
import { store } from '../store.js';
import { Logo } from '../ui/icon.js';
import { t } from '../words.js';

export function AccountButtons(): JSX.Element {
  const other = store.locale === 'en' ? 'fr' : 'en';
  return (
    <div class="account-buttons">
      <button type="button" class="quiet" lang={other} onClick={() => chooseLocale(other)}>
        {t('Français', 'English')}
      </button>
      {store.caller && (
        <button type="button" class="quiet" onClick={() => void signOut()}>
          {t('Sign out', 'Se déconnecter')}
        </button>
      )}
    </div>
  );
}

/** The pages that come before a merchant is open. */
export function Gate({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <main class="gate">
      <Logo />
      <div class="panel padded">
        <h1>{title}</h1>
        {children}
      </div>
      <AccountButtons />
    </main>
  );
}
