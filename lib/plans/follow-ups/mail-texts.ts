import type { Locale } from '#lib/base/core/fields.js';
import type { PlanStatus } from '../state.js';
import type { Notice } from './state.js';

/** Already in the payer's language. */
export interface Facts {
  amount: string;
  /** When it is or was due, or for a receipt when it was paid. */
  date: string;
  card: string | undefined;
  reason: string;
  retryOn: string | undefined;
  balance: string;
  status: PlanStatus;
  isSkipped: boolean;
}

export interface Wording {
  subject: string;
  lines: string[];
  /** A list of payments, under the lines. */
  rows?: [what: string, amount: string][];
  button: string;
}

interface Texts extends Record<Notice['type'], (facts: Facts) => Wording> {
  greeting: (name: string | undefined) => string;
  footer: (club: string) => string;
}

const en: Texts = {
  greeting: (name) => (name ? `Hello ${name},` : 'Hello,'),
  footer: (club) => `This link is for you alone and works for 30 days. With any question, contact ${club}.`,
  reminder: ({ amount, date, card }) => ({
    subject: `Reminder: ${amount} is due on ${date}`,
    lines: [
      `Your payment of ${amount} is due on ${date}.`,
      card
        ? `It will be charged to ${card}. There is nothing you need to do.`
        : 'We have no card for you yet. Please add one.',
    ],
    button: card ? 'See your plan' : 'Add a card',
  }),
  declined: ({ amount, date, reason, retryOn }) => ({
    subject: `Your payment of ${amount} was declined`,
    lines: [
      `Your payment of ${amount}, due on ${date}, did not go through. ${reason}`,
      retryOn
        ? `We will try again on ${retryOn}. You can also pay now, with any card.`
        : 'Please pay now, or change your card.',
    ],
    button: 'Pay or change your card',
  }),
  final: ({ amount, date, status, isSkipped }) => {
    const stopped = status === 'paused' ? 'Your plan has been paused.' : 'It is still owed. Please pay it now.';
    const outcome = isSkipped
      ? 'It has been taken off your plan.'
      : status === 'canceled'
        ? 'Your plan has been canceled.'
        : stopped;
    return {
      subject: `Final notice: your payment of ${amount}`,
      lines: [`We could not collect your payment of ${amount}, due on ${date}, and will not try again.`, outcome],
      button: status === 'past_due' ? 'Pay now' : 'See your plan',
    };
  },
  receipt: ({ amount, date, balance, status }) => ({
    subject: `Receipt: ${amount} paid`,
    lines: [
      `Thank you. We received your payment of ${amount} on ${date}.`,
      status === 'completed' ? 'Your plan is now paid in full.' : `Left to pay: ${balance}.`,
    ],
    button: 'See your plan',
  }),
  card_expiring: ({ card }) => ({
    subject: 'Your card expires before your plan ends',
    lines: [`Please replace ${card}, which expires before your last payment.`],
    button: 'Change your card',
  }),
};

const fr: Texts = {
  greeting: (name) => (name ? `Bonjour ${name},` : 'Bonjour,'),
  footer: (club) => `Ce lien vous est réservé et reste valide 30 jours. Pour toute question, communiquez avec ${club}.`,
  reminder: ({ amount, date, card }) => ({
    subject: `Rappel : versement de ${amount} le ${date}`,
    lines: [
      `Votre versement de ${amount} est prévu le ${date}.`,
      card
        ? `Il sera porté à ${card}. Vous n’avez rien à faire.`
        : 'Nous n’avons pas encore votre carte. Veuillez en ajouter une.',
    ],
    button: card ? 'Voir votre plan' : 'Ajouter une carte',
  }),
  declined: ({ amount, date, reason, retryOn }) => ({
    subject: `Votre paiement de ${amount} a été refusé`,
    lines: [
      `Votre paiement de ${amount}, prévu le ${date}, n’a pas abouti. ${reason}`,
      retryOn
        ? `Nous réessaierons le ${retryOn}. Vous pouvez aussi payer dès maintenant, avec la carte de votre choix.`
        : 'Veuillez payer maintenant ou changer de carte.',
    ],
    button: 'Payer ou changer de carte',
  }),
  final: ({ amount, date, status, isSkipped }) => {
    const stopped = status === 'paused' ? 'Votre plan a été suspendu.' : 'Il reste dû. Veuillez le régler maintenant.';
    const outcome = isSkipped
      ? 'Il a été retiré de votre plan.'
      : status === 'canceled'
        ? 'Votre plan a été annulé.'
        : stopped;
    return {
      subject: `Dernier avis : votre paiement de ${amount}`,
      lines: [
        `Nous n’avons pas pu percevoir votre paiement de ${amount}, prévu le ${date}, et ne réessaierons plus.`,
        outcome,
      ],
      button: status === 'past_due' ? 'Payer maintenant' : 'Voir votre plan',
    };
  },
  receipt: ({ amount, date, balance, status }) => ({
    subject: `Reçu : paiement de ${amount}`,
    lines: [
      `Merci. Nous avons reçu votre paiement de ${amount} le ${date}.`,
      status === 'completed' ? 'Votre plan est maintenant entièrement payé.' : `Solde à payer : ${balance}.`,
    ],
    button: 'Voir votre plan',
  }),
  card_expiring: ({ card }) => ({
    subject: 'Votre carte expire avant la fin de votre plan',
    lines: [`Veuillez remplacer ${card}, qui expire avant votre dernier versement.`],
    button: 'Changer de carte',
  }),
};

export const MAIL_TEXTS: Record<Locale, Texts> = { en, fr };
