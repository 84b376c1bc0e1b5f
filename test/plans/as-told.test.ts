// Each sentence that a payer or a treasurer reads must come true.
import { describe, expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { PROVIDERS, Season } from './season.js';
import { pathOf } from './support.js';

const world = useWorld();

describe.each(PROVIDERS)('on %s', (provider) => {
  it('charges what is overdue from the day after a card is given, as the page says', async () => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan([-5, -2, 30], { card: null });
    expect((await season.page(plan)).html).toContain('charged to it from tomorrow');
    await season.club.post(`/plans/${plan.id}/card`, await season.sourceOf());
    await season.until(23, 59);
    expect(await season.tries()).toEqual([]);
    await season.until(12);
    expect(await season.club.captured()).toEqual([10_000]);
  });

  it.each([
    ['en', 'was refused, or expires too soon. Please add another', '2027: .90.00'],
    ['fr', 'a été refusée ou expire trop tôt. Veuillez en ajouter une autre', '2027\u00a0: 90,00'],
  ])(
    'asks for another card in a receipt and in the terms, when this one was refused (%s)',
    async (locale, asks, row) => {
      const season = await Season.begin(world, provider);
      const plan = await season.plan([1, 3], { locale });
      await season.issuerSays('expired');
      await world.advance({ days: 1 });
      await season.club.post(`${pathOf(plan, 0)}/offline-payment`, {});
      await world.advance({ minutes: 20 });
      expect((await season.mail()).at(-1).text).toContain(asks);
      await season.club.must('PATCH', pathOf(plan, 1), { amount: 9_000 });
      await world.advance({ minutes: 20 });
      expect((await season.mail()).at(-1).text).toMatch(new RegExp(`${asks}[^]*${row}`));
    },
  );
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
