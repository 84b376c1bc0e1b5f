import { type Facts, lines, type Texts, type Wording } from './types.js';

const rowsOf = ({ payments }: Facts): Wording['rows'] =>
  payments.map(({ date, amount, isLate, heldUntil }) => [
    `${date}${isLate ? ' (en retard)' : ''}${heldUntil ? `, pas débité avant le ${heldUntil}` : ''}`,
    amount,
  ]);

const DOUBTFUL_CARD = 'Cette carte a été refusée ou expire trop tôt. Veuillez en ajouter une autre.';
const ANY_CARD = 'La carte avec laquelle vous payez devient celle de votre plan.';
const late = (amount: string | undefined): string | undefined => amount && `La somme de ${amount} est en retard.`;
const inAll = ({ overdue, isMoreOverdue }: Facts): string | false =>
  isMoreOverdue && `Au total, la somme de ${overdue} est en retard.`;
const bounced = ({ reversed }: Facts): string | undefined =>
  reversed &&
  `Un chèque ou un autre paiement fait sans votre carte n’a pas été honoré. La somme de ${reversed} est donc de nouveau due.`;
const buttonOf = ({ card, overdue }: Facts): string =>
  card ? 'Voir votre plan' : overdue ? 'Payer maintenant' : 'Ajouter une carte';

/** What becomes of the payments that are listed. */
function outlook({ card, isCardDoubtful, overdue, isStalled, retryOn, status }: Facts): string[] {
  if (status === 'completed') return ['Il ne reste rien à payer.'];
  if (card === undefined)
    return lines(late(overdue), 'Nous n’avons aucune carte à débiter. Veuillez en ajouter une pour ces versements.');
  if (isStalled)
    return [`${late(overdue)} Veuillez la régler maintenant. Les autres versements seront ensuite portés à ${card}.`];
  const from = retryOn ? `à partir du ${retryOn}` : 'd’ici un jour';
  return lines(
    overdue &&
      `${late(overdue)} Sauf date ultérieure indiquée, nous commencerons à la débiter ${from}, un versement après l’autre.`,
    `Ces versements seront portés à ${card}${overdue ? '' : ', chacun à sa date'}.`,
    isCardDoubtful && DOUBTFUL_CARD,
  );
}

function asked(subject: string, line: string, facts?: Facts): Wording {
  const how =
    'Payez par carte avec le lien ci-dessous, ou joignez-nous pour payer autrement. Nous ne conservons pas votre carte.';
  return { subject, lines: [line, how], rows: facts && rowsOf(facts), button: 'Payer maintenant' };
}

