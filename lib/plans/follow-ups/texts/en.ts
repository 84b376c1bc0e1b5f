import { type Facts, lines, type Texts, type Wording } from './types.js';

const rowsOf = ({ payments }: Facts): Wording['rows'] =>
  payments.map(({ date, amount, isLate, heldUntil }) => [
    `${date}${isLate ? ' (overdue)' : ''}${heldUntil ? `, not charged before ${heldUntil}` : ''}`,
    amount,
  ]);

const DOUBTFUL_CARD = 'That card was refused, or expires too soon. Please add another.';
const ANY_CARD = 'The card that you pay with becomes the card of your plan.';
const inAll = ({ overdue, isMoreOverdue }: Facts): string | false => isMoreOverdue && `In all, ${overdue} is overdue.`;
const bounced = ({ reversed }: Facts): string | undefined =>
  reversed && `A cheque or other payment made without your card did not go through, so ${reversed} is owed again.`;
const buttonOf = ({ card, overdue }: Facts): string => (card ? 'See your plan' : overdue ? 'Pay now' : 'Add a card');

/** What becomes of the payments that are listed. */
function outlook({ card, isCardDoubtful, overdue, isStalled, retryOn, status }: Facts): string[] {
  if (status === 'completed') return ['Nothing is left to pay.'];
  if (card === undefined)
    return lines(
      overdue && `${overdue} is overdue.`,
      'We have no card that we can charge. Please add one for these payments.',
    );
  if (isStalled) return [`${overdue} is overdue. Please pay it now. The others will then be charged to ${card}.`];
  const from = retryOn ? `from ${retryOn}` : 'within a day';
  return lines(
    overdue &&
      `${overdue} is overdue. Unless a later day is shown, we will start to charge that ${from}, one payment after another.`,
    `These payments will be charged to ${card}${overdue ? '' : ', each on its date'}.`,
    isCardDoubtful && DOUBTFUL_CARD,
  );
}

function asked(subject: string, line: string, facts?: Facts): Wording {
  const how = 'Pay by card with the link below, or contact us to pay another way. We do not keep your card.';
  return { subject, lines: [line, how], rows: facts && rowsOf(facts), button: 'Pay now' };
}

