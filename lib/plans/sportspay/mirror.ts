// Makes a plan say what its schedule says. Replies, notifications and reconciliation all end here.

import { dateIn, instantAt } from '#lib/base/core/calendar.js';
import { groupBy } from '#lib/base/core/chunks.js';
import { MINUTE } from '#lib/base/core/time.js';
import { ownFingerprint } from '#lib/cards/saved/card-token.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import type { Entry, Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { INSTALMENTS_MAX, type Instalment, isOwed, numbered } from '../state.js';
import { closed, declined, paid, withCard, withInstalment, withStage } from '../transitions.js';
import { withOwnDate } from './entry-dates.js';
import { numberOf, ownNumberOf, paymentIdFor, referenceOf } from './references.js';
import { heldAgain } from './renewal.js';
import { seenUnpaid } from './reversals.js';
import { type LinkedPlan, type Moment, withLink } from './state.js';

/** Longer than an approval can stand without an acknowledgement. */
export const SIGHTING_INTERVAL_MS = 4 * MINUTE;

export const isUnpaid = ({ result }: Pick<Entry, 'result'>): boolean => result === 'pending' || result === 'declined';

/** A round asks for the entries of every instalment several times, so a schedule is sorted out once. */
const sorted = new WeakMap<Schedule, Map<string, Entry[]>>();

export function entriesOf(plan: LinkedPlan, schedule: Schedule, number: number): Entry[] {
  const byOwner =
    sorted.get(schedule) ??
    groupBy(
      schedule.entries.filter(({ amount }) => amount > 0),
      ({ reference }) => `#${ownNumberOf(plan, reference) ?? ` ${reference}`}`,
    );
  sorted.set(schedule, byOwner);
  const adopted = numbered(plan, number)?.adoptedReference;
  return [...((adopted && byOwner.get(`# ${adopted}`)) || []), ...(byOwner.get(`#${number}`) ?? [])];
}

/** The gateway gives only the day of a charge. Of one that Dues asked for, Dues knows it better. */
export function chargedAt({ schedule }: LinkedPlan, { date, reference }: Entry, { now, today }: Moment): number {
  const { message, at } = schedule.sending ?? {};
  const day =
    at && message?.type === 'collect' && message.reference === reference ? dateIn(GATEWAY_TIME_ZONE, at) : date;
  return day < today ? instantAt(GATEWAY_TIME_ZONE, day, 12) : now;
}

/** Takes in entries that Dues has just added, or that were made in the gateway's portal. */
function withNewEntries(before: LinkedPlan, schedule: Schedule): LinkedPlan {
  let plan = before;
  for (const { reference, date, amount, result } of schedule.entries) {
    const own = numberOf(plan, reference);
    if (amount <= 0 || result === 'removed' || (own !== undefined && numbered(plan, own))) continue;
    // A gateway that put its own reference on one of ours must not get that instalment a second time.
    const twin = plan.instalments.find(
      (one) => one.held && !one.generation && one.dueOn === date && one.amount === amount,
    );
    if (own === undefined && twin && !twin.adoptedReference && entriesOf(plan, schedule, twin.number).length === 0) {
      plan = withInstalment(plan, { ...twin, adoptedReference: reference });
    } else if (plan.instalments.length < INSTALMENTS_MAX) {
      const adoptedReference = own === undefined ? reference : undefined;
      const number = own ?? plan.lastNumber + 1;
      const [step] = plan.change?.steps ?? [];
      const dueOn = step?.do === 'add' && step.number === own ? step.dueOn : date;
      plan = withInstalment(plan, withOwnDate({ number, dueOn, amount, status: 'scheduled', adoptedReference }, date));
    }
  }
  return plan;
}

/**
 * Each hosted page can make an instalment look approved for three minutes. Seen so once more than it has pages, with
 * longer than that between the sightings, it is paid for good.
 */
function approved(plan: LinkedPlan, instalment: Instalment, entry: Entry, moment: Moment): Instalment {
  const { now, merchant } = moment;
  if (instalment.status === 'paid') return instalment;
  const { message, answer } = plan.schedule.sending ?? {};
  const isOurCharge = message?.type === 'collect' && message.reference === entry.reference && answer?.kind === 'done';
  const { pages, sightings: seen } = instalment;
  const isNew = seen === undefined || now - seen.at >= SIGHTING_INTERVAL_MS;
  const sightings = isNew ? { count: (seen?.count ?? 0) + 1, at: now } : seen;
  if (!isOurCharge && pages && now < pages.until && sightings.count <= pages.count)
    return { ...instalment, status: 'processing', sightings };
  return paid(instalment, {
    amount: entry.amount,
    paidOn: dateIn(merchant.timeZone, chargedAt(plan, entry, moment)),
    paymentId: paymentIdFor(plan.id, instalment.number),
  });
}

/** Its entry is gone. What that means depends on what Dues was doing. */
function removed(
  plan: LinkedPlan,
  instalment: Instalment,
  schedule: Schedule,
  { clubToday: today }: Moment,
): Instalment {
  const [first] = plan.change?.steps ?? [];
  const step = first && 'number' in first && first.number === instalment.number ? first : undefined;
  if (step?.do === 'close') return closed(instalment, step.closing, today);
  if (step?.do !== 'set' && plan.schedule.detour !== 'renew' && !instalment.lifting)
    return closed(instalment, { reason: schedule.status === 'canceled' ? 'plan_canceled' : 'removed' }, today);
  const { dueOn, amount } = step?.do === 'set' ? step : instalment;
  return heldAgain({ ...instalment, dueOn, amount });
}

