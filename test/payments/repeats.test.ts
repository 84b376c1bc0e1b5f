import { expect, it } from 'vitest';
import { CARDS } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

it.each([{ orderId: 'first' }, {}])('leaves an order payable after it came with the used key of %o', async (first) => {
  const club = await world.club();
  const options = { idempotencyKey: 'k' };
  expect((await club.charge(first, options)).status).toBe(201);
  expect((await club.charge({ orderId: 'second' }, options)).body.code).toBe('idempotency_key_reused');
  expect((await club.charge({ orderId: 'second', amount: 700 })).status).toBe(201);
  expect(await club.captured()).toEqual([5000, 700]);
});

it('neither counts nor refuses a repeat under the limit of declines', async () => {
  const club = await world.club({ declineLimit: 2 });
  const bodyFor = async (card) => ({ source: { oneTimeToken: await club.oneTimeToken(card) } });
  const [bad, good] = [await bodyFor(CARDS.expired), await bodyFor(CARDS.approves)];
  for (let i = 0; i < 3; i += 1) expect((await club.charge(bad, { idempotencyKey: 'bad' })).status).toBe(402);
  const paid = await club.charge(good, { idempotencyKey: 'good' });
  expect((await club.charge(await bodyFor(CARDS.expired))).status).toBe(402);
  expect((await club.charge()).status).toBe(429);
  const repeat = await club.charge(good, { idempotencyKey: 'good' });
  expect([repeat.status, repeat.body.id, await club.captured()]).toEqual([201, paid.body.id, [5000]]);
});
