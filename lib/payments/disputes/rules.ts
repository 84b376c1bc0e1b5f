import { formatMoney } from '#lib/base/core/money.js';
import { invalid, notFound, Problem, wrongState } from '#lib/base/core/problem.js';
import { breakdown } from '#lib/gateways/fees.js';
import type { PaymentChange } from '../outcomes.js';
import { chargeOf, type Payment, refundableOf, statusOf } from '../state.js';
import { type Dispute, disputedOf, disputeIdOf } from './state.js';

const DISPUTES_MAX = 10;

/** A bank can take back all that the payer was charged, fees included, and does so even after a refund. */
export function disputed(
  payment: Payment,
  asked: Partial<Pick<Dispute, 'amount' | 'reason' | 'requestKey'>>,
  cardIds: string[],
  now: number,
): PaymentChange | Problem {
  const { disputes = [], stoppedCards = [] } = payment;
  if (statusOf(payment) !== 'succeeded')
    return wrongState(`This payment is ${statusOf(payment)}, so it cannot have been charged back.`);
  if (disputes.length >= DISPUTES_MAX)
    return new Problem(422, 'too_many_attempts', `A payment takes at most ${DISPUTES_MAX} chargebacks.`);
  const charge = chargeOf(payment);
  const left = breakdown(charge.amount, charge.fees).payerPays - disputedOf(payment);
  const { amount = refundableOf(payment) } = asked;
  if (left === 0 || amount > left)
    return invalid(
      'amount',
      `Only ${formatMoney(left, payment.currency)} of this charge is undisputed`,
      'dispute_too_large',
    );
  if (amount === 0)
    return invalid('amount', 'Required, since this payment has already gone back in full', 'dispute_too_large');
  return {
    state: {
      ...payment,
      disputes: [...disputes, { ...asked, amount, createdAt: now }],
      stoppedCards: [...new Set([...stoppedCards, ...cardIds])],
    },
    events: [{ type: 'dispute.opened', detail: { disputeId: disputeIdOf(payment.id, disputes.length), amount } }],
  };
}

export function decided(
  payment: Payment,
  disputeId: string,
  outcome: NonNullable<Dispute['outcome']>,
  now: number,
): PaymentChange | Problem | undefined {
  const { disputes = [] } = payment;
  const index = disputes.findIndex((_, i) => disputeIdOf(payment.id, i) === disputeId);
  const dispute = disputes[index];
  if (dispute === undefined) return notFound('dispute');
  if (dispute.outcome === outcome) return undefined;
  // A loss can be overturned. The money of a win has come back, and losing it again is another chargeback.
  if (dispute.outcome === 'won')
    return wrongState('This chargeback was won. If the bank takes the money again, record a new one.');
  return {
    state: { ...payment, disputes: disputes.with(index, { ...dispute, outcome, resolvedAt: now }) },
    events: [{ type: `dispute.${outcome}`, detail: { disputeId, amount: dispute.amount } }],
  };
}

export function cardReleased({ stoppedCards = [], ...payment }: Payment): PaymentChange | undefined {
  return stoppedCards.length === 0 ? undefined : { state: payment, events: ['payment.card_released'] };
}
