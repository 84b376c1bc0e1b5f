import { describe, expect, it } from 'vitest';
import { Season } from '#test/plans/season.js';
import { CARDS, customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const lines = ({ data }) => data.map((entry) => entry.type ?? `${entry.message} ${entry.code} ${entry.outcome}`);

describe('a timeline', () => {
  it('gives a partial refund or chargeback its own amount', async () => {
    const season = await Season.begin(world, 'spreedly');
    const { club } = season;
    const plan = await season.plan([9]);
    const paid = await club.post(`/plans/${plan.id}/instalments/${plan.instalments[0].id}/collect`);
    const [{ paymentId }] = paid.instalments;
    await club.post(`/payments/${paymentId}/refunds`, { amount: 1500 });
    await club.post(`/payments/${paymentId}/disputes`, { amount: 700, reason: 'Not recognised' });
    await world.advance({ minutes: 1 });
    const amountIn = async (id, type) =>
      (await club.get(`/timelines/${id}`)).data.find((one) => one.type === type).amount;
    expect([await amountIn(plan.id, 'instalment.refunded'), await amountIn(paymentId, 'dispute.opened')]).toEqual([
      1500, 700,
    ]);
  });

  it('says why a payment failed, in either language, with no secret', async () => {
    const club = await world.club();
    const oneTimeToken = await club.oneTimeToken(CARDS.noFunds);
    const { id } = (await club.charge({ source: { oneTimeToken } })).body.payment;
    const timeline = await club.get(`/timelines/${id}?locale=fr`);
    expect(timeline.data).toMatchObject([
      { message: 'Sale', code: '0205', outcome: 'declined', meaning: 'La banque de la carte l’a refusé.' },
      { type: 'payment.declined', amount: 5000, decline: { message: 'Les fonds sont insuffisants.' } },
    ]);
    for (const secret of [oneTimeToken, club.settings.sportspay.password]) {
      expect(JSON.stringify(timeline)).not.toContain(secret);
    }
  });

  it('tells the story of a lost reply, and is the same before and after its events are published', async () => {
    const club = await world.club();
    await world.fault('Sale', 'lose_reply');
    const { id } = (await club.charge()).body;
    const early = await club.get(`/timelines/${id}`);
    await world.advance();
    expect(await club.get(`/timelines/${id}`)).toEqual(early);
    await world.advance({ minutes: 1 });
    expect(lines(await club.get(`/timelines/${id}`))).toEqual([
      'Sale no_reply unknown',
      'payment.unknown',
      'Query 0000 ok',
      'payment.succeeded',
    ]);
  });

  it("takes in a payment's checkout, its refunds and the platform's own events", async () => {
    const club = await world.club();
    const checkout = await club.post('/checkouts', { amount: 9000, customer, returnUrl: 'http://localhost/done' });
    await world.advance({ minutes: 1 });
    const { paymentId } = await club.payCheckout(checkout);
    await world.advance({ minutes: 1 });
    await club.post(`/payments/${paymentId}/refunds`, { amount: 1500 });
    await world.advance({ seconds: 1 });
    await club.post('/events', { type: 'custom.roster.left', objectId: paymentId, data: { amount: 1 } });
    const timeline = await club.get(`/timelines/${paymentId}`);
    expect(lines(timeline).slice(0, 2)).toEqual(['StartSession 0000 ok', 'checkout.created']);
    expect(lines(timeline)).toEqual(expect.arrayContaining(['Ack 0000 ok', 'checkout.completed', 'payment.succeeded']));
    expect(timeline.data.slice(-2)).toMatchObject([
      { type: 'refund.succeeded', amount: 1500 },
      { type: 'custom.roster.left', amount: null },
    ]);
    expect((await (await world.club()).call('GET', `/timelines/${paymentId}`)).status).toBe(404);
  });
});
