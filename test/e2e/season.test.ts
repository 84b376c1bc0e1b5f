// Twelve months of 200 plans, with every open question of the gateway read one way and then the other.
import fc from 'fast-check';
import pMap from 'p-map';
import { expect, it } from 'vitest';
import { addMonths } from '#lib/base/core/calendar.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { withCheckDigit } from '#sandbox/simulators/sportspay/cards.js';
import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { day, mirrored, read, returnUrl, savedCard } from '#test/plans/support.js';
import { customer } from '#test/support/club.js';
import { wholeList } from '#test/support/paging.js';
import { useWorld } from '#test/support/world.js';

const PLANS = 200;
const MONTHS = 12;
const NOTIFICATION_FAULTS = ['lose_request', 'duplicate', 'delay', 'lose_reply', 'outage'];

const cardOf = (family: number) => withCheckDigit(`4500000000${String(family).padStart(5, '0')}`);

const owed = (plan) => plan.instalments.find(({ status }) => status === 'declined');
const pageFor = (club, plan) => club.post('/checkouts', { planId: plan.id, instalmentId: owed(plan).id, returnUrl });

const pathOfOwed = (plan) => `/plans/${plan.id}/instalments/${owed(plan).id}`;

/** Why a family's card fails this month, and what is then done about it. `newCard` gives the family another. */
const STORIES = [
  ['no_funds', () => undefined],
  ['no_funds', async (club, plan, newCard) => club.payCheckout(await pageFor(club, plan), newCard())],
  ['no_funds', async (club, plan, newCard) => club.payPage((await pageFor(club, plan)).url, newCard())],
  ['no_funds', (club, plan) => club.post(`${pathOfOwed(plan)}/offline-payment`)],
  ['no_funds', (club, plan) => club.must('PATCH', pathOfOwed(plan), { dueOn: day(club, 9), amount: 500 })],
  [
    'expired',
    async (club, plan, newCard) =>
      club.post(`/plans/${plan.id}/card`, { oneTimeToken: await club.oneTimeToken(newCard()) }),
  ],
  ['fraud', () => undefined],
];

/** These families pay monthly, and take turns in the stories. The rest pay in three, at some time of the season. */
const MONTHLY = 2 * STORIES.length;

const world = useWorld();

it("ends a season with every plan equal to the gateway's books", { timeout: 600_000 }, async () => {
  const club = await world.club({ followUp: { finalAction: 'skip', reminderDaysBefore: null, receipts: false } });
  const simulator = world.sandbox.sportspay;
  // Reconciliation runs once a month. Daily, it would be most of the work, and would hide what timers miss.
  let isReconciling = false;
  const asleep = (services) => ({ ...services, table: { ...services.table, put: async () => true } });
  world.intercept = (services, name) =>
    name === 'daily-reconciliation' && !isReconciling ? asleep(services) : services;

  const cards = Array.from({ length: MONTHLY }, (_, family) => cardOf(family));
  let cardsIssued = MONTHLY;
  const goodCard = await savedCard(club);
  const totals = fc.sample(fc.integer({ min: 12_000, max: 150_000 }), { seed: 7, numRuns: PLANS });
  const plans = await pMap(
    totals,
    async (total, family) => {
      const [count, firstMonth] = family < MONTHLY ? [MONTHS, 0] : [3, family % (MONTHS - 2)];
      const split = { total, count, firstDueOn: addMonths(day(club, 1), firstMonth), every: 'month' };
      const paymentMethodId = family < MONTHLY ? await savedCard(club, cards[family]) : goodCard;
      return club.post('/plans', { customer, split, paymentMethodId });
    },
    { concurrency: 10 },
  );

  for (let month = 0; month < MONTHS; month += 1) {
    simulator.readings = { ...(month % 4 < 2 ? DEFAULT_READINGS : ALTERNATIVE_READINGS) };
    const unlucky = STORIES.map(([outcome, act], i) => ({
      outcome,
      act,
      family: (month * STORIES.length + i) % MONTHLY,
    }));
    for (const { family, outcome } of unlucky) simulator.setCardOutcome(cards[family], outcome);
    for (const fault of NOTIFICATION_FAULTS) await world.fault('Notification', fault, 4);
    const dueAt = Date.parse(`${plans[0].instalments[month].dueOn}T15:00:00Z`);
    await world.advance({ seconds: (dueAt - world.ctx.now()) / 1000 });
    isReconciling = true;
    await world.advance({ days: 1 });
    isReconciling = false;

    await world.fault('PP', ['lose_reply', 'outage', 'duplicate', 'lose_request'][Math.floor(month / 3)], 2);
    await world.fault('PR', ['hidden_success', 'lose_request'][month % 2]);
    for (const { family, act } of unlucky) {
      const plan = await read(club, plans[family]);
      expect(plan.status, `family ${family}`).toBe('past_due');
      await act(club, plan, () => (cards[family] = cardOf(cardsIssued++)));
    }
    await world.advance({ days: 3 });
    for (const { family } of unlucky) simulator.setCardOutcome(cards[family], 'approve');

    // A card that was reported for fraud stays barred. Once its instalment is skipped, the family gives another.
    await world.advance({ days: 17 });
    const { family } = unlucky.find(({ outcome }) => outcome === 'fraud');
    cards[family] = cardOf(cardsIssued++);
    if (month < MONTHS - 1)
      await club.post(`/plans/${plans[family].id}/card`, { oneTimeToken: await club.oneTimeToken(cards[family]) });
  }
  await world.advance({ days: 3 });

  const ended = await pMap(plans, (plan) => mirrored(club, plan), { concurrency: 10 });
  expect(new Set(ended.map(({ status }) => status))).toEqual(new Set(['completed']));
  const instalments = ended.flatMap((plan) => plan.instalments);
  const count = (status) => instalments.filter((one) => one.status === status).length;
  expect([count('paid'), count('paid_offline'), count('removed')]).toEqual([
    instalments.length - 2 * MONTHS,
    MONTHS,
    MONTHS,
  ]);

  const paymentIds = instalments.flatMap(({ paymentId }) => paymentId ?? []).sort();
  const payments = await wholeList(club, '/payments');
  expect(payments.map(({ id }) => id).sort()).toEqual(paymentIds);
  expect(sumAmounts(payments)).toBe((await club.captured()).reduce((a, b) => a + b));
  const paidEvents = (await club.events()).filter(({ type }) => type === 'instalment.paid');
  expect(paidEvents.map(({ detail }) => detail.paymentId).sort()).toEqual(paymentIds);
  // The lost notifications are reported.
  const isExpected = ({ type }) => type === 'notifications_failing';
  const open = (await wholeList(club, '/review-items')).filter(({ status }) => status === 'open');
  expect(open.filter((item) => !isExpected(item)).map(({ type, summary }) => `${type}: ${summary}`)).toEqual([]);
  const deposits = await wholeList(club, '/deposits');
  expect(deposits.length).toBeGreaterThanOrEqual(MONTHS);
  expect(deposits.filter(({ unexplained }) => unexplained !== 0)).toEqual([]);
});
