import type { JSX } from 'preact';
import { forgetSession } from '../api.js';
import { signIn } from '../session.js';
import { type Store, store } from '../store.js';
import { Field, textOf } from '../ui/fields.js';
import { Notice } from '../ui/layout.js';
import { Loading } from '../ui/states.js';
import { t, type Words } from '../words.js';
import { Gate } from './account.js';

const REASONS: Record<NonNullable<Store['signedOut']>, Words> = {
  link_used: [
    'This link has already been used. Each one works once.',
    'Ce lien a déjà servi. Chaque lien ne fonctionne qu’une fois.',
  ],
  link_expired: ['This link has expired or is incomplete.', 'Ce lien est expiré ou incomplet.'],
  session_ended: ['Your session has ended.', 'Votre session est terminée.'],
  key_refused: [
    'This key is unknown or revoked, or may not read.',
    'Cette clé est inconnue, révoquée ou sans droit de lecture.',
  ],
  unreachable: [
    'Dues did not answer. Check your connection and reload.',
    'Dues n’a pas répondu. Vérifiez votre connexion et rechargez.',
  ],
  by_choice: ['You are signed out.', 'Votre session est fermée.'],
};

export function SignIn(): JSX.Element {
  const { isSigningIn, signedOut, waitingFor } = store;
  if (isSigningIn) {
    return (
      <Gate title={waitingFor ? t(...waitingFor) : t('Signing you in', 'Connexion en cours')}>
        <Loading />
      </Gate>
    );
  }
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const key = textOf(new FormData(event.target as HTMLFormElement), 'key') ?? '';
    if (/^[!-~]+$/.test(key)) void signIn(key, 'key_refused');
    else forgetSession('key_refused');
  };
  return (
    <Gate title={t('Sign in', 'Connexion')}>
      <div role="alert">
        {signedOut && <Notice tone={signedOut === 'by_choice' ? 'good' : 'warn'}>{t(...REASONS[signedOut])}</Notice>}
      </div>
      <p class="muted">
        {t(
          'Treasurers sign in from their registration site, which sends them here with a new link each time.',
          'Les trésoriers se connectent depuis leur site d’inscription, qui les dirige ici avec un nouveau lien chaque fois.',
        )}
      </p>
      <form onSubmit={submit}>
        <Field
          name="key"
          type="password"
          label={t('Or use an API key', 'Ou utilisez une clé d’API')}
          hint={t('It is kept in this tab only.', 'Elle n’est conservée que dans cet onglet.')}
        />
        <button type="submit" class="primary">
          {t('Sign in', 'Se connecter')}
        </button>
      </form>
    </Gate>
  );
}
