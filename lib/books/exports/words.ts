import type { Locale } from '#lib/base/core/fields.js';

const FRENCH: Record<string, string> = {
  processing: 'en cours',
  unknown: 'inconnu',
  authorized: 'autorisé',
  succeeded: 'réussi',
  declined: 'refusé',
  failed: 'échoué',
  voided: 'annulé',
  scheduled: 'prévu',
  paid: 'payé',
  paid_offline: 'payé hors ligne',
  removed: 'retiré',
  needs_card: 'carte requise',
  active: 'actif',
  past_due: 'en retard',
  paused: 'suspendu',
  canceled: 'annulé',
  completed: 'terminé',
  cheque: 'chèque',
  cash: 'comptant',
  transfer: 'virement',
  other: 'autre',
  grant: 'subvention',
  reversed: 'contrepassé',
  payment: 'paiement',
  void: 'annulation',
  refund: 'remboursement',
  offline_payment: 'paiement hors ligne',
  reversal: 'contrepassation',
  chargeback: 'rétrofacturation',
  chargeback_won: 'rétrofacturation gagnée',
  deposit: 'dépôt',
  bank_debit: 'débit bancaire',
  retry: 'réessayer',
  reschedule: 'reporter',
  leave_past_due: 'laisser en retard',
  skip: 'sauter',
  pause: 'suspendre',
  cancel: 'annuler',
};

/** One of the API's statuses or actions, for a person. */
export function wordFor(code: string | null | undefined, locale: Locale): string | undefined {
  return code ? (locale === 'fr' && FRENCH[code]) || code.replaceAll('_', ' ') : undefined;
}
