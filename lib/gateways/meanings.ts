// What the code of a stored exchange means, in words for a treasurer.
import type { Exchange } from '#lib/base/core/exchange.js';
import type { Locale } from '#lib/base/core/fields.js';
import { classOf } from './sportspay/codes.js';

export const EXCHANGE_OUTCOMES = ['ok', 'declined', 'refused', 'unknown', 'not_sent'] as const;
export type ExchangeOutcome = (typeof EXCHANGE_OUTCOMES)[number];

type Meaning = readonly [ExchangeOutcome, en: string, fr: string];

const GENERAL = {
  success: ['ok', 'The gateway accepted it.', 'La passerelle l’a accepté.'],
  answered: ['ok', 'The gateway answered.', 'La passerelle a répondu.'],
  decline: ['declined', 'The card was declined.', 'La carte a été refusée.'],
  auth: [
    'refused',
    'The gateway refused the merchant’s credentials or this server’s address.',
    'La passerelle a refusé les identifiants du marchand ou l’adresse de ce serveur.',
  ],
  validation: [
    'refused',
    'The gateway refused the content of the message.',
    'La passerelle a refusé le contenu du message.',
  ],
  state: [
    'refused',
    'The gateway could not do this at that moment.',
    'La passerelle ne pouvait pas le faire à ce moment.',
  ],
  outage: [
    'unknown',
    'The gateway had a fault, and may or may not have acted.',
    'La passerelle a eu une panne; on ignore si elle a agi.',
  ],
  duplicate: [
    'unknown',
    'The gateway had already received this reference.',
    'La passerelle avait déjà reçu cette référence.',
  ],
  unlisted: ['unknown', 'The gateway does not document this code.', 'La passerelle ne documente pas ce code.'],
} as const satisfies Record<string, Meaning>;

const NO_ANSWER: Record<string, Meaning> = {
  not_sent: [
    'not_sent',
    'No connection could be opened, so nothing was sent.',
    'Aucune connexion n’a pu être établie; rien n’a été envoyé.',
  ],
  no_reply: [
    'unknown',
    'No reply came. The gateway may or may not have acted.',
    'Aucune réponse reçue; on ignore si la passerelle a agi.',
  ],
  unreadable: [
    'unknown',
    'The reply could not be read. The gateway may or may not have acted.',
    'La réponse était illisible; on ignore si la passerelle a agi.',
  ],
};

const SPORTSPAY: Record<string, Meaning> = {
  '0205': ['declined', 'The card’s bank declined it.', 'La banque de la carte l’a refusé.'],
  1003: ['declined', 'The card failed verification.', 'La vérification de la carte a échoué.'],
  1016: ['refused', 'There was no authorization to capture.', 'Il n’y avait aucune autorisation à encaisser.'],
  1017: [
    'refused',
    'There was nothing to void, or it had already settled.',
    'Il n’y avait rien à annuler, ou le paiement était déjà réglé.',
  ],
  1018: [
    'declined',
    'The merchant does not take this brand of card.',
    'Le marchand n’accepte pas cette marque de carte.',
  ],
  1024: [
    'unknown',
    'The card network failed before it answered.',
    'Le réseau de cartes est tombé en panne avant de répondre.',
  ],
  1032: [
    'refused',
    'The card details had expired or were already used.',
    'Les données de la carte avaient expiré ou avaient déjà servi.',
  ],
  1037: [
    'refused',
    'The processing fee was not allowed, or too small.',
    'Les frais de traitement étaient interdits ou trop bas.',
  ],
  1254: ['declined', 'The card has expired.', 'La carte est expirée.'],
  8307: ['refused', 'The gateway has no such schedule.', 'La passerelle ne connaît pas cet échéancier.'],
  8308: ['refused', 'The schedule has no such instalment.', 'L’échéancier ne contient pas ce versement.'],
  8309: ['refused', 'The instalment could no longer be changed.', 'Le versement ne pouvait plus être modifié.'],
  8311: ['refused', 'The schedule was completed or suspended.', 'L’échéancier était terminé ou suspendu.'],
  8312: ['refused', 'The schedule has no card.', 'L’échéancier n’a pas de carte.'],
  8340: ['ok', 'The gateway found no record of it.', 'La passerelle n’en a trouvé aucune trace.'],
  8399: [
    'unknown',
    'The gateway may have saved only part of the change.',
    'La passerelle n’a peut-être enregistré qu’une partie de la modification.',
  ],
  9004: [
    'refused',
    'The payer did not finish the payment page in time.',
    'Le payeur n’a pas rempli la page de paiement à temps.',
  ],
  9005: ['refused', 'The payer pressed Cancel.', 'Le payeur a choisi d’annuler.'],
  9006: [
    'unknown',
    'The gateway no longer knew this payment page.',
    'La passerelle ne connaissait plus cette page de paiement.',
  ],
  9007: [
    'declined',
    'The card was not approved on the payment page.',
    'La carte n’a pas été approuvée sur la page de paiement.',
  ],
  9008: [
    'refused',
    'It was not captured in time, so the gateway reversed it.',
    'Faute d’encaissement à temps, la passerelle l’a annulé.',
  ],
  9015: [
    'refused',
    'The payer had not finished the payment page.',
    'Le payeur n’avait pas terminé la page de paiement.',
  ],
};

/** Spreedly's code is the HTTP status. */
const SPREEDLY: Record<string, Meaning> = {
  401: GENERAL.auth,
  403: GENERAL.auth,
  404: ['refused', 'The gateway has no such record.', 'La passerelle n’en a aucune trace.'],
  408: GENERAL.outage,
  422: ['declined', 'It was declined, or its content refused.', 'L’opération ou son contenu a été refusé.'],
  429: ['refused', 'The gateway was getting too many requests.', 'La passerelle recevait trop de demandes.'],
};

function meaningOf({ gateway, code }: Exchange): Meaning {
  if (gateway === 'sportspay') return NO_ANSWER[code] ?? SPORTSPAY[code] ?? GENERAL[classOf(code)];
  const byClass = { 2: GENERAL.answered, 4: GENERAL.validation, 5: GENERAL.outage }[code.charAt(0)];
  return NO_ANSWER[code] ?? SPREEDLY[code] ?? byClass ?? GENERAL.unlisted;
}

export function explainExchange(exchange: Exchange, locale: Locale): { outcome: ExchangeOutcome; meaning: string } {
  const [outcome, en, fr] = meaningOf(exchange);
  const { said } = exchange;
  const words = said ? { en: `${en} It said “${said}”.`, fr: `${fr} Elle a répondu « ${said} ».` } : { en, fr };
  return { outcome, meaning: words[locale] };
}
