// Each sentence that a payer or a treasurer reads must come true.
import { describe, expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { PROVIDERS, Season } from './season.js';
import { pathOf } from './support.js';

const world = useWorld();

describe.each(PROVIDERS)('on %s', (provider) => {
  it.each([
    ['en', /has expired or was refused. Please add another[^]*2027: \$100.01/],
    ['fr', /a expiré ou a été refusée. Veuillez en ajouter une autre[^]*2027\u00a0: 100,01/],
  ])('asks for another card in a mail of the terms, when this one was refused (%s)', async (locale, asks) => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan([1, 3], { locale });
    await season.issuerSays('expired');
    await world.advance({ days: 1 });
    await season.club.post(`${pathOf(plan, 0)}/offline-payment`, {});
    await world.advance({ minutes: 20 });
    expect((await season.mail()).map(({ text }) => text)).toContainEqual(expect.stringMatching(asks));
  });
});

it('tells the treasurer to refund a charge that overtook a lower amount', async () => {
  const season = await Season.begin(world, 'sportspay');
  const plan = await season.plan([1, 30]);
  await season.until(23, 50);
  await world.fault('GS', 'outage', 10_000);
  await season.club.call('PATCH', pathOf(plan, 0), { amount: 100 });
  await season.until(0, 20);
  world.sandbox.faults.clear();
  await world.advance({ minutes: 20 });
  expect(await season.club.openReviews()).toMatchObject([
    { summary: expect.stringMatching(/\$100.00 .* was charged before a change .* Refund its payment/) },
  ]);
});
