// Fills a table with a club's seasons, by copying a few real records and handing the copies to the real followers.
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { chunks } from '#lib/base/core/chunks.js';
import { deriveId } from '#lib/base/core/ids.js';
import { DAY } from '#lib/base/core/time.js';
import { toItem } from '#lib/base/records/envelope.js';
import { pendingEvents } from '#lib/base/records/outbox.js';
import { listUnderProgram } from '#lib/base/records/program-list.js';
import { enclose } from '#lib/base/records/stored.js';
import { depositKind } from '#lib/books/deposits/record.js';
import { noteOwed } from '#lib/books/journal/owed.js';
import { post } from '#lib/books/journal/post.js';
import { entriesOfPayment, entriesOfPlan } from '#lib/books/journal/postings.js';
import { overviewFollower } from '#lib/books/overview/follower.js';
import { loggedEvent } from '#lib/events/log/event.js';
import { searchFollower } from '#lib/payers/search/follower.js';
import { paymentKind } from '#lib/payments/record.js';
import { planKind } from '#lib/plans/record.js';
import { times } from '../stats.js';

const TIME_ZONE = 'America/Toronto';
const SURNAMES = ['Tremblay', 'Singh', 'Nguyen', 'Okafor'];
const PROGRAMS = ['U9', 'U11', 'U13', 'U15', 'U18'];
/** Past any offset of the sandbox's own log. */
const FIRST_OFFSET = 1_000_000;

export const planIdAt = (i: number) => deriveId('plan', String(i));
export const paymentIdAt = (i: number) => deriveId('pay', String(i));

/** Each family has two children, and comes back each season. Of the latest season's plans, one in five is behind. */
function recordsAt(now: number, models, i: number, perSeason: number) {
  const [season, place] = [Math.floor(i / perSeason), i % perSeason];
  const family = Math.floor(place / 2);
  const createdAt = now - (365 * season + 30 + (place % 300)) * DAY - place;
  const paidOn = dateIn(TIME_ZONE, createdAt);
  const shared = {
    createdAt,
    program: PROGRAMS[family % PROGRAMS.length],
    customer: { email: `family${family}@example.com`, name: `Camille ${SURNAMES[family % SURNAMES.length]}` },
  };
  const isLate = season === 0 && place % 5 === 0;
  const instalments = models.plan.instalments.map((one, n) => {
    const amount = one.amount + (i % 97);
    if (n === 0 || season > 0) return { number: one.number, amount, dueOn: addDays(paidOn, n), status: 'paid', paidOn };
    const late = (isLate && n === 1) || undefined;
    return { ...one, amount, late, dueOn: addDays(dateIn(TIME_ZONE, now), (late ? -30 : 30 * n) + (place % 28)) };
  });
  const offlinePayments = place % 4 === 0 ? [{ number: 1, amount: 100, paidOn, method: 'cheque' }] : undefined;
  const endedAt = season > 0 ? createdAt + DAY : undefined;
  const attempts = [{ ...models.payment.attempts[0], createdAt }];
  return {
    plan: { ...models.plan, ...shared, id: planIdAt(i), instalments, offlinePayments, endedAt },
    payment: { ...models.payment, ...shared, id: paymentIdAt(i), attempts },
  };
}

/** A payment for each plan, a cheque for every fourth, and a deposit for each week. */
export async function seedSeasons(ctx, models, { plans: count, seasons }) {
  const { merchantId } = models.plan;
  let offset = FIRST_OFFSET;
  const store = async (kind, states, events = []) => {
    const envelopes = states.map((state) => enclose(ctx, kind, { state, events }, {}));
    await ctx.table.writeMany({ put: envelopes.map((envelope) => toItem({ ...envelope, outbox: [] })) });
    for (const state of states) await listUnderProgram(ctx, kind, undefined, state);
    return envelopes.flatMap(pendingEvents).map((event) => loggedEvent(event, (offset += 1)));
  };
  const numbers = times(count, (i) => i);
  for (const batch of chunks(numbers, 1_000)) {
    const made = batch.map((i) => recordsAt(ctx.now(), models, i, count / seasons));
    const [plans, payments] = [made.map(({ plan }) => plan), made.map(({ payment }) => payment)];
    const events = [
      ...(await store(planKind, plans, ['plan.created'])),
      ...(await store(paymentKind, payments, ['payment.succeeded'])),
    ];
    for (const follower of [searchFollower, overviewFollower]) await follower.take(ctx, { merchantId, events });
    const entries = [...payments.flatMap((one) => entriesOfPayment(one, TIME_ZONE)), ...plans.flatMap(entriesOfPlan)];
    await post(ctx, { id: merchantId, timeZone: TIME_ZONE }, entries, { isHistory: true });
    await noteOwed(ctx, plans);
  }
  const deposits = times(52 * seasons, (week) => {
    const back = (date: string) => addDays(date, -7 * (week + 1));
    const { date, week: own } = models.deposit;
    const days = { from: back(own.from), through: back(own.through) };
    return { ...models.deposit, id: deriveId('dep', String(week)), date: back(date), week: { ...own, ...days } };
  });
  await store(depositKind, deposits);
}