interface Look extends Moment {
  schedule: Schedule;
  /** The instalment that was declined once more on the same day, which only the count of archived declines shows. */
  declinedAgain: number | undefined;
}

function withEntry(plan: LinkedPlan, instalment: Instalment, look: Look): LinkedPlan {
  const { schedule, clubToday: today, now } = look;
  const entries = entriesOf(plan, schedule, instalment.number);
  const charge = entries.find(({ result }) => result === 'approved');
  if (charge) return withInstalment(plan, approved(plan, instalment, charge, look));
  const current = entries.filter(({ reference }) => reference === referenceOf(plan, instalment));
  if (!isOwed(instalment) || current.length === 0) return plan;
  const entry = current.find(isUnpaid);
  if (entry === undefined) return withInstalment(plan, removed(plan, instalment, schedule, look));
  if (plan.stage === 'canceled') return withInstalment(plan, closed(instalment, { reason: 'plan_canceled' }, today));

  const { held, sightings, arrears, ...kept } = seenUnpaid(instalment, now);
  const { decline, date, amount, last4 } = entry;
  const dueOn = instalment.ownDates?.includes(date) ? instalment.dueOn : date;
  if (decline === undefined) return withInstalment(plan, { ...kept, status: 'scheduled', dueOn, amount });
  const owed: Instalment = { ...kept, status: 'declined', amount, arrears };
  if (arrears?.declinedOn === date && look.declinedAgain !== instalment.number) return withInstalment(plan, owed);
  const otherCard = last4 !== undefined && last4 !== (schedule.card?.last4 ?? null);
  return declined(plan, owed, { decline, on: date, otherCard, now, today });
}

function findDeclinedAgain(plan: LinkedPlan, schedule: Schedule): number | undefined {
  let unexplained = schedule.archived - plan.schedule.archived;
  const candidates: { number: number; date: string }[] = [];
  for (const { number, status, arrears } of plan.instalments) {
    if (status !== 'declined') continue;
    const entry = entriesOf(plan, schedule, number).find(
      ({ result }) => result === 'approved' || result === 'declined',
    );
    if (entry?.result === 'declined' && entry.date === arrears?.declinedOn)
      candidates.push({ number, date: entry.date });
    else if (entry) unexplained -= 1;
  }
  if (unexplained <= 0) return undefined;
  const message = plan.schedule.sending?.message;
  const collected = message?.type === 'collect' ? numberOf(plan, message.reference) : undefined;
  candidates.sort((a, b) => Date.parse(b.date) - Date.parse(a.date));
  return (candidates.find(({ number }) => number === collected) ?? candidates[0])?.number;
}

/** A token is kept only for the card that the schedule really has, or a refund would go to the wrong one. */
function withTheirCard(plan: LinkedPlan, { card: theirs, status }: Schedule, moment: Moment): LinkedPlan {
  const { card: ours, schedule: link } = plan;
  if (theirs === undefined) {
    const isImagined = status === 'new' || (status === 'error' && !ours?.card.last4);
    return ours?.sealedToken === undefined && isImagined ? { ...plan, card: undefined } : plan;
  }
  const { last4 = null, mark } = theirs;
  const isSameCard =
    mark !== undefined && link.cardMark !== undefined
      ? mark === link.cardMark
      : last4 === null || (ours?.card.last4 ?? last4) === last4;
  const marked = withLink(plan, { cardMark: mark ?? link.cardMark, cardWithheld: undefined });
  const fingerprint = ownFingerprint(moment.merchant.vault, theirs.fingerprint);
  if (ours !== undefined && isSameCard)
    return { ...marked, card: { ...ours, fingerprint: ours.fingerprint ?? fingerprint } };
  const card = { brand: null, last4, expiryMonth: null, expiryYear: null };
  return withCard(marked, { card, fingerprint }, moment.clubToday);
}

function withTheirStage(plan: LinkedPlan, { status }: Schedule, { clubToday: today }: Moment): LinkedPlan {
  if (status === 'canceled') return plan.schedule.detour === 'renew' ? plan : withStage(plan, 'canceled', today);
  if (plan.schedule.keepStage || status === 'completed') return plan;
  return withStage(plan, status === 'suspended' ? 'paused' : 'running', today);
}

/** An entry with no reference is harmless only if it is over, and every instalment that is owed has its own. */
function isUnreadable(plan: LinkedPlan, schedule: Schedule): boolean {
  const isUnlisted = (one: Instalment): boolean => isOwed(one) && entriesOf(plan, schedule, one.number).length === 0;
  return schedule.unnamed.some((entry) => entry.amount > 0 && (isUnpaid(entry) || plan.instalments.some(isUnlisted)));
}

export function mirrored(before: LinkedPlan, schedule: Schedule, moment: Moment): LinkedPlan {
  const look = { ...moment, schedule, declinedAgain: findDeclinedAgain(before, schedule) };
  let plan = withNewEntries(withTheirCard(before, schedule, moment), schedule);
  for (const instalment of plan.instalments) plan = withEntry(plan, instalment, look);
  const unreadable = isUnreadable(plan, schedule) || undefined;
  return withLink(withTheirStage(plan, schedule, moment), { exists: true, archived: schedule.archived, unreadable });
}
