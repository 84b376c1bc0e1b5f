// The API's refusals are written for programmers, in English. These are the ones that a treasurer can meet.

import { ApiError } from './api.js';
import { reasonOf } from './format.js';
import type { Decline } from './types.js';
import { t, type Words } from './words.js';

/** Something typed that cannot be sent. */
export class FieldError extends Error {
  override readonly name = 'FieldError';
  readonly field: string;

  constructor(field: string, message: string) {
    super(message);
    this.field = field;
  }
}

const PROBLEMS: Record<string, Words> = {
  not_found: [
    'This does not exist, or belongs to another merchant.',
    'Cet élément n’existe pas ou appartient à un autre marchand.',
  ],
  insufficient_scope: ['Your sign-in does not allow this.', 'Votre accès ne permet pas cette action.'],
  refund_too_large: ['That is more than is left to refund.', 'Ce montant dépasse ce qui reste à rembourser.'],
  instalment_settled: ['This instalment has just been paid or removed.', 'Ce versement vient d’être payé ou retiré.'],
  schedule_locked: [
    'The gateway cannot change this plan while it is paused with an instalment due. Resume it first.',
    'La passerelle ne peut pas modifier ce plan en pause tant qu’un versement est dû. Reprenez-le d’abord.',
  ],
  total_increase_not_allowed: [
    'This takes the plan above the total that the payer agreed to. If they agree, tick the box.',
    'Le plan dépasserait le total accepté par le payeur. S’il y consent, cochez la case.',
  ],
  card_missing: [
    'This plan has no card. Send the payer their link.',
    'Ce plan n’a pas de carte. Envoyez son lien au payeur.',
  ],
  card_not_retryable: [
    'The bank forbids trying this card again. Send the payer their link.',
    'La banque interdit de réessayer cette carte. Envoyez son lien au payeur.',
  ],
  too_many_declines: [
    'This card has been declined too often to try again today.',
    'Cette carte a été refusée trop souvent pour réessayer aujourd’hui.',
  ],
  reminded_recently: [
    'This payer was reminded less than an hour ago.',
    'Ce payeur a été relancé il y a moins d’une heure.',
  ],
  gateway_unreachable: [
    'The gateway could not be reached, and no money moved.',
    'La passerelle est injoignable et aucun montant n’a bougé.',
  ],
  gateway_disagrees: [
    'The gateway’s books say otherwise, and the payment now follows them.',
    'Les livres de la passerelle disent le contraire, et le paiement les suit désormais.',
  ],
  sheet_required: [
    'This workbook has several sheets. Choose one.',
    'Ce classeur a plusieurs feuilles. Choisissez-en une.',
  ],
  missing_columns: [
    'Some columns were not recognised. Say below which hold the email, the total, the number of instalments, the first date and the frequency.',
    'Certaines colonnes n’ont pas été reconnues. Indiquez ci-dessous celles du courriel, du total, du nombre de versements, de la première date et de la fréquence.',
  ],
  export_too_large: [
    'This list is too long for a workbook. Export it as CSV.',
    'Cette liste est trop longue pour un classeur. Exportez-la en CSV.',
  ],
  idempotency_key_reused: [
    'This window has already sent a request. Close it and look again.',
    'Cette fenêtre a déjà envoyé une demande. Fermez-la et vérifiez.',
  ],
};

export function explain(error: unknown): string {
  if (error instanceof FieldError) return error.message;
  if (!(error instanceof ApiError) || error.isInDoubt)
    return t('Dues did not answer. Check your connection.', 'Dues n’a pas répondu. Vérifiez votre connexion.');
  const known = PROBLEMS[error.code];
  if (known) return t(...known);
  const { decline } = (error.problem.refund ?? error.problem.payment ?? error.problem) as { decline?: Decline | null };
  return decline ? reasonOf(decline) : t(error.message, `Dues a refusé la demande : ${error.message}`);
}
