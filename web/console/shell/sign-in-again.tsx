import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { keepPlace, keptSignInUrl } from '../kept.js';
import { store } from '../store.js';
import { t } from '../words.js';
import { Gate } from './account.js';
import { SignIn } from './sign-in.js';

/** A treasurer has no API key, so where the club's sign-in page is known, that comes first. */
export function SignInAgain(): JSX.Element {
  const [hasKey, setHasKey] = useState(false);
  const url = keptSignInUrl();
  if (url === null || hasKey || store.isSigningIn || store.signedOut === 'unreachable') return <SignIn />;
  return (
    <Gate title={t('You are signed out', 'Votre session est fermée')}>
      <a class="button" href={url} onClick={keepPlace}>
        {t('Sign in again', 'Se reconnecter')}
      </a>
      <button type="button" class="quiet" onClick={() => setHasKey(true)}>
        {t('Use an API key', 'Utiliser une clé d’API')}
      </button>
    </Gate>
  );
}
