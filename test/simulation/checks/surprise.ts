// No surprise charge. This knows none of Dues's rules: only what was asked for, what was mailed, and what the gateways did.
import { dateIn } from '#lib/base/core/calendar.js';
import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import { tagOf } from '../stories/club.js';
import { announcementsOf } from './announcements.js';
import type { Ending } from './ending.js';

/** A request can still be at work this long after it was first sent. */
const REQUEST_LIFE_MS = 3 * HOUR;
const ITEMS_THAT_NAME_A_CHARGE = [
  'unwanted_charge',
  'plan_change_failed',
  'instalment_paid_twice',
  'instalment_unpaid',
];

const isAbout = (path: string, { id }) => path.split('/').includes(id);
const acceptedAt = ({ replies }) => replies.find(({ status }) => status < 300)?.at ?? Infinity;

function triesOf({ club, plans }: Ending) {
  const { sportspay, spreedly } = club.world.gateways;
  const all = [
    ...sportspay.cardTries(club.terminalId).map((one) => ({ ...one, day: dateIn(club.timeZone, one.at) })),
    ...spreedly.cardTries(club.environmentKey).map((one) => ({ ...one, day: dateIn(club.timeZone, one.at) })),
  ];
  return all.flatMap((one) =>
    plans.flatMap((plan) => {
      const instalment = plan.instalments.find(({ amount }) => tagOf(amount) === tagOf(one.amount));
      const calls = club.calls.filter(({ method, path }) => method !== 'GET' && path.startsWith(`/plans/${plan.id}`));
      const portal = club.portalEdits.filter(({ planId }) => planId === plan.id);
      return instalment ? { ...one, plan, instalment, calls, portal } : [];
    }),
  );
}
type Try = ReturnType<typeof triesOf>[number];

function isAttended({ club }: Ending, { at, by, plan, instalment, calls, portal }: Try) {
  if (by !== 'request') return by === 'page';
  const requests = [
    ...calls.filter(({ path }) => path.endsWith('/pay-off') || path.endsWith(`${instalment.id}/collect`)),
    ...club.payerVisits.filter(({ planId }) => planId === plan.id),
    ...portal.filter(({ action }) => action === 'collect'),
  ];
  return requests.some(({ sentAt }) => sentAt <= at && at < sentAt + REQUEST_LIFE_MS);
}

/** When Dues first showed that it knew of the issuer's refusal of this card for good. */
function barredAt(ending: Ending, { last4 }: Try) {
  const { club } = ending;
  const told = club.calls.flatMap(({ replies }) =>
    replies.filter(({ body }) => body.decline?.code === 'suspected_fraud' && body.plan?.card?.last4 === last4),
  );
  const refusals = triesOf(ending).filter((one) => one.last4 === last4 && one.isFraud);
  // A reply shows the plan's card of that moment, which may have replaced the one that was refused.
  if (refusals.length === 0) return Infinity;
  const first = refusals.find((one) => !isAttended(ending, one));
  const mailed = club
    .mail()
    .filter(({ at, text }) => at > first?.at && text.includes('did not go through. The card was declined. Contact'));
  return Math.min(...[...told, ...mailed].map(({ at }) => at));
}

