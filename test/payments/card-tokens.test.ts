// SportsPay refunds a card and not a sale, so a refund needs the card's token.
import { expect, it } from 'vitest';
import { atGateway, day, readAs } from '#test/plans/support.js';
import { customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

it("refunds an adopted schedule's charge if the query has its token, and otherwise says what to do", async () => {
  const club = await world.club();
  const [SCHEDID, REFNUM] = ['LEGACY-000042', 'LEGACY-000042-01'];
  const card = { TOKEN: await club.oneTimeToken(), CUSTNAME: 'Sam', CUSTEMAIL: 'sam@example.com' };
  const PYMTS = [{ DATE: day(club, 1).replaceAll('-', ''), AMT: '40.00', REFNUM }];
  await atGateway(club, 'CS', { SCHEDID, INVOICE: 'ORD42', PYMTS, ...card });
  await world.advance({ days: 1 });
  const [{ id }] = (await club.get('/payments')).data;
  const refund = () => club.call('POST', `/payments/${id}/refunds`, { amount: 1500 });
  expect(await refund()).toMatchObject({
    status: 409,
    body: { code: 'card_token_missing', detail: expect.stringContaining(REFNUM) },
  });

  readAs(club, { queryReturnsToken: true });
  expect((await refund()).status).toBe(201);
  readAs(club, { queryReturnsToken: false });
  expect((await refund()).status).toBe(201);
  expect(await club.captured('refund')).toEqual([1500, 1500]);
});

it('refunds a checkout that was given up as reversed, and that the reconciliation found captured', async () => {
  const club = await world.club();
  const forgetful = { ackAfterCapture: 'unknown_session', getResultAfterCapture: 'unknown_session' };
  readAs(club, { ...forgetful, queryDelaySeconds: 3 * 3_600 });
  const checkout = await club.post('/checkouts', { amount: 5000, customer, returnUrl: 'https://club.example/' });
  await world.fault('Ack', 'lose_reply');
  await club.payCheckout(checkout);
  await world.advance({ hours: 1 });
  expect((await club.get(`/checkouts/${checkout.id}`)).status).toBe('reversed');

  await world.advance({ days: 1 });
  const { paymentId } = await club.get(`/checkouts/${checkout.id}`);
  await club.post(`/payments/${paymentId}/refunds`, {});
  expect([await club.captured(), await club.captured('refund')]).toEqual([[5000], [5000]]);
});
