import { expect, it } from 'vitest';
import { customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld({ readings: { sportspay: { queryShowsUncaptured: true, sessionMemorySeconds: 4_800 } } });

it('asks a person when the session is forgotten, and only a query speaks for the capture', async () => {
  const club = await world.club();
  const checkout = await club.post('/checkouts', { amount: 5000, customer, returnUrl: 'https://club.example/' });
  await world.fault('Ack', 'outage', 10_000);
  const returnUrl = await club.payPage(checkout.url);
  await fetch(returnUrl, { redirect: 'manual' });
  await world.fault('*', 'outage', 10_000);
  await world.advance({ minutes: 81 });
  world.sandbox.faults.clear();
  await world.advance({ minutes: 30 });
  expect(await club.captured()).toEqual([]);
  expect(await club.openReviews()).toMatchObject([{ type: 'capture_unconfirmed', objectId: checkout.id }]);
});