/** Each says what is wrong with an unattended charge, if anything is. */
const CLAUSES = {
  'a deleted card': ({ club }: Ending, { at, last4 }: Try) =>
    !club.cardsGivenAgain.has(last4) &&
    club.calls.some(
      (call) =>
        call.method === 'DELETE' &&
        call.replies.some(
          (reply) => reply.body.status === 'deleted' && reply.body.card.last4 === last4 && reply.at < at,
        ),
    ),

  'a barred card': (ending: Ending, one: Try) => barredAt(ending, one) < one.at,

  'an erased payer': ({ club }: Ending, { at, plan }: Try) =>
    club.calls.some(({ replies }) =>
      replies.some(
        ({ body, at: saidAt }) => body.id === plan.id && body.customer.email.startsWith('erased@') && saidAt < at,
      ),
    ),

  'a stopped plan'(_: Ending, { at, instalment, calls, portal }: Try) {
    const closes = ({ method, path }) =>
      path.endsWith('/cancel') ||
      (isAbout(path, instalment) && (method === 'DELETE' || /(offline-payment|write-off)$/.test(path)));
    const restarts = [
      ...calls.filter(({ path }) => path.endsWith('/resume')),
      ...portal.filter(({ action }) => action === 'restore'),
    ];
    const holds = (pause) => !restarts.some(({ sentAt }) => sentAt > pause.sentAt - REQUEST_LIFE_MS && sentAt <= at);
    return calls.some(
      (call) => acceptedAt(call) < at && (closes(call) || (call.path.endsWith('/pause') && holds(call))),
    );
  },

  'a day before its date'({ club }: Ending, { at, day, amount, instalment, calls, portal }: Try) {
    const tag = tagOf(amount);
    const original = announcementsOf(club, tag).filter(({ isOriginal }) => isOriginal);
    const asked = [
      ...original.map(({ dueOn, at: sentAt }) => ({ dueOn, sentAt, at: sentAt })),
      ...calls
        .filter(({ path, body }) => body?.dueOn && (isAbout(path, instalment) || tagOf(body.amount) === tag))
        .map((call) => ({
          dueOn: call.body.dueOn,
          sentAt: call.sentAt,
          at: acceptedAt(call),
          isSure: call.replies.some(({ status }) => status === 200),
        })),
      ...portal
        .filter((edit) => edit.date && edit.tag === tag)
        .map(({ date, sentAt }) => ({ dueOn: date, sentAt, at: sentAt })),
    ].filter(({ sentAt }) => sentAt <= at);
    const isReplaced = (one) =>
      asked.some(
        (other) => other.isSure && other.sentAt > Math.min(one.at, one.sentAt + REQUEST_LIFE_MS) && other.at < at,
      );
    return !asked.some((one) => one.dueOn <= day && !isReplaced(one));
  },

  'terms that were not announced'({ club }: Ending, { at, day, amount }: Try) {
    const before = announcementsOf(club, tagOf(amount)).filter((told) => told.at <= at);
    // A mail that had to be tried again can arrive after a later one.
    const current = club.world.scenario.faults.length > 0 ? before : before.slice(-1);
    return !current.some((told) => told.amount >= amount && told.dueOn <= day);
  },

  'less notice than the club gives'({ club }: Ending, { at, day, amount }: Try) {
    const covering = announcementsOf(club, tagOf(amount)).filter((told) => told.amount >= amount && told.dueOn <= day);
    return covering.length > 0 && !covering.some((told) => told.isOriginal || told.at + club.noticeDays * DAY <= at);
  },
};

function isNamed({ reviews, payments }: Ending, { plan, instalment, reference }: Try, faults: string[]) {
  const ids = payments.filter(({ instalmentId }) => instalmentId === instalment.id).map(({ id }) => id);
  const excuses = ({ type, paymentId, objectId, reference: named }) =>
    (ITEMS_THAT_NAME_A_CHARGE.includes(type) && (ids.includes(paymentId) || named === reference)) ||
    (['late_approval', 'payment_unknown', 'double_charge', 'possible_double_charge'].includes(type) &&
      ids.includes(objectId)) ||
    (type === 'payer_not_told' && objectId === plan.id && faults.every((fault) => /announced|notice/.test(fault)));
  return reviews.some(excuses);
}

export function noSurprise(ending: Ending) {
  for (const one of triesOf(ending).filter((candidate) => !isAttended(ending, candidate))) {
    const { status, amount, reference, at } = one;
    const faults = status === 'captured' ? Object.keys(CLAUSES).filter((name) => CLAUSES[name](ending, one)) : [];
    if (faults.length > 0 && !isNamed(ending, one, faults))
      ending.fail('surprise', `${amount} was charged as ${reference} with ${faults.join(' and ')}`);
    // The card networks count the try, whatever its answer. With no fault in the way, Dues can always prevent it.
    if (status === 'declined' && ending.club.world.faults.isPlain && barredAt(ending, one) < at - MINUTE)
      ending.fail('surprise', `${amount} was tried as ${reference} with a barred card`);
  }
}

/** A run without faults may have an item only for a charge that raced with what someone did to its plan. */
export function mayHaveRaced(ending: Ending, { paymentId }) {
  const { club, payments } = ending;
  const instalmentId = payments.find(({ id }) => id === paymentId)?.instalmentId;
  const acts = [...club.calls.filter(({ method }) => method !== 'GET'), ...club.payerVisits];
  const isRace = ({ at, instalment }: Try) =>
    instalment.id === instalmentId && acts.some(({ sentAt }) => Math.abs(at - sentAt) < 10 * MINUTE);
  return triesOf(ending).some(isRace);
}
