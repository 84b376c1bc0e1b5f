// What the payer and the treasurer are told, against what the gateway's books then show.
import { describe, expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { PROVIDERS, Season, subjectsOf } from './season.js';
import { pathOf } from './support.js';

const world = useWorld();

const CHANGED = 'Your payment plan has changed';
const dates = ({ instalments }) => instalments.map(({ dueOn }) => dueOn);

describe.each(PROVIDERS)('on %s', (provider) => {
  it('mails the terms with the card, keeps who agreed to them, and makes one mail of several edits', async () => {
    const season = await Season.begin(world, provider);
    const { club } = season;
    const plan = await season.plan([20, 50]);
    await world.advance({ minutes: 10 });
    const [terms, ...others] = await season.mail();
    expect([subjectsOf([terms]), others]).toEqual([['Your payment plan: $200.01'], []]);
    expect(terms.text).toMatch(new RegExp(`ending in ${season.card.slice(-4)}[^]*2027: \\$100.00\\n.*2027: \\$100.01`));

    const after = (act) => season.mailDuring(() => act().then(() => world.advance({ minutes: 10 })));
    const edited = await after(async () => {
      await club.must('PATCH', pathOf(plan, 0), { amount: 9_000 });
      await world.advance({ minutes: 1 });
      await club.post(`/plans/${plan.id}/instalments`, { dueOn: season.day(80), amount: 4_200, allowIncrease: true });
    });
    expect(subjectsOf(edited)).toEqual([CHANGED]);
    expect(edited[0].text).toMatch(/\$90.00\n.*\$100.01\n.*\$42.00/);
    expect((await club.get(`/plans/${plan.id}/agreements`)).data).toMatchObject([
      { total: 20_001, agreedBy: expect.stringMatching(/^key:/), card: { last4: season.card.slice(-4) } },
      { total: 23_201, instalments: [{ amount: 9_000 }, { amount: 10_001 }, { amount: 4_200 }] },
    ]);
    const told = [];
    for (const verb of ['pause', 'resume', 'cancel'])
      told.push(...subjectsOf(await after(() => club.post(`/plans/${plan.id}/${verb}`))));
    expect(told).toEqual(['Your payment plan is paused', CHANGED, 'Your payment plan has been canceled']);
  });

  it.each(['no_funds', 'expired', 'fraud'])('keeps the date after an early try that ends in %s', async (outcome) => {
    const season = await Season.begin(world, provider, { followUp: { finalAction: 'cancel', retryAfterDays: [1] } });
    const plan = await season.plan([6, 455]);
    await season.issuerSays(outcome);
    for (const index of outcome === 'fraud' ? [1] : [1, 0]) {
      expect((await season.club.call('POST', `${pathOf(plan, index)}/collect`)).status).toBe(402);
      await world.advance();
    }
    await season.issuerSays('approve');
    await world.advance({ days: 4 });
    const later = await season.read(plan);
    expect(later).toMatchObject({ status: outcome === 'fraud' ? 'needs_card' : 'active', pastDue: null, overdue: 0 });
    expect([dates(later), await season.club.captured()]).toEqual([dates(plan), []]);
    expect(subjectsOf(await season.mail()).join()).not.toMatch(/declined|Final/);
  });

  it('mails a raise at night, and charges it only once that mail has left', async () => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan([1, 40]);
    await season.until(23, 58);
    await world.fault('SendEmail', 'rate_limit', 1_000);
    await season.club.must('PATCH', pathOf(plan, 0), { amount: 90_001, allowIncrease: true });
    await season.until(7);
    expect(await season.tries()).toEqual([]);
    world.sandbox.faults.clear();
    const [mail] = await season.mailDuring(() => world.advance({ days: 1 }));
    expect([subjectsOf([mail]), mail.text.includes('$900.01')]).toEqual([[CHANGED], true]);
    expect([await season.club.captured(), await season.club.openReviews()]).toEqual([[90_001], []]);
    expect(dates(await season.read(plan))).toEqual(dates(plan));
  });

  it('charges a raise on its date when the mail goes at once', async () => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan([1]);
    await season.until(23, 50);
    await season.club.must('PATCH', pathOf(plan, 0), { amount: 90_001, allowIncrease: true });
    expect(subjectsOf(await season.mailDuring(() => world.advance({ minutes: 5 })))).toEqual([CHANGED]);
    await season.until(6);
    expect(await season.club.captured()).toEqual([90_001]);
  });

  it('tells a person when the payer cannot be told', async () => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan([9]);
    await world.fault('SendEmail', 'bounce');
    await world.advance({ minutes: 20 });
    await season.club.must('PATCH', pathOf(plan, 0), { dueOn: season.day(5) });
    await world.advance({ minutes: 20 });
    expect(await season.club.openReviews()).toMatchObject([{ type: 'payer_not_told', objectId: plan.id }]);
  });

  it('shows what waits for a failed mail, and closes its review item once the address is corrected', async () => {
    const season = await Season.begin(world, provider);
    const { club } = season;
    const plan = await season.plan([1, 30]);
    const waiting = async () => (await club.get(`/plans/${plan.id}`)).instalments.map((one) => one.awaitingNotice);
    await world.advance({ minutes: 20 });
    await world.fault('SendEmail', 'lose_reply');
    await club.must('PATCH', pathOf(plan, 0), { amount: 15_000, allowIncrease: true });
    await world.advance({ days: 2 });
    expect([await waiting(), await club.captured()]).toEqual([[true, false], []]);
    expect(await club.openReviews()).toHaveLength(1);
    await club.must('PATCH', `/plans/${plan.id}`, { customer: { email: 'corrected@example.com' } });
    await world.advance({ days: 2 });
    expect([await waiting(), await club.captured(), await club.openReviews()]).toEqual([[false, false], [15_000], []]);
  });

  it('still holds the charge when the corrected address fails too', async () => {
    const season = await Season.begin(world, provider);
    const { club } = season;
    const plan = await season.plan([1]);
    await world.advance({ minutes: 20 });
    await world.fault('SendEmail', 'lose_reply');
    await club.must('PATCH', pathOf(plan, 0), { amount: 90_001, allowIncrease: true });
    await world.advance({ hours: 3 });
    const [first] = await club.openReviews();
    await world.fault('SendEmail', 'lose_reply');
    await club.must('PATCH', `/plans/${plan.id}`, { customer: { email: 'second@example.com' } });
    await world.advance({ days: 2 });
    const open = await club.openReviews();
    expect([open.map(({ id }) => id === first.id), await club.captured()]).toEqual([[false], []]);
  });

  it('holds a raised or earlier charge for noticeDays, and no other', async () => {
    const season = await Season.begin(world, provider, { followUp: { noticeDays: 4 } });
    const plan = await season.plan([1, 2, 30]);
    await season.club.must('PATCH', pathOf(plan, 0), { amount: 15_000, allowIncrease: true });
    await season.club.must('PATCH', pathOf(plan, 1), { amount: 5_000 });
    const edited = await season.club.must('PATCH', pathOf(plan, 2), { dueOn: season.day(3) });
    expect(edited.instalments.map(({ heldUntil }) => heldUntil)).toEqual([season.day(5), null, season.day(5)]);
    await world.advance({ days: 4, minutes: 30 });
    expect(await season.club.captured()).toEqual([5_000]);
    await world.advance({ days: 2 });
    expect([await season.club.captured(), await season.club.openReviews()]).toEqual([[5_000, 15_000, 10_002], []]);
  });

  describe('with three instalments overdue behind one decline', () => {
    async function behind() {
      const season = await Season.begin(world, provider, { followUp: { retryAfterDays: [20] } });
      const plan = await season.plan([1, 2, 3, 40]);
      await season.issuerSays('no_funds');
      await world.advance({ days: 4 });
      await season.issuerSays('approve');
      return { season, plan };
    }

    it('asks for all three, takes them with one button, and says whose card the plan then has', async () => {
      const { season, plan } = await behind();
      expect(await season.read(plan)).toMatchObject({ overdue: 30_003, pastDue: { amount: 10_000 } });
      expect((await season.page(plan)).html).toMatch(
        /Owed now<.*\$300.03[^]*Pay \$300.03 now[^]*becomes the card of your plan/,
      );
      const card = await season.newCard();
      await season.payOnPage(plan, card);
      expect(await season.club.captured()).toEqual([10_000, 10_001, 10_002]);
      await world.advance({ days: 3 });
      expect((await season.page(plan)).html).toContain('On track');
      expect((await season.mail()).findLast(({ subject }) => subject.startsWith('Receipt')).text).toContain(
        `charged to your card ending in ${card.slice(-4)}`,
      );
      expect([(await season.tries()).length, await season.club.openReviews()]).toEqual([4, []]);
    });

    it.each(['offline-payment', 'write-off', 'collect'])(
      'announces the other two before %s lets them loose',
      async (action) => {
        const { season, plan } = await behind();
        await season.until(23, 30);
        await season.club.post(`${pathOf(plan, 0)}/${action}`, action === 'collect' ? undefined : {});
        const [mail] = await season.mailDuring(() => world.advance({ minutes: 5 }));
        expect(mail.text).toMatch(/\$200.03 is overdue[^]*\(overdue\): \$100.01\n.*\(overdue\): \$100.02/);
        expect(await season.club.captured()).not.toContain(10_001);
        expect((await season.page(plan)).html).not.toContain('On track');
        await world.advance({ days: 3 });
        expect((await season.read(plan)).balance).toBe(10_003);
      },
    );
  });

  it('reminds, chases and counts a plan with no card, and shows a paused one apart', async () => {
    const season = await Season.begin(world, provider);
    const { club } = season;
    const paused = await club.post('/plans', {
      customer: { email: 'other@example.com' },
      instalments: [{ dueOn: season.day(1), amount: 500 }],
    });
    await club.post(`/plans/${paused.id}/pause`);
    const plan = await season.plan([2, 60], { card: null });
    await world.advance({ days: 17 });
    expect(subjectsOf(await season.mail())).toEqual([
      expect.stringContaining('Reminder: $100.00'),
      '$100.00 is overdue',
      '$100.00 is overdue',
      'Final notice: your payment of $100.00',
    ]);
    expect(await season.read(plan)).toMatchObject({ status: 'needs_card', overdue: 10_000, pastDue: null });
    expect((await club.get('/overview')).currencies[0]).toMatchObject({
      overdue: 10_500,
      overduePaused: 500,
      overduePlans: 2,
      pastDue: 0,
    });
    const first = await club.get('/plans?overdue=true&limit=1');
    const second = await club.get(`/plans?overdue=true&limit=1&cursor=${first.nextCursor}`);
    expect([...first.data, ...second.data].map(({ id }) => id).sort()).toEqual([plan.id, paused.id].sort());
    expect(await club.get('/exports/past-due.csv')).toContain(plan.id);

    await club.post(`${pathOf(plan, 0)}/offline-payment`, {});
    await world.advance();
    expect((await club.get('/plans?overdue=true')).data.map(({ id }) => id)).toEqual([paused.id]);
  });

  it("dates a cheque and a charge by the club's calendar", async () => {
    const season = await Season.begin(world, provider, { timeZone: 'America/Vancouver' });
    const plan = await season.plan([10, 20, 30]);
    await season.until(22, 30);
    await season.club.post(`${pathOf(plan, 0)}/offline-payment`, {});
    await season.club.post(`${pathOf(plan, 1)}/collect`);
    expect((await season.read(plan)).instalments.map(({ paidOn }) => paidOn)).toEqual([
      season.day(0),
      season.day(0),
      null,
    ]);
  });

  it('pays off 120 instalments', async () => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan(Array.from({ length: 120 }, (_, i) => 7 * (i + 1)));
    expect((await season.club.call('POST', `/plans/${plan.id}/pay-off`)).status).toBeLessThan(300);
    await world.advance({ minutes: 10 });
    expect([(await season.read(plan)).status, (await season.club.captured()).length]).toEqual(['completed', 120]);
  });
});