export const fr: Texts = {
  greeting: (name) => (name ? `Bonjour ${name},` : 'Bonjour,'),
  footer: (club, isLasting) =>
    `Ces liens vous sont réservés${isLasting ? '' : ' et restent valides 30 jours'}. Pour toute question, communiquez avec ${club}.`,
  familyPage: 'Tous vos plans, paiements et reçus',
  withoutAutopay: {
    terms: (facts) =>
      asked(`Demande de paiement : ${facts.balance}`, `Nous vous demandons de régler ${facts.balance}.`, facts),
    changed: (facts) =>
      facts.status === 'completed'
        ? {
            subject: 'Il ne reste rien à payer',
            lines: ['Vous ne devez plus rien pour cette demande.'],
            button: 'Voir les détails',
          }
        : asked(
            'Votre demande de paiement a changé',
            lines(bounced(facts), `Il reste maintenant ${facts.balance} à payer.`).join(' '),
            facts,
          ),
    unfinished: (facts) =>
      asked('Votre paiement n’a pas été fait en entier', `Il reste ${facts.balance} à payer.`, facts),
    reminder: ({ amount, date }) =>
      asked(`Rappel : paiement de ${amount} le ${date}`, `Votre paiement de ${amount} est dû le ${date}.`),
    overdue: ({ amount, date }) =>
      asked(`Paiement de ${amount} en retard`, `Nous n’avons pas reçu la somme de ${amount}, due depuis le ${date}.`),
    declined: ({ amount, date }) =>
      asked(`Rappel : paiement de ${amount} le ${date}`, `Votre paiement de ${amount} n’a pas abouti.`),
  },
  refunded: ({ refunded, refunds }) => ({
    subject: `Remboursement de ${refunded}`,
    lines: lines(
      `Nous vous remboursons ${refunded}.`,
      refunds.some(({ isByHand }) => !isByHand) &&
        'Un remboursement va sur la carte qui a payé, et peut mettre dix jours à paraître.',
      refunds.some(({ isByHand }) => isByHand) && 'Nous vous remettrons nous-mêmes ce que vous avez payé sans carte.',
    ),
    rows: refunds.map(({ amount, receipt, isByHand }) => [
      `Reçu ${receipt}, ${isByHand ? 'remis par le club' : 'sur votre carte'}`,
      amount,
    ]),
    button: 'Voir votre plan',
  }),
  terms: (facts) => ({
    subject: `Votre plan de paiement : ${facts.total}`,
    lines: [
      `Votre plan s’élève à ${facts.total}, et il reste ${facts.balance} à payer.`,
      `Nous vous aviserons de tout changement par courriel${facts.noticeDays > 0 ? `, au moins ${facts.noticeDays} jour${facts.noticeDays > 1 ? 's' : ''} avant un débit plus élevé ou devancé` : ' avant le débit'}.`,
      ...outlook(facts),
    ],
    rows: rowsOf(facts),
    button: buttonOf(facts),
  }),
  changed: (facts) => ({
    subject: facts.reversed ? `La somme de ${facts.reversed} est de nouveau due` : 'Votre plan de paiement a changé',
    lines: lines(
      bounced(facts),
      `Votre plan s’élève maintenant à ${facts.total}, et il reste ${facts.balance} à payer.`,
      ...outlook(facts),
    ),
    rows: rowsOf(facts),
    button: facts.status === 'completed' ? 'Voir votre plan' : buttonOf(facts),
  }),
  paused: (facts) => ({
    subject: 'Votre plan de paiement est suspendu',
    lines: [
      'Rien ne sera débité avant sa reprise, dont nous vous aviserons d’abord.',
      `Solde à payer : ${facts.balance}.`,
    ],
    rows: rowsOf(facts),
    button: 'Voir votre plan',
  }),
  canceled: () => ({
    subject: 'Votre plan de paiement est annulé',
    lines: ['Vous ne devez plus rien pour ce plan, et plus rien ne sera débité.'],
    button: 'Voir votre plan',
  }),
  needs_card: (facts) => ({
    subject: 'Votre plan de paiement a besoin d’une carte',
    lines: lines(
      facts.lostCard &&
        (facts.isCardDisputed
          ? `Un débit de ${facts.lostCard} a été contesté, et nous avons cessé de l’utiliser. Nous vous aviserons avant de la réutiliser.`
          : `Nous ne pouvons plus utiliser ${facts.lostCard} et ne la débiterons plus.`),
      late(facts.overdue),
      'Veuillez ajouter une carte pour ces versements.',
    ),
    rows: rowsOf(facts),
    button: 'Ajouter une carte',
  }),
  reminder: ({ amount, date, chargeOn, card, isCardDoubtful, isStalled, overdue }) => {
    const subject = `Rappel : versement de ${amount} le ${date}`;
    const due = `Votre versement de ${amount} est prévu le ${date}.`;
    if (card === undefined)
      return {
        subject,
        lines: [due, 'Nous n’avons aucune carte à débiter. Veuillez en ajouter une.'],
        button: 'Ajouter une carte',
      };
    if (isStalled)
      return {
        subject,
        lines: [due, `${late(overdue)} Veuillez la régler ou changer de carte.`],
        button: 'Payer ou changer de carte',
      };
    const charged = `Il sera porté à ${card}${chargeOn ? ` le ${chargeOn}` : ''}`;
    return isCardDoubtful
      ? {
          subject,
          lines: [due, `${charged}, qui est expirée ou a été refusée. Veuillez ajouter une autre carte.`],
          button: 'Changer de carte',
        }
      : { subject, lines: [due, `${charged}. Vous n’avez rien à faire.`], button: 'Voir votre plan' };
  },
  declined: (facts) => ({
    subject: `Votre paiement de ${facts.amount} a été refusé`,
    lines: lines(
      `Votre paiement de ${facts.amount}, prévu le ${facts.date}, n’a pas abouti. ${facts.reason}`,
      inAll(facts),
      facts.retryOn
        ? `Nous réessaierons le ${facts.retryOn}. Vous pouvez aussi payer dès maintenant.`
        : 'Veuillez payer maintenant ou changer de carte.',
      ANY_CARD,
    ),
    button: 'Payer ou changer de carte',
  }),
  overdue: (facts) => ({
    subject: `Paiement de ${facts.amount} en retard`,
    lines: [
      `Nous n’avons pas reçu la somme de ${facts.amount}, due depuis le ${facts.date}.`,
      facts.card
        ? 'Veuillez payer maintenant ou changer de carte.'
        : 'Nous n’avons aucune carte à débiter. Veuillez payer maintenant ou en ajouter une.',
      ANY_CARD,
    ],
    button: 'Payer maintenant',
  }),
  final: (facts) => {
    const { amount, date, status, isSkipped, wasDeclined } = facts;
    const stopped = status === 'paused' ? 'Votre plan a été suspendu.' : 'Il reste dû. Veuillez le régler maintenant.';
    const outcome = isSkipped
      ? 'Il a été retiré de votre plan.'
      : status === 'canceled'
        ? 'Votre plan a été annulé.'
        : stopped;
    const cause = wasDeclined
      ? `Nous n’avons pas pu percevoir votre paiement de ${amount}, prévu le ${date}, et ne réessaierons plus.`
      : `Nous n’avons toujours pas reçu votre paiement de ${amount}, dû depuis le ${date}.`;
    return {
      subject: `Dernier avis : votre paiement de ${amount}`,
      lines: lines(cause, outcome, inAll(facts)),
      button: facts.isStalled ? 'Payer maintenant' : 'Voir votre plan',
    };
  },
  unfinished: (facts) => ({
    subject: 'Votre paiement n’a pas été fait en entier',
    lines: [
      `Nous n’avons pas pu débiter tout ce qui était demandé, et il reste ${facts.balance} à payer.`,
      ...(facts.status === 'paused' ? [] : outlook(facts)),
    ],
    rows: rowsOf(facts),
    button: buttonOf(facts),
  }),
  receipt: (facts) => ({
    subject: `Reçu : paiement de ${facts.amount}`,
    lines: lines(
      `Merci. Nous avons reçu votre paiement de ${facts.amount} le ${facts.date}.`,
      `Reçu ${facts.receipts.join(', ')}.`,
      facts.status === 'completed'
        ? 'Votre plan est maintenant entièrement payé.'
        : `Solde à payer : ${facts.balance}.`,
      late(facts.overdue),
      facts.status === 'active' && !facts.isStalled && `Les prochains versements seront portés à ${facts.card}.`,
      facts.status === 'active' && !facts.isStalled && facts.isCardDoubtful && DOUBTFUL_CARD,
    ),
    button: 'Voir votre plan',
  }),
  card_expiring: ({ card }) => ({
    subject: 'Votre carte expire avant la fin de votre plan',
    lines: [`Veuillez remplacer ${card}, qui expire avant votre dernier versement.`],
    button: 'Changer de carte',
  }),
};
