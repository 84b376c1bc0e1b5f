import type { Locale } from '../core/fields.js';

const en = {
  title: 'Your payment plan',
  otherLanguage: 'Français',
  statuses: {
    needs_card: 'Needs a card',
    active: 'On track',
    past_due: 'Past due',
    paused: 'Paused',
    canceled: 'Canceled',
    completed: 'Paid in full',
  },
  instalmentStatuses: {
    scheduled: 'Scheduled',
    processing: 'Processing',
    paid: 'Paid',
    declined: 'Declined',
    paid_offline: 'Paid',
  },
  owedNow: 'Owed now',
  nextPayment: (date: string): string => `Next payment, on ${date}`,
  leftToPay: 'Left to pay',
  retryOn: (date: string): string => `We will try again on ${date}.`,
  chargedTo: (card: string): string => `Payments are charged to ${card}.`,
  progress: (paid: string, total: string): string => `${paid} of ${total} paid`,
  payments: 'Payments',
  columns: ['Date', 'Status', 'Amount'],
  payNow: (amount: string): string => `Pay ${amount} now`,
  addCard: 'Add a card',
  changeCard: 'Change card',
  payOff: (amount: string): string => `Pay off all ${amount}`,
  payOffTitle: 'Pay off your plan',
  payOffText: (amount: string, card: string, count: number): string =>
    `${amount} will be charged to ${card} now${count > 1 ? `, as ${count} separate payments` : ''}.`,
  back: 'Back',
  notes: {
    paid: 'Thank you. Your payment went through.',
    card_saved: 'Thank you. Your card is saved.',
    confirming: 'The bank has yet to confirm this. Open your link again in a few minutes, and do not pay twice.',
    declined: 'The card was declined. Try another card.',
    not_finished: 'That was not completed. Check your plan before you try again.',
    changed: 'Your plan has changed, so nothing was done. Please look it over again.',
    other_card: 'This card cannot be tried again for now. Please use another card.',
    later: 'We could not reach the payment service. Please try again in a few minutes.',
    too_many: 'There have been too many tries. Please try again later.',
  },
  expiredTitle: 'This link has expired',
  expiredText: (club: string): string => `Use the link in your most recent mail, or ask ${club} for a new one.`,
  reopen: 'To see your plan, open the link in your mail again.',
};

export type PageTexts = typeof en;
export type Note = keyof PageTexts['notes'];

const fr: PageTexts = {
  title: 'Votre plan de paiement',
  otherLanguage: 'English',
  statuses: {
    needs_card: 'Carte requise',
    active: 'À jour',
    past_due: 'En retard',
    paused: 'Suspendu',
    canceled: 'Annulé',
    completed: 'Entièrement payé',
  },
  instalmentStatuses: {
    scheduled: 'Prévu',
    processing: 'En cours',
    paid: 'Payé',
    declined: 'Refusé',
    paid_offline: 'Payé',
  },
  owedNow: 'À payer maintenant',
  nextPayment: (date) => `Prochain versement, le ${date}`,
  leftToPay: 'Solde à payer',
  retryOn: (date) => `Nous réessaierons le ${date}.`,
  chargedTo: (card) => `Les versements sont portés à ${card}.`,
  progress: (paid, total) => `Payé : ${paid} sur ${total}`,
  payments: 'Versements',
  columns: ['Date', 'État', 'Montant'],
  payNow: (amount) => `Payer ${amount} maintenant`,
  addCard: 'Ajouter une carte',
  changeCard: 'Changer de carte',
  payOff: (amount) => `Régler le solde de ${amount}`,
  payOffTitle: 'Régler le solde',
  payOffText: (amount, card, count) =>
    `La somme de ${amount} sera portée dès maintenant à ${card}${count > 1 ? `, en ${count} paiements distincts` : ''}.`,
  back: 'Retour',
  notes: {
    paid: 'Merci. Votre paiement a été accepté.',
    card_saved: 'Merci. Votre carte est enregistrée.',
    confirming:
      'Nous attendons la confirmation de la banque. Rouvrez votre lien dans quelques minutes, sans payer de nouveau.',
    declined: 'La carte a été refusée. Essayez une autre carte.',
    not_finished: 'L’opération n’a pas abouti. Vérifiez votre plan avant de réessayer.',
    changed: 'Votre plan a changé et rien n’a été fait. Veuillez le revoir.',
    other_card: 'Cette carte ne peut plus être essayée pour l’instant. Veuillez en utiliser une autre.',
    later: 'Le service de paiement ne répond pas. Veuillez réessayer dans quelques minutes.',
    too_many: 'Il y a eu trop de tentatives. Veuillez réessayer plus tard.',
  },
  expiredTitle: 'Ce lien a expiré',
  expiredText: (club) => `Utilisez le lien de votre courriel le plus récent ou demandez-en un nouveau à ${club}.`,
  reopen: 'Pour voir votre plan, ouvrez de nouveau le lien reçu par courriel.',
};

export const PAGE_TEXTS: Record<Locale, PageTexts> = { en, fr };