describe('a charge that overtakes a change', () => {
  const CHANGES = {
    cancel: (club, plan) => club.call('POST', `/plans/${plan.id}/cancel`),
    pause: (club, plan) => club.call('POST', `/plans/${plan.id}/pause`),
    'a cheque': (club, plan) => club.call('POST', `${pathOf(plan, 0)}/offline-payment`, {}),
    'a lower amount': (club, plan) => club.call('PATCH', pathOf(plan, 0), { amount: 100 }),
    postpone: (club, plan) => club.call('POST', '/plans/postpone', { planIds: [plan.id], days: 9 }),
    'deleting the card': (club, plan) => club.call('DELETE', `/payment-methods/${plan.paymentMethodId}`),
  };

  it.each(Object.keys(CHANGES))('at SportsPay, %s, opens one item that offers the refund', async (name) => {
    const season = await Season.begin(world, 'sportspay');
    const plan = await season.plan([1, 30]);
    await season.until(23, 50);
    await world.fault('GS', 'outage', 10_000);
    expect((await CHANGES[name](season.club, plan)).status).toBeLessThan(300);
    await season.until(0, 20);
    world.sandbox.faults.clear();
    await world.advance({ minutes: 20 });
    const { paymentId } = (await season.read(plan)).instalments[0];
    expect(await season.club.openReviews()).toMatchObject([{ objectId: plan.id, paymentId, amount: 10_000 }]);
    await season.club.post(`/payments/${paymentId}/refunds`, {});
    expect(await season.club.captured('refund')).toEqual([10_000]);
  });

  it('is none if it came first, although Dues had not heard of it', async () => {
    await world.must('POST', '/sandbox/readings', { sportspay: { notificationDelivery: 'never' } });
    const season = await Season.begin(world, 'sportspay');
    const plan = await season.plan([1, 30]);
    await season.until(1);
    expect(await season.club.post(`/plans/${plan.id}/cancel`)).toMatchObject({ status: 'canceled', paid: 10_000 });
    expect(await season.club.openReviews()).toEqual([]);
  });

  it("opens an item for a raise made in SportsPay's portal that is charged before anyone is told", async () => {
    const season = await Season.begin(world, 'sportspay');
    const plan = await season.plan([1, 3]);
    for (const { reference } of plan.instalments)
      await world.must('POST', '/sandbox/portal', {
        merchantId: season.club.id,
        action: 'update',
        reference,
        amount: 55_500,
      });
    await world.advance({ days: 3 });
    expect(await season.club.captured()).toEqual([55_500, 55_500]);
    expect(await season.club.openReviews()).toMatchObject([{ type: 'unwanted_charge' }]);
    expect(subjectsOf(await season.mail())).toContain(CHANGED);
  });

  it('at Spreedly is called off while it waits for its worker, and has an item once it has left', async () => {
    const season = await Season.begin(world, 'spreedly');
    const [waiting, gone] = [await season.plan([1]), await season.plan([2])];
    const stalled = (services) => ({
      ...services,
      pause: () => Promise.resolve(),
      queues: {
        send: (lane, ...rest) => (lane === 'charges' ? Promise.resolve() : services.queues.send(lane, ...rest)),
      },
    });
    await season.until(3);
    world.intercept = stalled;
    await season.until(5, 5);
    await season.club.post(`/plans/${waiting.id}/cancel`);
    world.intercept = undefined;
    await season.until(3);
    expect(await season.tries()).toEqual([]);

    await world.fault('Purchase', 'lose_reply');
    for (const message of ['List', 'Show']) await world.fault(message, 'outage', 10_000);
    await season.until(5, 5);
    await season.club.post(`/plans/${gone.id}/pause`);
    world.sandbox.faults.clear();
    await world.advance({ hours: 3 });
    expect(await season.club.openReviews()).toMatchObject([{ type: 'unwanted_charge', objectId: gone.id }]);
  });
});
