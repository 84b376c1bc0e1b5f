import { describe, expect, it } from 'vitest';
import { day, newPlan, read, readAs } from '#test/plans/support.js';
import { useWorld } from '#test/support/world.js';
import { balancesOf, journalOf, sum } from '../support.js';

const world = useWorld();

const goTo = (club, weekday: number) =>
  world.advance({ days: (weekday - new Date(day(club, 0)).getUTCDay() + 7) % 7 || 7 });
const deposits = async (club) => (await club.get('/deposits')).data.toReversed();
const [SUNDAY, MONDAY, WEDNESDAY, FRIDAY] = [0, 1, 3, 5];

describe('a deposit', () => {
  it.each([
    [{}, [11_000, 3000]],
    [
      { depositWeek: 'batch_date', depositRefunds: 'listed_apart', depositNumbers: 'prefixed', depositDelayDays: 1 },
      [-2000, 9000, 7000],
    ],
    [{ depositRefunds: 'debited_apart', depositSplits: 'debited_apart', lastDepositField: 'DEPNUM' }, [13_700, 3000]],
  ])('is explained to the cent under %j, and empties clearing', async (readings, amounts) => {
    const club = await world.club();
    readAs(club, readings);
    await goTo(club, FRIDAY);
    const splits = [{ group: 'LEAGUE', terminalId: 'TEST9999', amount: 700 }];
    const { id } = (
      await club.charge({ amount: 10_000, platformFee: { amount: 300, paidBy: 'merchant' }, reporting: { splits } })
    ).body;
    await club.post(`/payments/${id}/refunds`, { amount: 2000 });
    await club.post(`/payments/${(await club.charge()).body.id}/void`);
    await goTo(club, SUNDAY);
    await club.charge({ amount: 4000, platformFee: { amount: 100, paidBy: 'payer' } });
    await goTo(club, WEDNESDAY);
    await club.charge({ amount: 3000 });
    await goTo(club, WEDNESDAY);

    const all = await deposits(club);
    expect(all.map(({ amount }) => amount).sort()).toEqual(amounts.toSorted());
    expect(all.map(({ unexplained }) => unexplained)).toEqual(amounts.map(() => 0));
    expect(balancesOf(await journalOf(club))).toEqual({
      bank: 14_000,
      income: -17_000,
      refunds: 2000,
      platform_fees: 300,
      splits: 700,
    });
    const opened = await Promise.all(all.map((one) => club.get(`/deposits/${one.id}`)));
    expect(sum(opened.flatMap(({ items }) => items.map(({ amount }) => amount)))).toBe(14_000);
    expect(await club.openReviews()).toEqual([]);
  });

  it.each([
    ['hears of at once', {}],
    ['hears of before the gateway lists it', { queryDelaySeconds: 60 }],
    ['finds the morning after', { notificationDelivery: 'never', nightlyRunHour: 23 }],
    ['cannot find in the list', { queryFieldNames: 'unguessable', nightlyRunHour: 14 }],
  ])('has a late instalment that shows its scheduled day, and that Dues %s', async (_, readings) => {
    const club = await world.club();
    readAs(club, { processedDate: 'scheduled', ...readings });
    await goTo(club, FRIDAY);
    const plan = await newPlan(club, [1], { card: null });
    await goTo(club, MONDAY);
    await club.post(`/plans/${plan.id}/card`, { oneTimeToken: await club.oneTimeToken() });
    const chargedOn = day(club, Number(readings.nightlyRunHour === undefined));
    await world.advance({ days: 9 });

    expect((await read(club, plan)).instalments).toMatchObject([{ paidOn: chargedOn }]);
    expect(await journalOf(club)).toMatchObject([{ type: 'payment', date: chargedOn }, { type: 'deposit' }]);
    expect(await deposits(club)).toMatchObject([{ amount: 1000, unexplained: 0 }]);
  });

  it('shows a sale that was keyed into the portal as unexplained', async () => {
    const club = await world.club();
    await goTo(club, FRIDAY);
    const { id } = (await club.charge()).body;
    world.sandbox.sportspay.portalCharge(club.terminalId, 4500);
    await goTo(club, WEDNESDAY);

    const [deposit] = await deposits(club);
    expect(await club.get(`/deposits/${deposit.id}`)).toMatchObject({
      amount: 9500,
      expected: 5000,
      unexplained: 4500,
      items: [{ paymentId: id }],
    });
    expect(balancesOf(await journalOf(club))).toEqual({ bank: 9500, income: -5000, unexplained: -4500 });
    expect(await club.openReviews()).toMatchObject([{ type: 'unmatched_charge' }]);
  });

  it('that is short for no known reason is put before a person', async () => {
    const club = await world.club();
    await goTo(club, FRIDAY);
    await club.charge();
    await goTo(club, SUNDAY);
    const DATE = day(club, 2);
    world.intercept = (services) => ({
      ...services,
      transport: async (request) => {
        if (!request.body?.includes('"DL"')) return services.transport(request);
        const NEWDEP = [{ DEPNUM: '0001', DATE, AMOUNT: '42.00' }];
        return { kind: 'reply', status: 200, headers: {}, body: JSON.stringify({ CODE: '0000', NEWDEP }) };
      },
    });
    await goTo(club, FRIDAY);

    expect(await deposits(club)).toMatchObject([{ amount: 4200, unexplained: -800 }]);
    expect(await club.openReviews()).toMatchObject([{ type: 'deposit_unexplained', amount: 800 }]);
  });

  it.each(['carried', 'listed', 'debited_apart'])(
    'is explained after a negative week that is %s',
    async (negativeDeposit) => {
      const club = await world.club();
      readAs(club, { negativeDeposit });
      const { id } = (await club.charge()).body;
      await goTo(club, MONDAY);
      await club.post(`/payments/${id}/refunds`, { amount: 1000 });
      await goTo(club, WEDNESDAY);
      await goTo(club, WEDNESDAY);
      await club.charge({ amount: 3000 });
      await goTo(club, WEDNESDAY);

      expect(balancesOf(await journalOf(club))).toEqual({ bank: 7000, income: -8000, refunds: 1000 });
      // Not even one that the next deposit closed.
      expect((await club.get('/review-items')).data).toEqual([]);
    },
  );

  it('that never comes is put before a person', async () => {
    const club = await world.club();
    await club.charge();
    await world.fault('DepositList', 'unlisted_refusal', 100);
    await world.advance({ days: 15 });

    expect(await club.openReviews()).toMatchObject([{ type: 'deposit_missing', amount: 5000 }]);
  });
});
