import { describe, expect, it } from 'vitest';
import { day, newPlan, pathOf, read, readAs, returnUrl } from '#test/plans/support.js';
import { customer } from '#test/support/club.js';
import { spreedlyClub, tokensOf } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

describe('a chargeback', () => {
  it('lowers the refund cap until it is won', async () => {
    const club = await world.club();
    const path = `/payments/${(await club.charge()).body.id}`;
    const record = () =>
      club.post(`${path}/disputes`, { amount: 3000, reason: 'Not me' }, { idempotencyKey: 'letter' });
    const dispute = await record();

    expect(await record()).toEqual(dispute);
    expect(await club.get(path)).toMatchObject({ refundableAmount: 2000, disputedAmount: 3000, cardStopped: true });
    expect((await club.call('POST', `${path}/refunds`, { amount: 2001 })).body.code).toBe('refund_too_large');
    expect((await club.call('POST', `${path}/disputes`, { amount: 2001 })).body.code).toBe('dispute_too_large');
    expect((await club.call('POST', `${path}/void`)).status).toBe(409);
    await club.post(`${path}/disputes/${dispute.id}/resolve`, { outcome: 'won' });
    expect(await club.get(path)).toMatchObject({
      refundableAmount: 5000,
      cardStopped: true,
      disputes: [{ status: 'won' }],
    });
    expect(await club.captured('refund')).toEqual([]);
  });

  it.each(['sportspay', 'spreedly'])('stops every plan of the card on %s until it is released', async (provider) => {
    const club = provider === 'spreedly' ? await spreedlyClub(world) : await world.club();
    const saved = async () =>
      provider === 'spreedly'
        ? {
            card: null,
            paymentMethodId: (
              await club.post('/payment-methods', {
                customer,
                source: { spreedlyToken: (await tokensOf(club)).spreedlyToken },
              })
            ).id,
          }
        : {};
    const [plan, sibling] = [await newPlan(club, [1, 2], await saved()), await newPlan(club, [2], await saved())];
    const { paymentId } = (await club.post(`${pathOf(plan, 0)}/collect`)).instalments[0];
    await club.post(`/payments/${paymentId}/disputes`, {});
    await world.advance({ days: 4 });

    expect(await club.captured()).toEqual([1000]);
    expect(await read(club, sibling)).toMatchObject({ cardProblem: 'disputed', disputedPaymentId: paymentId });
    expect((await club.call('POST', `${pathOf(sibling, 0)}/collect`)).body.detail).toContain('chargeback');

    await club.post(`/payments/${paymentId}/release-card`);
    await world.advance({ days: 3 });
    expect((await club.captured()).sort()).toEqual([1000, 1000, 1001]);
    const events = (await club.events()).filter(({ objectId }) => objectId === sibling.id);
    const story = events.map(({ type, detail }) => detail?.notice ?? type);
    expect(
      story
        .slice(story.indexOf('plan.activated', story.indexOf('plan.needs_card')))
        .filter((one) => ['terms', 'instalment.paid'].includes(one)),
    ).toEqual(['terms', 'instalment.paid']);
    expect((await club.get(`/plans/${sibling.id}/agreements`)).data).toHaveLength(1);
    expect(await club.openReviews()).toEqual([]);
  });

  const EDITS = {
    'an edit that the gateway refuses on a suspended schedule': [
      [1, 9],
      (club, plan) => club.must('PATCH', pathOf(plan, 1), { dueOn: day(club, 2), amount: 700 }),
    ],
    'a part payment': [[1, 2], (club, plan) => club.post(`/plans/${plan.id}/offline-payments`, { amount: 301 })],
    'an addition to a completed plan': [
      [1],
      (club, plan) =>
        club.post(`/plans/${plan.id}/instalments`, { dueOn: day(club, 2), amount: 700, allowIncrease: true }),
    ],
    'a page that its payer opens twice and leaves': [
      [1, 2],
      async (club, plan) => {
        await club.must('PATCH', pathOf(plan, 1), { amount: 700 });
        for (let page = 0; page < 2; page += 1) await club.post('/checkouts', { planId: plan.id, returnUrl });
      },
    ],
  };

  it.each(Object.entries(EDITS))(
    "keeps a SportsPay plan's card for its release, through %s",
    async (_, [offsets, edit]) => {
      const club = await world.club();
      readAs(club, { locksIdleSchedules: true });
      const plan = await newPlan(club, offsets);
      const { paymentId } = (await club.post(`${pathOf(plan, 0)}/collect`)).instalments[0];
      await club.post(`/payments/${paymentId}/disputes`, {});
      await world.advance({ minutes: 5 });
      await edit(club, plan);
      await world.advance({ days: 3 });

      const stopped = await read(club, plan);
      expect(stopped).toMatchObject({ card: plan.card, cardProblem: 'disputed', balance: 700 });
      expect(stopped.scheduleId).not.toBe(plan.scheduleId);
      expect(await club.captured()).toEqual([1000]);
      await club.post(`/payments/${paymentId}/release-card`);
      await world.advance({ days: 2 });
      expect([await club.captured(), await club.openReviews()]).toEqual([[1000, 700], []]);
    },
  );
});

describe('a program', () => {
  it('is on payments, checkouts and instalments, and filters their lists', async () => {
    const club = await world.club();
    const direct = (await club.charge({ program: 'U11' })).body;
    await club.charge({ program: 'U13' });
    await club.charge();
    const returnUrl = 'https://club.example/done';
    const checkout = await club.payCheckout(
      await club.post('/checkouts', { amount: 700, customer, returnUrl, program: 'U11' }),
    );
    const plan = await newPlan(club, [1], { program: 'U11' });
    await newPlan(club, [1]);
    const { paymentId } = (await club.post(`${pathOf(plan, 0)}/collect`)).instalments[0];
    const ids = async (path) => (await club.get(path)).data.map(({ id }) => id);

    const first = await club.get('/payments?program=U11&limit=2');
    const all = [...first.data.map(({ id }) => id), ...(await ids(`/payments?program=U11&cursor=${first.nextCursor}`))];
    expect(all.sort()).toEqual([direct.id, checkout.paymentId, paymentId].sort());
    expect(await ids('/checkouts?program=U11')).toEqual([checkout.id]);
    expect(await ids('/plans?program=U11')).toEqual([plan.id]);
    expect(await ids('/plans?program=U11&status=active')).toEqual([]);
    expect((await club.call('GET', `/payments?program=U13&cursor=${first.nextCursor}`)).status).toBe(422);
  });
});

describe('a refund', () => {
  it("shows on its plan, its timeline and its payer's page", async () => {
    const club = await world.club();
    const plan = await newPlan(club);
    const { paymentId } = (await club.post(`${pathOf(plan, 0)}/collect`)).instalments[0];
    await club.post(`/payments/${paymentId}/refunds`, { amount: 250 });

    expect(await read(club, plan)).toMatchObject({ paid: 1000, refunded: 250 });
    expect((await club.eventTypes(plan.id)).filter((type) => type === 'instalment.refunded')).toHaveLength(1);
    const { url } = await club.post(`/plans/${plan.id}/payer-link`);
    const page = await fetch(url, { redirect: 'manual' });
    expect(await page.text()).toContain('$2.50 refunded');
  });
});
