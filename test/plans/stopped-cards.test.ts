// A card that was deleted, barred or erased is never charged again, and its payer is asked for another.
import { describe, expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { PROVIDERS, Season, subjectsOf } from './season.js';
import { pathOf, readAs, scheduleOf } from './support.js';

const world = useWorld();

const HARSH = { locksIdleSchedules: true, cancelsSuspendedSchedule: false, retriesAfterNewCard: true };

describe.each([...PROVIDERS.map((provider) => [provider, {}]), ['sportspay', HARSH]])(
  'on %s %o',
  (provider, readings) => {
    const begin = async (settings = {}) => {
      await world.must('POST', '/sandbox/readings', { sportspay: readings });
      return Season.begin(world, provider, settings);
    };

    it('stops the plans of a deleted card, asks for another, and goes on with that', async () => {
      const season = await begin();
      const { club } = season;
      const [plan, sibling] = [await season.plan([2, 30]), await season.plan([2])];
      await world.advance({ minutes: 20 });
      const mail = await season.mailDuring(async () => {
        await club.must('DELETE', `/payment-methods/${plan.paymentMethodId}`);
        // Mail to a family with several plans waits for more.
        await world.advance({ minutes: 3 });
      });
      expect(await club.get(`/plans/${plan.id}`)).toMatchObject({
        status: 'needs_card',
        card: null,
        cardProblem: 'deleted',
      });
      expect(subjectsOf(mail)).toEqual(['Your payment plan needs a card']);
      expect((await club.call('POST', `${pathOf(plan, 0)}/collect`)).body.code).toBe('card_missing');
      await club.post(`/plans/${plan.id}/pause`);
      await club.post(`/plans/${plan.id}/resume`);
      await world.advance({ days: 4 });
      // The same number, saved apart, is another consent.
      expect(await club.captured()).toEqual([10_000]);
      expect((await season.read(sibling)).status).toBe('completed');

      await season.payOnPage(plan, await season.newCard());
      expect(await season.read(plan)).toMatchObject({
        status: 'active',
        cardProblem: null,
        overdue: 0,
        balance: 10_001,
      });
      expect([await club.captured(), await club.openReviews()]).toEqual([[10_000, 10_000], []]);
    });

    it('never tries a barred card again: not after a cheque, on another plan, or attached anew', async () => {
      const season = await begin();
      const { club } = season;
      const [plan, other] = [await season.plan([1, 3, 5]), await season.plan([4])];
      const spare = await season.saveCard();
      await season.issuerSays('fraud');
      await world.advance({ days: 1 });
      await season.issuerSays('approve');
      await club.post(`${pathOf(plan, 0)}/offline-payment`, {});
      expect(await season.read(other)).toMatchObject({ status: 'needs_card', cardProblem: 'barred' });
      expect((await season.read(plan)).status).toBe('needs_card');

      const refusals = [
        await club.call('POST', `${pathOf(other, 0)}/collect`),
        await club.call('POST', `/plans/${plan.id}/card`, { paymentMethodId: spare }),
        await club.call('POST', `/plans/${plan.id}/card`, await season.sourceOf()),
      ];
      expect(refusals.map(({ status, body }) => `${status} ${body.code}`)).toEqual(
        Array(3).fill('409 card_not_retryable'),
      );
      expect((await club.call('POST', `/plans/${plan.id}/pay-off`)).status).toBe(409);
      expect((await season.plan([1])).status).toBe('needs_card');
      await world.advance({ days: 6 });
      expect((await season.tries()).map(({ status }) => status)).toEqual(['declined']);

      await club.post(`/plans/${plan.id}/card`, await season.sourceOf(await season.newCard()));
      await world.advance({ days: 3 });
      expect([await club.captured(), await club.openReviews()]).toEqual([[10_001, 10_002], []]);
    });

    it('does not charge a deleted card for an instalment that reopens its plan', async () => {
      const season = await begin();
      const plan = await season.plan([5]);
      await season.club.post(`/plans/${plan.id}/pay-off`);
      await season.club.must('DELETE', `/payment-methods/${plan.paymentMethodId}`);
      await season.club.post(`/plans/${plan.id}/instalments`, {
        dueOn: season.day(0),
        amount: 700,
        allowIncrease: true,
      });
      await world.advance({ days: 2 });
      expect(await season.read(plan)).toMatchObject({ status: 'needs_card', overdue: 700 });
      expect(await season.club.captured()).toEqual([10_000]);
    });
  },
);

describe.each(PROVIDERS)('on %s', (provider) => {
  it('bars a card for its plans when a direct payment is declined as fraud', async () => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan([2]);
    await season.issuerSays('fraud');
    await season.club.charge({ customer: season.customer, source: { paymentMethodId: plan.paymentMethodId } });
    await world.advance({ days: 3 });
    expect([(await season.read(plan)).cardProblem, (await season.tries()).length]).toEqual(['barred', 1]);
  });

  it('refuses an instalment on an erased plan', async () => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan([5], { card: null });
    await season.club.post(`/plans/${plan.id}/card`, await season.sourceOf());
    await season.club.post(`/plans/${plan.id}/pay-off`);
    await season.club.post('/erasures', { email: season.customer.email });
    await world.advance({ hours: 2 });
    const body = { dueOn: season.day(0), amount: 700, allowIncrease: true };
    expect((await season.club.call('POST', `/plans/${plan.id}/instalments`, body)).body.code).toBe('plan_erased');
    await world.advance({ days: 2 });
    expect(await season.club.captured()).toEqual([10_000]);
  });

  it("keeps a live plan's card from an erasure, however far behind the log is", async () => {
    const season = await Season.begin(world, provider);
    world.intercept = (services) => ({
      ...services,
      queues: {
        send: (lane, ...rest) => (lane === 'events' ? Promise.resolve() : services.queues.send(lane, ...rest)),
      },
    });
    const plan = await season.plan([1, 30]);
    const { id } = await season.club.post('/erasures', { email: season.customer.email });
    await world.advance({ minutes: 30 });
    expect(await season.club.get(`/erasures/${id}`)).toMatchObject({ status: 'running', waitingFor: [plan.id] });
    world.intercept = undefined;
    await world.advance({ days: 1 });
    expect(await season.club.captured()).toEqual([10_000]);
  });

  it('stops and refunds what was made on a former account', async () => {
    const season = await Season.begin(world, provider);
    const { club } = season;
    const made = await season.plan([1, 3]);
    await world.advance({ days: 1 });
    const { sportspay, spreedly } = club.settings;
    const account = sportspay?.terminalId ?? spreedly.environmentKey;
    const moved = sportspay
      ? { sportspay: { ...sportspay, terminalId: `N${account.slice(1)}` } }
      : { spreedly: { ...spreedly, environmentKey: `new-${account}` } };
    expect((await club.must('PUT', '', { ...club.settings, ...moved })).formerAccounts).toMatchObject([
      { provider, account },
    ]);

    expect((await club.call('POST', `/plans/${made.id}/cancel`)).status).toBe(200);
    const { paymentId } = (await season.read(made)).instalments[0];
    await club.post(`/payments/${paymentId}/refunds`, { amount: 400 });
    const { reference } = (await season.tries())[0];
    await world.must('POST', '/sandbox/portal', { merchantId: club.id, action: 'refund', reference, amount: 600 });
    await world.advance({ days: 4 });
    expect([await club.captured(), await club.captured('refund')]).toEqual([[10_000], [400, 600]]);
    expect((await club.get(`/payments/${paymentId}`)).refundableAmount).toBe(9_000);

    await club.must('DELETE', `/former-accounts/${account}`);
    expect((await club.call('POST', `/payments/${paymentId}/refunds`, {})).body.code).toBe('gateway_account_changed');
  });

  it('asks for a card in a reminder, when the last one was refused for good', async () => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan([1, 10]);
    await season.issuerSays('expired');
    await world.advance({ days: 1 });
    await season.club.post(`${pathOf(plan, 0)}/offline-payment`, {});
    await world.advance({ days: 7 });
    const { subject, text } = (await season.mail()).at(-1);
    expect(subject).toContain('Reminder: $100.01');
    expect(text).toContain('Please add another card');
    expect(text).not.toContain('nothing you need to do');
  });
});

