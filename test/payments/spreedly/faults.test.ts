import { expect, it } from 'vitest';
import { pay, spreedlyClub } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

function readAs(readings) {
  const { spreedly } = world.sandbox;
  spreedly.readings = { ...spreedly.readings, ...readings };
}

it.each([
  ['Void', '/void', 'voided'],
  ['Capture', '/capture', 'succeeded'],
])('finds a doubled %s whose second copy Spreedly itself refused', async (message, action, status) => {
  readAs({ repeatedVoids: 'refused', repeatedCaptures: 'refused' });
  const club = await spreedlyClub(world);
  const { id } = (await pay(club, { capture: 'manual' })).body;
  await world.fault(message, 'duplicate');
  await club.call('POST', `/payments/${id}${action}`);
  await world.advance({ minutes: 5 });
  expect((await club.get(`/payments/${id}`)).status).toBe(status);
});

it('raises an event when a look-up finds the transaction of a payment that stays unknown', async () => {
  const club = await spreedlyClub(world);
  world.sandbox.spreedly.setGatewayBehaviour(club.settings.spreedly.gatewayToken, 'timeout_charged');
  await world.fault('Purchase', 'lose_reply');
  const { id } = (await pay(club)).body;
  await world.advance({ minutes: 10 });
  const payment = await club.get(`/payments/${id}`);
  expect(payment).toMatchObject({ status: 'unknown', attempts: [{ transactionId: expect.any(String) }] });
  expect((await club.events()).findLast(({ objectId }) => objectId === id).data).toEqual(payment);
});
