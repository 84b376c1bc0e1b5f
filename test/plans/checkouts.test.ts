import { describe, expect, it } from 'vitest';
import { CARDS } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';
import { mirrored, newPlan, pathOf, read, readAs, returnUrl, sent, statuses } from './support.js';

const world = useWorld();
const OTHER_CARD = '5454545454545454';

const pageFor = (club, plan, index = 0) =>
  club.post('/checkouts', { planId: plan.id, instalmentId: plan.instalments[index].id, returnUrl });

it.each([true, false])('attaches a card without a charge (token returned: %s)', async (savedCardResultHasToken) => {
  const club = await world.club();
  readAs(club, { savedCardResultHasToken });
  const plan = await newPlan(club, [1], { card: null });
  const checkout = await club.payCheckout(await club.post('/checkouts', { planId: plan.id, returnUrl }));
  expect(checkout).toMatchObject({ status: 'complete', amount: 0, paymentId: null, customer: plan.customer });
  expect(await read(club, plan)).toMatchObject({ status: 'active', card: { last4: '1111', expiryYear: 2030 } });
  expect(await club.captured()).toEqual([]);

  await world.advance({ days: 2 });
  const { paymentId } = (await mirrored(club, plan)).instalments[0];
  expect((await club.call('POST', `/payments/${paymentId}/refunds`, {})).status).toBe(
    savedCardResultHasToken ? 201 : 409,
  );
});

it('notices a card whose payer never came back', async () => {
  const club = await world.club();
  const plan = await newPlan(club, [300], { card: null });
  await club.payPage((await club.post('/checkouts', { planId: plan.id, returnUrl })).url);
  const before = sent(club, 'GetResult');
  await world.advance({ minutes: 40 });
  expect((await mirrored(club, plan)).status).toBe('active');
  expect(sent(club, 'GetResult')).toBe(before);
});

it('refuses what cannot go with a plan', async () => {
  const club = await world.club();
  const plan = await newPlan(club, [300, 500]);
  const attempt = async (body) =>
    (await club.call('POST', '/checkouts', { planId: plan.id, returnUrl, ...body })).status;
  expect(await attempt({ amount: 5 })).toBe(422);
  expect(await attempt({ capture: 'manual' })).toBe(422);
  expect(await attempt({ planId: 'plan_none' })).toBe(404);
  expect(await attempt({ instalmentId: 'ins_none' })).toBe(404);
  expect(await attempt({ instalmentId: plan.instalments[1].id })).toBe(409);
  await club.post(`/plans/${plan.id}/pause`);
  expect(await attempt({})).toBe(409);
});

it('shows a decline on the page at once', async () => {
  const club = await world.club();
  readAs(club, { notificationDelivery: 'never' });
  const plan = await newPlan(club, [300]);
  expect((await club.payCheckout(await pageFor(club, plan), CARDS.noFunds)).status).toBe('declined');
  expect(statuses(await mirrored(club, plan))).toEqual(['declined']);
});

describe.each(['reversed', 'notified_then_reversed', 'stands'])('an unacknowledged instalment is %s', (reading) => {
  const stands = reading === 'stands';
  async function start(readings = {}) {
    const club = await world.club();
    readAs(club, { unacknowledgedInstalment: reading, ...readings });
    const plan = await newPlan(club, [300, 310]);
    return { club, plan, checkout: await pageFor(club, plan) };
  }

  it('is paid once, refundably, for its amount at the time', async () => {
    const { club, plan, checkout } = await start();
    await club.must('PATCH', pathOf(plan, 0), { amount: 900 });
    const done = await club.payCheckout(checkout, OTHER_CARD);
    const { instalments, card } = await mirrored(club, plan);
    expect(done).toMatchObject({ status: 'complete', amount: 900, paymentId: instalments[0].paymentId });
    expect(card.last4).toBe('5454');
    await world.advance({ hours: 1 });
    expect((await club.get('/payments')).data).toMatchObject([
      { amount: 900, checkoutId: checkout.id, card: { last4: '5454' } },
    ]);
    await club.post(`/payments/${done.paymentId}/refunds`, {});
    expect(await club.captured('refund')).toEqual([900]);
  });

  it('follows the books when the payer never returns, and refuses a cheque meanwhile', async () => {
    const { club, plan, checkout } = await start();
    await club.payPage(checkout.url);
    expect((await club.call('POST', `${pathOf(plan, 0)}/offline-payment`)).status).toBe(409);
    expect(statuses(await read(club, plan))[0]).toBe('processing');
    await world.advance({ minutes: 40 });
    expect(statuses(await mirrored(club, plan))[0]).toBe(stands ? 'paid' : 'scheduled');
    expect((await club.get('/payments')).data).toHaveLength(stands ? 1 : 0);
    expect((await club.get(`/checkouts/${checkout.id}`)).status).toBe(stands ? 'complete' : 'expired');
  });

  it.each(['Ack', 'GetResult'])('follows the books when %s is down for good', async (message) => {
    const { club, plan, checkout } = await start();
    await world.fault(message, 'outage', 1000);
    await club.payCheckout(checkout);
    await world.advance({ minutes: 20 });
    expect(statuses(await mirrored(club, plan))[0]).toBe(stands ? 'paid' : 'scheduled');
    expect((await club.get(`/checkouts/${checkout.id}`)).status).toBe(stands ? 'complete' : 'reversed');
  });

  it('completes when the reply to the Ack is lost and the session forgotten', async () => {
    const { club, plan, checkout } = await start({
      ackAfterCapture: 'unknown_session',
      getResultAfterCapture: 'unknown_session',
    });
    await world.fault('Ack', 'lose_reply');
    await club.payCheckout(checkout);
    await world.advance({ minutes: 10 });
    expect((await club.get(`/checkouts/${checkout.id}`)).status).toBe('complete');
    expect((await mirrored(club, plan)).paid).toBe(1000);
  });
});

it('is not fooled by two pages that are approved and reversed in turn', async () => {
  const club = await world.club();
  readAs(club, { unacknowledgedInstalment: 'notified_then_reversed' });
  const plan = await newPlan(club, [300]);
  const pages = [await pageFor(club, plan), await pageFor(club, plan)];
  for (const { url } of pages) {
    await club.payPage(url);
    await world.advance({ seconds: 200 });
  }
  await world.advance({ minutes: 15 });
  expect(statuses(await mirrored(club, plan))).toEqual(['scheduled']);
  expect((await club.get('/payments')).data).toEqual([]);
});
