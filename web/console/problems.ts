// The API's refusals are written for programmers, in English. These are the ones that a treasurer can meet.

import { ApiError } from './api.js';
import { reasonOf } from './format.js';
import { importRemarkInFrench } from './french/remarks.js';
import type { Decline } from './types.js';
import { isFrench, t, type Words } from './words.js';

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
  discount_too_large: ['That is more than is left to pay.', 'Ce montant dépasse ce qui reste à payer.'],
  autopay_off: [
    'This plan keeps no card. Send the payer their link.',
    'Ce plan ne conserve aucune carte. Envoyez son lien au payeur.',
  ],
  plan_erased: ['This payer’s details have been erased.', 'Les renseignements de ce payeur ont été effacés.'],
  change_in_progress: [
    'An earlier change is still under way. Try again in a few minutes.',
    'Une modification est encore en cours. Réessayez dans quelques minutes.',
  ],
  restore_on_hold: [
    'Dues is catching up after a restore. Nothing was done.',
    'Dues se remet à jour après une restauration. Rien n’a été fait.',
  ],
  card_token_missing: [
    'Make this refund in the gateway’s portal.',
    'Faites ce remboursement dans le portail de la passerelle.',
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
  invalid_rows: [
    'Nothing was imported, because some rows have an error or need a choice. Check the file again.',
    'Rien n’a été importé, car des lignes ont une erreur ou attendent un choix. Vérifiez le fichier de nouveau.',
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

/** By the last part of the path that the API names. */
const FIELDS: Record<string, Words> = {
  amount: ['Amount', 'le montant'],
  total: ['Amount', 'le montant'],
  keep: ['The club keeps', 'le montant gardé'],
  count: ['Instalments', 'le nombre de versements'],
  days: ['Days', 'le nombre de jours'],
  dueOn: ['Due date', 'la date, qui doit se situer entre 30 jours en arrière et 10 ans en avant'],
  firstDueOn: ['Date', 'la date, qui doit se situer entre 30 jours en arrière et 10 ans en avant'],
  paidOn: ['Date', 'la date du paiement, qui ne peut pas être à venir'],
  from: ['From', 'la date de début'],
  to: ['To', 'la date de fin, qui ne peut pas précéder le début'],
  email: ['Email', 'l’adresse courriel'],
  name: ['Name', 'le nom'],
  program: ['Program', 'le programme'],
  description: ['What it is for', 'l’objet'],
  reason: ['Reason', 'le motif'],
  note: ['Note', 'la note'],
};

/** A refusal with no words of its own, without the API's field names or, in French, its English. */
function inGeneral({ status, problem, message }: ApiError): string {
  const [fault] = (problem.errors ?? []) as { path: string; message: string }[];
  const [label, french] = FIELDS[fault?.path.split('.').at(-1) ?? ''] ?? [];
  if (fault && label) return t(`${label}: ${fault.message}.`, `Dues a refusé la demande. Vérifiez ${french}.`);
  const ofFile = isFrench() && importRemarkInFrench(fault?.message ?? message);
  if (ofFile) return ofFile;
  if (status === 409)
    return t(message, 'La situation a changé, et ce n’est plus possible. Fermez cette fenêtre et vérifiez.');
  if (status === 429 || status === 503) return t(message, 'Rien n’a été fait. Réessayez dans quelques minutes.');
  return t(message, 'Dues a refusé la demande. Vérifiez ce que vous avez saisi.');
}

export function explain(error: unknown): string {
  if (error instanceof FieldError) return error.message;
  if (!(error instanceof ApiError) || error.isInDoubt)
    return t('Dues did not answer. Check your connection.', 'Dues n’a pas répondu. Vérifiez votre connexion.');
  const known = PROBLEMS[error.code];
  if (known) return t(...known);
  const { decline } = (error.problem.refund ?? error.problem.payment ?? error.problem) as { decline?: Decline | null };
  return decline ? reasonOf(decline) : inGeneral(error);
}
