import type { JSX } from 'preact';
import { t } from '../words.js';

export type Tone = 'good' | 'bad' | 'warn' | 'info' | 'plain';

const STATUSES: Record<string, readonly [Tone, en: string, fr: string]> = {
  active: ['info', 'Active', 'Actif'],
  approved: ['good', 'Approved', 'Approuvé'],
  authorized: ['info', 'Authorized', 'Autorisé'],
  bounced: ['bad', 'Came back', 'Revenu'],
  canceled: ['plain', 'Canceled', 'Annulé'],
  charged_back: ['bad', 'Charged back', 'Rétrofacturé'],
  complained: ['bad', 'Marked as spam', 'Signalé'],
  closed: ['bad', 'Account closed', 'Compte fermé'],
  done: ['good', 'Done', 'Fait'],
  new_card: ['info', 'New card', 'Nouvelle carte'],
  requested: ['info', 'Requested', 'Demandé'],
  skipped: ['plain', 'Left alone', 'Laissé tel quel'],
  withdrawn: ['plain', 'Withdrawn', 'Retiré'],
  completed: ['good', 'Completed', 'Terminé'],
  declined: ['bad', 'Declined', 'Refusé'],
  disabled: ['bad', 'Disabled', 'Désactivé'],
  enabled: ['good', 'Enabled', 'Activé'],
  explained: ['good', 'Explained', 'Expliqué'],
  failed: ['bad', 'Failed', 'Échoué'],
  failing: ['warn', 'Failing', 'En échec'],
  flagged: ['warn', 'To review', 'À vérifier'],
  incomplete: ['warn', 'Incomplete', 'Incomplet'],
  lost: ['bad', 'Lost', 'Perdue'],
  matched: ['good', 'Books agree', 'Livres conformes'],
  needs_card: ['warn', 'Needs a card', 'Carte requise'],
  open: ['warn', 'Open', 'Ouvert'],
  paid: ['good', 'Paid', 'Payé'],
  paid_offline: ['good', 'Paid offline', 'Payé hors ligne'],
  partly_refunded: ['plain', 'Partly refunded', 'Remboursé en partie'],
  past_due: ['bad', 'Past due', 'En retard'],
  paused: ['plain', 'Paused', 'Suspendu'],
  pending: ['warn', 'Pending', 'En attente'],
  processing: ['info', 'Processing', 'En cours'],
  queued: ['plain', 'Waiting', 'En attente'],
  refunded: ['plain', 'Refunded', 'Remboursé'],
  removed: ['plain', 'Removed', 'Retiré'],
  repaired: ['info', 'Corrected', 'Corrigé'],
  resolved: ['good', 'Resolved', 'Résolu'],
  reversed: ['bad', 'Reversed', 'Contrepassé'],
  running: ['info', 'Running', 'En cours'],
  scheduled: ['plain', 'Scheduled', 'Prévu'],
  sent: ['good', 'Sent', 'Envoyé'],
  stopped: ['bad', 'Stopped', 'Interrompu'],
  succeeded: ['good', 'Succeeded', 'Réussi'],
  unconfirmed: ['warn', 'Unconfirmed', 'Non confirmé'],
  unknown: ['warn', 'Being checked', 'En vérification'],
  voided: ['plain', 'Voided', 'Annulé'],
  won: ['good', 'Won', 'Gagnée'],
};

export function statusName(status: string): string {
  const [, en = status, fr = status] = STATUSES[status] ?? [];
  return t(en, fr);
}

export function Badge({ status }: { status: string }): JSX.Element {
  return <span class={`badge ${STATUSES[status]?.[0] ?? 'plain'}`}>{statusName(status)}</span>;
}
