import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { send } from '../api.js';
import { moment } from '../format.js';
import type { Loaded } from '../loading.js';
import type { Plan } from '../types.js';
import { Action } from '../ui/action.js';
import { closeDialog, Dialog, Opener } from '../ui/dialog.js';
import { Await } from '../ui/states.js';
import { t } from '../words.js';

export function Remind({ plan: { id, customer } }: { plan: Plan }): JSX.Element {
  return (
    <Action
      label={t('Remind', 'Relancer')}
      title={t('Remind the payer', 'Relancer le payeur')}
      submit={t('Send the reminder', 'Envoyer le rappel')}
      done={t(
        'The reminder goes out now, or in the morning if it is night.',
        'Le rappel part maintenant, ou au matin s’il fait nuit.',
      )}
      prepare={() => ({ path: `~/plans/${id}/remind` })}
    >
      <p>
        {t(
          `${customer.email} gets a message with what is owed, and a link to pay or change the card.`,
          `${customer.email} recevra un message avec le montant dû et un lien pour payer ou changer de carte.`,
        )}
      </p>
    </Action>
  );
}

/** The link is shown as well, because a browser may refuse to copy. */
function LinkDialog({
  label,
  path,
  email,
  onClose,
}: {
  label: string;
  path: string;
  email?: string;
  onClose: () => void;
}): JSX.Element {
  type Link = { url: string; expiresAt: string };
  const [loaded, setLoaded] = useState<Loaded<Link>>({ isLoading: true });
  const [note, setNote] = useState('');
  useEffect(() => {
    send<Link>({ method: 'POST', path, body: email === undefined ? undefined : { email } }).then(
      ({ reply }) => setLoaded({ value: reply, isLoading: false }),
      (error: unknown) => setLoaded({ error, isLoading: false }),
    );
  }, [path, email]);
  const copy = (url: string): void =>
    void navigator.clipboard.writeText(url).then(
      () => setNote(t('Copied.', 'Copié.')),
      () => setNote(t('Select the link and copy it.', 'Sélectionnez le lien et copiez-le.')),
    );
  const { url } = loaded.value ?? {};
  return (
    <Dialog title={label} onClose={onClose}>
      <Await loaded={loaded}>
        {({ expiresAt }) => (
          <label class="field">
            <span class="muted">
              {t(
                `Whoever has it can see what is owed, pay it and change the card until ${moment(expiresAt)}`,
                `Quiconque le détient peut voir ce qui est dû, le payer et changer la carte jusqu’au ${moment(expiresAt)}.`,
              )}
            </span>
            <input readOnly value={url} onFocus={(event) => event.currentTarget.select()} />
          </label>
        )}
      </Await>
      <div class="buttons">
        <span role="status">{note}</span>
        <button type="button" onClick={(event) => closeDialog(event.currentTarget)}>
          {t('Close', 'Fermer')}
        </button>
        {url !== undefined && (
          <button type="button" class="primary" onClick={() => copy(url)}>
            {t('Copy', 'Copier')}
          </button>
        )}
      </div>
    </Dialog>
  );
}

export function CopyLink({ plan }: { plan: Plan }): JSX.Element {
  const label = t('Payer’s link', 'Lien du payeur');
  return (
    <Opener label={label}>
      {(onClose) => <LinkDialog label={label} path={`~/plans/${plan.id}/payer-link`} onClose={onClose} />}
    </Opener>
  );
}

export function FamilyLink({ email }: { email: string }): JSX.Element {
  const label = t('Family’s link', 'Lien de la famille');
  return (
    <Opener label={label}>
      {(onClose) => <LinkDialog label={label} path="~/family-links" email={email} onClose={onClose} />}
    </Opener>
  );
}
