import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { read } from '#lib/base/records/store.js';
import { countPlanEvents, planTotalsKind, planTotalsRef } from '#lib/books/overview/plan-totals.js';
import { CARDS, customer } from '#test/support/club.js';
import { dieAfter, dieBefore } from '#test/support/failures.js';
import { countTableCalls } from '#test/support/table-calls.js';
import { useWorld } from '#test/support/world.js';

// It is still January in Vancouver, whether or not the runtime's zone rules keep it on summer time.
const world = useWorld({ startAt: Date.parse('2027-02-01T06:30:00Z') });
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
const onBooks = async (club) => sum(await club.captured()) - sum(await club.captured('refund'));

async function totalsOf(club) {
  await world.advance();
  const { lag, currencies } = await club.get('/overview');
  expect(lag).toBe(0);
  return currencies[0];
}

const dayFromNow = (days) => new Date(world.sandbox.now() + days * 86_400_000).toISOString().slice(0, 10);

async function planOn(club, card, amounts) {
  const instalments = Object.entries(amounts).map(([days, amount]) => ({ dueOn: dayFromNow(Number(days)), amount }));
  const { id } = await club.post('/plans', { customer, instalments });
  return club.post(`/plans/${id}/card`, { oneTimeToken: await club.oneTimeToken(card) });
}

describe('the overview', () => {
  it("equals the gateway's books, by month in the merchant's zone", async () => {
    const club = await world.club({ timeZone: 'America/Vancouver' });
    expect(await totalsOf(club)).toMatchObject({ currency: 'CAD', collected: 0, months: [] });
    const { id } = (await club.charge({ amount: 10_000 })).body;
    await club.post(`/payments/${(await club.charge({ amount: 700 })).body.id}/void`);
    await club.post(`/payments/${(await club.charge({ amount: 900, capture: 'manual' })).body.id}/void`);
    await club.charge({ source: { oneTimeToken: await club.oneTimeToken(CARDS.noFunds) } });
    const held = (await club.charge({ amount: 3_000, capture: 'manual' })).body;
    await world.advance({ hours: 2 });
    await club.post(`/payments/${held.id}/capture`, { amount: 2_000 });
    await world.fault('Refund', 'lose_reply');
    await club.post(`/payments/${id}/refunds`, { amount: 2_500 });
    await world.advance({ minutes: 5 });
    const totals = await totalsOf(club);
    expect(totals.collected).toBe(await onBooks(club));
    expect(totals.months).toMatchObject([
      { month: '2027-01', charged: 10_000, refunded: 0, collected: 10_000 },
      { month: '2027-02', charged: 2_000, refunded: 2_500, collected: -500 },
    ]);
  });

  it('follows plans through a decline, a recovery, a cheque and a pause', async () => {
    const club = await world.club();
    const plan = await planOn(club, CARDS.savesButDeclines, { 1: 1_000, 20: 2_000, 60: 4_000 });
    const [first, second] = plan.instalments.map(({ id }) => `/plans/${plan.id}/instalments/${id}`);
    expect(await totalsOf(club)).toMatchObject({ dueIn30Days: 3_000, pastDue: 0 });
    await world.advance({ days: 2 });
    expect(await totalsOf(club)).toMatchObject({ dueIn30Days: 2_000, pastDue: 1_000, pastDuePlans: 1, collected: 0 });
    await club.post(`/plans/${plan.id}/card`, { oneTimeToken: await club.oneTimeToken() });
    await club.post(`${first}/collect`);
    await club.post(`${second}/offline-payment`);
    const totals = await totalsOf(club);
    expect(totals).toMatchObject({ dueIn30Days: 0, pastDue: 0, pastDuePlans: 0, recovered: 1_000 });
    expect(totals.collected).toBe((await onBooks(club)) + 2_000);
    expect(totals.months.at(-1)).toMatchObject({ month: '2027-04', expected: 4_000 });
    await club.post(`/plans/${plan.id}/pause`);
    expect(sum((await totalsOf(club)).months.map(({ expected }) => expected))).toBe(0);
  });

  it('counts once when its follower dies before or after either of its writes', async () => {
    const club = await world.club();
    await club.charge();
    await world.advance();
    let plans = 0;
    for (const die of [dieBefore, dieAfter]) {
      for (const record of [`consumer#${club.id}#dues.overview`, `plan-totals#${club.id}#current`]) {
        let hasDied = false;
        world.intercept = die('put', ({ pk }) => (hasDied = pk === record));
        await club.charge();
        await planOn(club, CARDS.approves, { 10: 1_000 });
        plans += 1;
        await world.advance({ minutes: 10 });
        world.takeErrors();
        expect(hasDied).toBe(true);
        expect(await totalsOf(club)).toMatchObject({ collected: await onBooks(club), dueIn30Days: plans * 1_000 });
      }
    }
    expect(await onBooks(club)).toBe(25_000);
    expect((await club.call('POST', '/consumers/dues.overview/reset', { offset: 0 })).status).toBe(409);
  });

  it('counts plan events once in whatever overlapping batches they come, two at a time', async () => {
    let runs = 0;
    const changes = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.integer({ min: 1, max: 99 })), {
      minLength: 1,
      maxLength: 8,
    });
    const property = fc.asyncProperty(
      changes,
      fc.array(fc.integer({ min: 1, max: 8 }), { maxLength: 4 }),
      async (amounts, ends) => {
        const merchantId = `property-${runs++}`;
        const events = amounts.map(([objectId, amount], offset) => ({
          offset,
          objectId,
          data: { status: 'past_due', currency: 'CAD', createdAt: '2027-01-11', pastDue: { amount }, instalments: [] },
        }));
        const take = (end) => countPlanEvents(world.ctx, merchantId, events.slice(0, end));
        for (const end of [...ends, events.length]) await Promise.all([take(end), take(end - 1)]);
        const { tally } = (await read(world.ctx, planTotalsKind, planTotalsRef(merchantId))).state;
        expect(tally.CAD.pastDue.now).toBe(sum([...new Map(amounts).values()]));
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 15 });
  });

  it('takes six reads however much has happened, and no write of its own for a payment', async () => {
    const club = await world.club();
    const { calls, intercept } = countTableCalls();
    world.intercept = intercept;
    for (const count of [1, 10]) {
      for (let i = 0; i < count; i += 1) await club.charge();
      await world.advance();
      await club.get('/overview');
      calls.reads = 0;
      await club.get('/overview');
      expect(calls.reads).toBe(6);
    }
    expect(calls.written.filter(({ pk }) => pk.startsWith('plan-'))).toEqual([]);
  });
});
