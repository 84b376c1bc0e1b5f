import type { Locale } from '#lib/base/core/fields.js';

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
  overdue: 'Overdue',
  catchingUp: 'Catching up',
  owedNow: 'Owed now',
  nextPayment: (date: string): string => `Next payment, on ${date}`,
  leftToPay: 'Left to pay',
  retryOn: (date: string): string => `We will try again on ${date}.`,
  chargedTo: (card: string): string => `Payments are charged to ${card}.`,
  cardLost: (card: string): string => `We can no longer use ${card}.`,
  willCatchUp:
    'This will be charged to your card over the next days, one payment after another, unless you pay it now.',
  notBefore: (date: string): string => `Not charged before ${date}`,
  cardKept: 'The card that you pay with becomes the card of your plan, and is charged for the remaining payments.',
  paidInParts: (first: string, rest: string): string =>
    `The next page takes ${first}. The other ${rest} is then charged to the same card at once.`,
  afterNewCard: (amount: string): string =>
    `If you only give a card, the ${amount} that is owed now is charged to it from tomorrow, one payment after another.`,
  payWith: (amount: string, card: string): string => `Pay ${amount} with ${card}`,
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
  cardForm: {
    name: 'Name on the card',
    number: 'Card number',
    month: 'Expiry month',
    year: 'Expiry year',
    cvv: 'Security code',
    save: 'Save this card',
    kept: 'This card becomes the card of your plan, and is charged for the remaining payments.',
    check: 'Check the card’s number, expiry date and security code, and try again.',
    needsScript: 'The card form needs JavaScript.',
  },
};

type PageTexts = typeof en;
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
  overdue: 'En retard',
  catchingUp: 'Rattrapage en cours',
  owedNow: 'À payer maintenant',
  nextPayment: (date) => `Prochain versement, le ${date}`,
  leftToPay: 'Solde à payer',
  retryOn: (date) => `Nous réessaierons le ${date}.`,
  chargedTo: (card) => `Les versements sont portés à ${card}.`,
  cardLost: (card) => `Nous ne pouvons plus utiliser ${card}.`,
  willCatchUp:
    'Cette somme sera portée à votre carte dans les prochains jours, un versement après l’autre, à moins que vous ne la régliez maintenant.',
  notBefore: (date) => `Pas débité avant le ${date}`,
  cardKept:
    'La carte avec laquelle vous payez devient celle de votre plan, et les versements restants y seront portés.',
  paidInParts: (first, rest) =>
    `La page suivante perçoit ${first}. Le reste, soit ${rest}, est aussitôt porté à la même carte.`,
  afterNewCard: (amount) =>
    `Si vous ne faites qu’ajouter une carte, la somme de ${amount} déjà due y sera portée dès demain, un versement après l’autre.`,
  payWith: (amount, card) => `Payer ${amount} avec ${card}`,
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
  cardForm: {
    name: 'Nom sur la carte',
    number: 'Numéro de carte',
    month: 'Mois d’expiration',
    year: 'Année d’expiration',
    cvv: 'Code de sécurité',
    save: 'Enregistrer cette carte',
    kept: 'Cette carte devient celle de votre plan, et les versements restants y seront portés.',
    check: 'Vérifiez le numéro, la date d’expiration et le code de sécurité de la carte, puis réessayez.',
    needsScript: 'Le formulaire de carte nécessite JavaScript.',
  },
};

export const PAGE_TEXTS: Record<Locale, PageTexts> = { en, fr };
