// Every change is made from one of these dialogs. Each has one Idempotency-Key for as long as it is open, so no
// double click or retry can act twice.

import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ApiError, type Request, send } from '../api.js';
import { explain, FieldError } from '../problems.js';
import { refresh } from '../store.js';
import { t } from '../words.js';
import { closeDialog, Dialog, Opener, type OpenerProps } from './dialog.js';
import { FormError } from './fields.js';
import { Notice } from './layout.js';
import { Progress as Count } from './table.js';

export interface Intent extends Request {
  /** Asked on a second step, before anything is sent. */
  confirmation?: { question: string; button: string; details?: ComponentChildren; isSafe?: boolean };
  /** In place of `body`: one request for each of these, each under a key of its own. */
  bodies?: object[];
}

interface ActionProps {
  title: string;
  submit: string;
  isDangerous?: boolean;
  /** Throws a `FieldError` for what cannot be sent. It may ask for a preview, but must change nothing. */
  prepare: (form: FormData) => Intent | Promise<Intent>;
  done: string;
  /** Its route always answers 202, which then does not mean that anything is in doubt. */
  isQueued?: boolean;
  onDone?: (reply: unknown) => void;
  children?: ComponentChildren;
}

interface Progress {
  /** From `confirming` on the request is fixed. After `spent` its key can do no more. */
  step: 'editing' | 'confirming' | 'sending' | 'in_doubt' | 'spent';
  /** Of several requests, how many have been answered. */
  sent?: number;
  intent?: Intent;
  error?: unknown;
}

function stepAfter(error: unknown): Progress['step'] {
  if (!(error instanceof ApiError) || error.isInDoubt) return 'in_doubt';
  return error.status === 402 || ['gateway_unreachable', 'idempotency_key_reused'].includes(error.code)
    ? 'spent'
    : 'editing';
}

async function sendAll(intent: Intent, key: string, onSent: (count: number) => void): ReturnType<typeof send> {
  const [first = intent.body, ...rest] = intent.bodies ?? [];
  let answer = await send({ method: 'POST', ...intent, body: first, idempotencyKey: key });
  for (const [i, body] of rest.entries()) {
    onSent(i + 1);
    answer = await send({ method: 'POST', ...intent, body, idempotencyKey: `${key}-${i}` });
  }
  return answer;
}

function useAction({
  prepare,
  done,
  isQueued,
  onDone,
}: ActionProps): [Progress, (form: HTMLFormElement) => Promise<void>, () => void] {
  const [idempotencyKey] = useState(() => crypto.randomUUID());
  const [progress, setProgress] = useState<Progress>({ step: 'editing' });
  const submit = async (form: HTMLFormElement): Promise<void> => {
    const { step } = progress;
    if (step === 'sending' || step === 'spent') return;
    let intent = step === 'editing' ? undefined : progress.intent;
    try {
      if (intent === undefined) {
        const prepared = prepare(new FormData(form));
        if (prepared instanceof Promise) setProgress({ step: 'sending' });
        intent = prepared instanceof Promise ? await prepared : prepared;
        if (intent.confirmation) return setProgress({ step: 'confirming', intent });
      }
      setProgress({ step: 'sending', intent });
      const { status, reply } = await sendAll(intent, idempotencyKey, (sent) =>
        setProgress({ step: 'sending', intent, sent }),
      );
      closeDialog(form);
      const pending = t('Sent. Dues is waiting for confirmation.', 'Envoyé. Dues attend la confirmation.');
      refresh(status === 202 && !isQueued ? pending : done);
      onDone?.(reply);
    } catch (error) {
      setProgress({ step: intent === undefined ? 'editing' : stepAfter(error), intent, error });
    }
  };
  return [progress, submit, () => setProgress({ step: 'editing' })];
}

function ActionDialog(props: ActionProps & { onClose: () => void }): JSX.Element {
  const [{ step, intent, error, sent }, submit, goBack] = useAction(props);
  const form = useRef<HTMLFormElement>(null);
  const confirmation = step === 'editing' ? undefined : intent?.confirmation;
  // The question takes the focus, so that a second Enter does not answer it.
  useLayoutEffect(
    () => form.current?.querySelector<HTMLElement>('.question, [aria-invalid=true]')?.focus(),
    [confirmation, error],
  );
  const onClose = (): void => {
    if (error instanceof ApiError) refresh();
    props.onClose();
  };
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (form.current) void submit(form.current);
  };
  return (
    <Dialog title={props.title} isBusy={step === 'sending'} onClose={onClose}>
      <form ref={form} noValidate onSubmit={onSubmit}>
        <fieldset disabled={step !== 'editing'} hidden={confirmation !== undefined}>
          <FormError.Provider value={error}>{props.children}</FormError.Provider>
        </fieldset>
        {confirmation && (
          <p class="question" tabIndex={-1}>
            {confirmation.question}
          </p>
        )}
        {confirmation?.details}
        {sent !== undefined && <Count done={sent} of={intent?.bodies?.length ?? 0} />}
        <div role="alert">
          {error !== undefined && !(error instanceof FieldError) && (
            <Notice tone="bad">
              {explain(error)}{' '}
              {step === 'in_doubt' &&
                t(
                  'It may have gone through. Trying again here cannot do it twice.',
                  'La demande a peut-être abouti. Réessayer ici ne peut pas la doubler.',
                )}
            </Notice>
          )}
        </div>
        <div class="buttons">
          <button
            type="button"
            disabled={step === 'sending'}
            onClick={step === 'confirming' ? goBack : () => closeDialog(form.current)}
          >
            {step === 'confirming' ? t('Back', 'Retour') : t('Close', 'Fermer')}
          </button>
          {step !== 'spent' && (
            <button
              type="submit"
              class={props.isDangerous || (confirmation && !confirmation.isSafe) ? 'danger' : 'primary'}
              aria-disabled={step === 'sending'}
              // Nor does the second half of a double click.
              onClick={(event) => event.detail > 1 && event.preventDefault()}
            >
              {step === 'in_doubt' ? t('Try again', 'Réessayer') : (confirmation?.button ?? props.submit)}
            </button>
          )}
        </div>
      </form>
    </Dialog>
  );
}

/** A button, and the dialog that it opens. */
export function Action({ label, look, ...props }: OpenerProps & ActionProps): JSX.Element {
  return (
    <Opener label={label} look={look}>
      {(onClose) => <ActionDialog {...props} onClose={onClose} />}
    </Opener>
  );
}