describe('at SportsPay', () => {
  it('leaves a locked schedule suspended, and never restores it to cancel it', async () => {
    const season = await Season.begin(world, 'sportspay');
    readAs(season.club, HARSH);
    const plan = await season.plan([1, 2]);
    await season.club.post(`/plans/${plan.id}/pause`);
    await world.advance({ days: 3 });
    const restores = world.sandbox.sportspay.received.get('SR');
    expect((await season.club.post(`/plans/${plan.id}/cancel`)).status).toBe('canceled');
    await world.advance({ days: 2 });
    expect([world.sandbox.sportspay.received.get('SR'), scheduleOf(season.club, plan).status]).toEqual([restores, 'S']);
    expect([await season.tries(), await season.club.openReviews()]).toEqual([[], []]);
  });

  it('has no card after a first try that was declined, and comes to its final notice', async () => {
    const season = await Season.begin(world, 'sportspay');
    const plan = await season.plan([0, 30], { card: null });
    await season.issuerSays('no_funds');
    await season.payOnPage(plan, season.card);
    expect(await season.read(plan)).toMatchObject({ status: 'past_due', card: null });
    await world.advance({ days: 15 });
    expect(subjectsOf(await season.mail()).at(-1)).toBe('Final notice: your payment of $100.00');
    expect([(await season.tries()).length, await season.club.openReviews()]).toEqual([1, []]);
  });

  it('takes "no card attached" as proof that it has none', async () => {
    const season = await Season.begin(world, 'sportspay');
    const plan = await season.plan([5]);
    world.intercept = (services) => ({
      ...services,
      transport: (request) =>
        request.body.includes(`"SUBTYPE":"PP"`)
          ? Promise.resolve({
              kind: 'reply',
              status: 200,
              headers: {},
              body: '{"CODE":"8312","TEXT":"NO CARD ATTACHED"}',
            })
          : services.transport(request),
    });
    expect((await season.club.call('POST', `${pathOf(plan, 0)}/collect`)).body.code).toBe('card_missing');
    expect(await season.club.eventTypes(plan.id)).toContain('plan.needs_card');
  });
});
