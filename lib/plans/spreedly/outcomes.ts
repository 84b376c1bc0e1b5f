// What a payment's end, or news of the card, does to its plan.

import { dateIn } from '#lib/base/core/calendar.js';
import type { Decline } from '#lib/base/core/fields.js';
import { isSame } from '#lib/base/core/same.js';
import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import type { PaymentMethod } from '#lib/cards/saved/record.js';
import { declineOf } from '#lib/gateways/declines.js';
import { isOpen as isUnderWay, type Payment } from '#lib/payments/state.js';
import { type Instalment, isOpen, numbered, type Plan } from '../state.js';
import { changeFailed, closed, collectionDeclined, declined, paid, withCard, withInstalment } from '../transitions.js';
import type { Charging } from './link.js';
import { chargesOf, type Moment, whyUnwanted, withCharges } from './state.js';

/** Time for a worker to make a look-up that is due. */
const LOOK_UP_MS = 2 * MINUTE;
const DOUBTS_MAX = 20;

/** It is dated as its payment is, however much later the answer came. */
const paidBy = (instalment: Instalment, { id, attempts, createdAt }: Payment, { merchant }: Moment): Instalment =>
  paid(instalment, { amount: attempts[0].amount, paidOn: dateIn(merchant.timeZone, createdAt), paymentId: id });

const reopened = (instalment: Instalment): Instalment => ({
  ...instalment,
  status: instalment.arrears ? 'declined' : 'scheduled',
});

function withdrawn(plan: Plan, instalment: Instalment, { changeId }: Charging): Plan {
  const next = withInstalment(plan, reopened(instalment));
  return changeId !== undefined && changeId === plan.change?.id ? changeFailed(next, 'wrong_state') : next;
}

/** The issuer was never asked, so the instalment is as it was, and is tried again after a growing wait. */
function withFailure(plan: Plan, instalment: Instalment, decline: Decline, isAsked: boolean, now: number): Plan {
  const count = (chargesOf(plan).outage?.count ?? 0) + 1;
  const outage = { count, until: now + Math.min(HOUR * 2 ** (count - 1), DAY) };
  const restored = withInstalment(withCharges(plan, { outage }), reopened(instalment));
  return isAsked
    ? changeFailed(restored, decline.code === 'not_received' ? 'not_received' : 'gateway_rejected', decline)
    : restored;
}

/** A refusal that may or may not be the card's. The card is left alone for longer than after an outage. */
export function withDeclineHeld(plan: Plan, instalment: Instalment, now: number): Plan {
  const count = (chargesOf(plan).outage?.count ?? 0) + 1;
  const outage = { count, until: now + (count === 1 ? DAY : 3 * DAY) };
  return withInstalment(withCharges(plan, { outage }), reopened(instalment));
}

function withRefusal(
  plan: Plan,
  instalment: Instalment,
  charging: Charging,
  payment: Payment | undefined,
  moment: Moment,
): Plan {
  const given = payment?.attempts[0].decline ?? declineOf('gateway_credentials');
  // A saved card that the gateway no longer knows needs the payer, not another try.
  const decline = given.code === 'invalid_token' ? declineOf('card_removed', given.gatewayCode) : given;
  const isAsked = charging.changeId !== undefined && charging.changeId === plan.change?.id;
  if (decline.kind === 'error') return withFailure(plan, instalment, decline, isAsked, moment.now);
  const otherCard = payment?.paymentMethodId !== plan.card?.paymentMethodId;
  const next = withCharges(declined(plan, instalment, { decline, on: moment.today, otherCard, ...moment }), {
    outage: undefined,
  });
  return isAsked
    ? collectionDeclined(next, numbered(next, instalment.number) ?? instalment, decline, moment.today)
    : next;
}

/** `payment` is missing if the merchant's settings did not let it be made. */
export function withChargeOutcome(before: Plan, payment: Payment | undefined, moment: Moment, isHeld: boolean): Plan {
  const { charging, doubts = [] } = chargesOf(before);
  const instalment = charging && numbered(before, charging.number);
  const attempt = payment?.attempts[0];
  if (charging === undefined || instalment === undefined || (attempt && isUnderWay(attempt))) return before;
  const { number, paymentId } = charging;
  const plan = withCharges(before, { charging: undefined });
  if (payment && attempt?.status === 'approved') {
    const wasLate = charging.changeId === undefined && instalment.dueOn < moment.today;
    const noted = withCharges(plan, {
      outage: undefined,
      ...(payment.authentication && { confirmedChangeId: charging.changeId }),
      ...(wasLate && { caughtUpOn: moment.today }),
    });
    return withInstalment(noted, { ...paidBy(instalment, payment, moment), unwanted: whyUnwanted(before) });
  }
  const doubt = attempt?.dueAt === undefined ? undefined : { number, paymentId, checkAt: attempt.dueAt + LOOK_UP_MS };
  const noted = doubt ? withCharges(plan, { doubts: [...doubts, doubt].slice(-DOUBTS_MAX) }) : plan;
  // A charge that was held back, or whose card was deleted under it, says nothing of the card or the gateway.
  const wasWithdrawn = whyUnwanted(before) !== undefined && attempt?.sentAt === undefined;
  const next = wasWithdrawn
    ? withdrawn(noted, instalment, charging)
    : isHeld
      ? withDeclineHeld(noted, instalment, moment.now)
      : withRefusal(noted, instalment, charging, payment, moment);
  // The plan was canceled while this charge was under way.
  return next.stage === 'canceled'
    ? withInstalment(next, closed(instalment, { reason: 'plan_canceled' }, moment.today))
    : next;
}

/** If one went through after all, it pays its instalment. If that is settled, the payment's own review item stands. */
export function withDoubtsChecked(before: Plan, payments: Payment[], moment: Moment): Plan {
  let plan = before;
  const doubts = chargesOf(before).doubts?.flatMap((doubt) => {
    const payment = payments.find(({ id }) => id === doubt.paymentId);
    const instalment = numbered(plan, doubt.number);
    if (payment === undefined || instalment === undefined) return [];
    const { status, dueAt } = payment.attempts[0];
    if (status === 'approved' && isOpen(instalment)) plan = withInstalment(plan, paidBy(instalment, payment, moment));
    const isOver = status === 'approved' ? instalment.status !== 'processing' : dueAt === undefined;
    if (isOver) return [];
    return doubt.checkAt > moment.now ? doubt : { ...doubt, checkAt: Math.max(dueAt ?? 0, moment.now) + LOOK_UP_MS };
  });
  return withCharges(plan, { doubts: doubts?.length ? doubts : undefined });
}

/** A card that its network has renewed or replaced counts as a new one, so what it was declined for is tried again. */
export function withCardUpdate(plan: Plan, method: PaymentMethod | undefined, moment: Moment): Plan {
  if (plan.card === undefined || method?.status !== 'active' || method.id !== plan.card.paymentMethodId) return plan;
  const isKnown =
    isSame(method.storedCard.card, plan.card.card) && method.storedCard.fingerprint === plan.card.fingerprint;
  return isKnown ? plan : withCard(plan, { ...method.storedCard, paymentMethodId: method.id }, moment.today);
}
