import { earliest } from '#lib/base/core/time.js';
import { addsFields, byCreation, type Kind, timeOrder } from '#lib/base/records/kind.js';
import { cardBringer } from '#lib/cards/saved/from-payment.js';
import { type Payment, paymentStateSchema, statusOf } from './state.js';
import { paymentSchema, paymentView } from './view.js';

const EVENTS = {
  'payment.processing': 'A worker will send a charge, capture or void, or a bank is working on it.',
  'payment.requires_action':
    'The payer has to finish an offsite payment, or 3-D Secure. Read the payment for its `nextAction`.',
  'payment.updated':
    "More is known of an attempt, of 3-D Secure, or of a gateway that was tried, or its plan's customer was corrected. The status is as it was.",
  'payment.unknown': 'The answer to a charge, capture or void was lost. Dues is looking it up.',
  'payment.authorized': 'The money is held on the card.',
  'payment.succeeded': 'The money was taken. If the card was to be saved, `paymentMethodId` names it.',
  'payment.declined': 'The card was declined.',
  'payment.failed': 'The payment was certainly not charged.',
  'payment.voided': 'The hold was released, or the charge undone before it settled.',
  'payment.capture_failed': 'A capture did not go through. The payment is still authorized.',
  'payment.void_failed': 'A void did not go through. The payment is as it was.',
  'refund.processing':
    'A worker will send a refund, or a bank is working on it. `detail.refundId` names it, as in all refund events.',
  'refund.unknown': 'The answer to a refund was lost. Dues is looking it up.',
  'refund.succeeded': 'Money was given back.',
  'refund.declined': 'The issuer declined a refund.',
  'refund.failed': 'A refund was certainly not made.',
  'dispute.opened': 'A chargeback was recorded. `detail.disputeId` names it, as in all dispute events.',
  'dispute.won': 'The club won a chargeback, and has the money back.',
  'dispute.lost': 'The club lost a chargeback.',
  'payment.card_released': "Its chargebacks no longer stop the card's plans.",
  'payment.erased': "The customer's personal details were erased. Erase your own copies too.",
};
export type PaymentEvent = keyof typeof EVENTS;

/** Succeeded payments that were captured late or refunded, by the time of their latest attempt. */
export const AMENDED_GROUP = 'amended';

export const paymentKind: Kind<Payment, PaymentEvent> = {
  name: cardBringer.kindName,
  schema: paymentStateSchema,
  migrations: [addsFields],
  punctual: true,
  timeline: true,
  frugal: true,
  dueAt: ({ attempts }) => earliest(...attempts.map(({ dueAt }) => dueAt)),
  lane: ({ attempts }) => (attempts.some(({ status }) => status === 'queued') ? 'charges' : 'work'),
  listOrder: byCreation,
  program: ({ program }) => program,
  group(payment) {
    const status = statusOf(payment);
    const latest = payment.attempts.length > 1 ? payment.attempts.at(-1) : undefined;
    if (status === 'succeeded')
      return latest && { name: AMENDED_GROUP, order: timeOrder(latest.createdAt, payment.id) };
    // Nearly every payment passes from one of these to the other, and indexing that would cost three more writes.
    return status === 'processing' ? undefined : { name: status, order: byCreation(payment) };
  },
  published: { schema: paymentSchema, view: paymentView, events: EVENTS },
};