export const en: Texts = {
  greeting: (name) => (name ? `Hello ${name},` : 'Hello,'),
  footer: (club, isLasting) =>
    `${isLasting ? 'These links are for you alone' : 'These links are for you alone and work for 30 days'}. With any question, contact ${club}.`,
  familyPage: 'All your plans, payments and receipts',
  withoutAutopay: {
    terms: (facts) => asked(`Payment request: ${facts.balance}`, `We ask you to pay ${facts.balance}.`, facts),
    changed: (facts) =>
      facts.status === 'completed'
        ? {
            subject: 'Nothing is left to pay',
            lines: ['You owe nothing more on this request.'],
            button: 'See the details',
          }
        : asked(
            'Your payment request has changed',
            lines(bounced(facts), `${facts.balance} is now left to pay.`).join(' '),
            facts,
          ),
    unfinished: (facts) => asked('Your payment did not go through in full', `${facts.balance} is left to pay.`, facts),
    reminder: ({ amount, date }) =>
      asked(`Reminder: ${amount} is due on ${date}`, `Your payment of ${amount} is due on ${date}.`),
    overdue: ({ amount, date }) => asked(`${amount} is overdue`, `We have not received ${amount}, due since ${date}.`),
    declined: ({ amount, date }) =>
      asked(`Reminder: ${amount} is due on ${date}`, `Your payment of ${amount} did not go through.`),
  },
  refunded: ({ refunded, refunds }) => ({
    subject: `Refund: ${refunded}`,
    lines: lines(
      `We are giving you back ${refunded}.`,
      refunds.some(({ isByHand }) => !isByHand) &&
        'A refund goes to the card that paid, and can take ten days to show.',
      refunds.some(({ isByHand }) => isByHand) && 'We will return what you paid without a card ourselves.',
    ),
    rows: refunds.map(({ amount, receipt, isByHand }) => [
      `Receipt ${receipt}, ${isByHand ? 'by hand' : 'to your card'}`,
      amount,
    ]),
    button: 'See your plan',
  }),
  terms: (facts) => ({
    subject: `Your payment plan: ${facts.total}`,
    lines: [
      `Your plan comes to ${facts.total}, of which ${facts.balance} is left to pay.`,
      `We will mail you any change${facts.noticeDays > 0 ? `, at least ${facts.noticeDays} day${facts.noticeDays > 1 ? 's' : ''} before a larger or earlier charge` : ' before it is charged'}.`,
      ...outlook(facts),
    ],
    rows: rowsOf(facts),
    button: buttonOf(facts),
  }),
  changed: (facts) => ({
    subject: facts.reversed ? `${facts.reversed} is owed again` : 'Your payment plan has changed',
    lines: lines(
      bounced(facts),
      `Your plan now comes to ${facts.total}, of which ${facts.balance} is left to pay.`,
      ...outlook(facts),
    ),
    rows: rowsOf(facts),
    button: facts.status === 'completed' ? 'See your plan' : buttonOf(facts),
  }),
  paused: (facts) => ({
    subject: 'Your payment plan is paused',
    lines: [
      'Nothing will be charged until it is resumed, and we will tell you first.',
      `Left to pay: ${facts.balance}.`,
    ],
    rows: rowsOf(facts),
    button: 'See your plan',
  }),
  canceled: () => ({
    subject: 'Your payment plan has been canceled',
    lines: ['Nothing more is owed on it, and nothing more will be charged.'],
    button: 'See your plan',
  }),
  needs_card: (facts) => ({
    subject: 'Your payment plan needs a card',
    lines: lines(
      facts.lostCard &&
        (facts.isCardDisputed
          ? `A charge of ${facts.lostCard} was disputed, so we have stopped using it. We will tell you before we use it again.`
          : `We can no longer use ${facts.lostCard}, and will not charge it again.`),
      facts.overdue && `${facts.overdue} is overdue.`,
      'Please add a card for these payments.',
    ),
    rows: rowsOf(facts),
    button: 'Add a card',
  }),
  reminder: ({ amount, date, chargeOn, card, isCardDoubtful, isStalled, overdue }) => {
    const subject = `Reminder: ${amount} is due on ${date}`;
    const due = `Your payment of ${amount} is due on ${date}.`;
    if (card === undefined)
      return { subject, lines: [due, 'We have no card that we can charge. Please add one.'], button: 'Add a card' };
    if (isStalled)
      return {
        subject,
        lines: [due, `${overdue} is overdue already. Please pay it, or change your card.`],
        button: 'Pay or change your card',
      };
    const charged = `It will be charged to ${card}${chargeOn ? ` on ${chargeOn}` : ''}`;
    return isCardDoubtful
      ? {
          subject,
          lines: [due, `${charged}, which has expired or was refused. Please add another card.`],
          button: 'Change your card',
        }
      : { subject, lines: [due, `${charged}. There is nothing you need to do.`], button: 'See your plan' };
  },
  declined: (facts) => ({
    subject: `Your payment of ${facts.amount} was declined`,
    lines: lines(
      `Your payment of ${facts.amount}, due on ${facts.date}, did not go through. ${facts.reason}`,
      inAll(facts),
      facts.retryOn
        ? `We will try again on ${facts.retryOn}. You can also pay now.`
        : 'Please pay now, or change your card.',
      ANY_CARD,
    ),
    button: 'Pay or change your card',
  }),
  overdue: (facts) => ({
    subject: `${facts.amount} is overdue`,
    lines: [
      `We have not received ${facts.amount}, due since ${facts.date}.`,
      facts.card
        ? 'Please pay now, or change your card.'
        : 'We have no card that we can charge. Please pay now, or add one.',
      ANY_CARD,
    ],
    button: 'Pay now',
  }),
  final: (facts) => {
    const { amount, date, status, isSkipped, wasDeclined } = facts;
    const stopped = status === 'paused' ? 'Your plan has been paused.' : 'It is still owed. Please pay it now.';
    const outcome = isSkipped
      ? 'It has been taken off your plan.'
      : status === 'canceled'
        ? 'Your plan has been canceled.'
        : stopped;
    const cause = wasDeclined
      ? `We could not collect your payment of ${amount}, due on ${date}, and will not try again.`
      : `We have still not received ${amount}, due since ${date}.`;
    return {
      subject: `Final notice: your payment of ${amount}`,
      lines: lines(cause, outcome, inAll(facts)),
      button: facts.isStalled ? 'Pay now' : 'See your plan',
    };
  },
  unfinished: (facts) => ({
    subject: 'Your payment did not go through in full',
    lines: [
      `We could not charge all that was asked for, and ${facts.balance} is left to pay.`,
      ...(facts.status === 'paused' ? [] : outlook(facts)),
    ],
    rows: rowsOf(facts),
    button: buttonOf(facts),
  }),
  receipt: (facts) => ({
    subject: `Receipt: ${facts.amount} paid`,
    lines: lines(
      `Thank you. We received your payment of ${facts.amount} on ${facts.date}.`,
      `Receipt ${facts.receipts.join(', ')}.`,
      facts.status === 'completed' ? 'Your plan is now paid in full.' : `Left to pay: ${facts.balance}.`,
      facts.overdue && `Of that, ${facts.overdue} is overdue.`,
      facts.status === 'active' && !facts.isStalled && `The rest of your plan will be charged to ${facts.card}.`,
      facts.status === 'active' && !facts.isStalled && facts.isCardDoubtful && DOUBTFUL_CARD,
    ),
    button: 'See your plan',
  }),
  card_expiring: ({ card }) => ({
    subject: 'Your card expires before your plan ends',
    lines: [`Please replace ${card}, which expires before your last payment.`],
    button: 'Change your card',
  }),
};
