import type { JSX } from 'preact';
import { Action } from '../ui/action.js';
import { optionsOf, Select, textOf } from '../ui/fields.js';
import { Panel } from '../ui/layout.js';
import { t, type Words } from '../words.js';

const MESSAGES: Record<string, Words> = {
  Sale: ['A direct payment', 'Un paiement direct'],
  Refund: ['A refund', 'Un remboursement'],
  PP: ['Charging an instalment now', 'Le débit immédiat d’un versement'],
  GS: ['Reading a schedule', 'La lecture d’un échéancier'],
  GetResult: ['A payment page’s result', 'Le résultat d’une page de paiement'],
  Ack: ['A payment page’s capture', 'L’encaissement d’une page de paiement'],
  Query: ['A look-up', 'Une recherche'],
  Notification: ['A notification', 'Une notification'],
  SendEmail: ['A mail', 'Un courriel'],
  '*': ['Any message', 'Tout message'],
};

const FAULTS: Record<string, Words> = {
  lose_reply: ['The gateway acts, and its reply is lost', 'La passerelle agit et sa réponse se perd'],
  lose_request: ['The request is lost', 'La demande se perd'],
  outage: ['The gateway is down', 'La passerelle est en panne'],
  hidden_success: ['It says it is down, but acts', 'Elle se dit en panne, mais agit'],
  duplicate: ['The message arrives twice', 'Le message arrive deux fois'],
  decline: ['The bank declines', 'La banque refuse'],
  bounce: ['The mail comes back', 'Le courriel revient'],
  bad_credentials: ['The credentials are refused', 'Les identifiants sont refusés'],
};

export function Faults(): JSX.Element {
  const [inject, clear] = [t('Inject a fault', 'Injecter une panne'), t('Clear faults', 'Effacer les pannes')];
  return (
    <Panel title={t('Faults', 'Pannes')}>
      <p class="muted">
        {t(
          'Make the gateway misbehave, then read in the timeline what Dues did about it.',
          'Faites dérailler la passerelle, puis lisez dans la chronologie ce que Dues a fait.',
        )}
      </p>
      <div class="buttons">
        <Action
          label={inject}
          title={inject}
          submit={t('Inject', 'Injecter')}
          done={t('The fault is waiting for its message.', 'La panne attend son message.')}
          prepare={(form) => ({
            path: '/sandbox/faults',
            body: {
              message: textOf(form, 'message'),
              fault: textOf(form, 'fault'),
              times: Number(textOf(form, 'times')),
            },
          })}
        >
          <Select name="message" label={t('Message', 'Message')} options={optionsOf(MESSAGES)} />
          <Select name="fault" label={t('Fault', 'Panne')} options={optionsOf(FAULTS)} />
          <Select
            name="times"
            label={t('How many times', 'Nombre de fois')}
            options={['1', '3', '10', '100'].map((times) => [times, times])}
          />
        </Action>
        <Action
          label={clear}
          title={clear}
          submit={t('Clear', 'Effacer')}
          done={t('No fault is waiting.', 'Aucune panne n’attend.')}
          prepare={() => ({ method: 'DELETE', path: '/sandbox/faults' })}
        />
      </div>
    </Panel>
  );
}
