import { describe, expect, it } from 'vitest';
import { atGateway, newPlan, pathOf, readAs, returnUrl } from '#test/plans/support.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const pageFor = (club, plan) =>
  club.post('/checkouts', { planId: plan.id, instalmentId: plan.instalments[0].id, returnUrl });

describe('where the gateway lists reversed sales', () => {
  const ENDINGS = {
    'the nightly run': [() => undefined, [1000]],
    'a second page': [async (club, plan) => club.payCheckout(await pageFor(club, plan)), [1000]],
    'the treasurer': [(club, plan) => club.post(`${pathOf(plan, 0)}/collect`), [1000]],
    'a cheque': [(club, plan) => club.post(`${pathOf(plan, 0)}/offline-payment`, {}), []],
  };

  it.each(Object.entries(ENDINGS))('a closed tab is no charge once %s has paid', async (_, [pay, captured]) => {
    const club = await world.club();
    readAs(club, { queryShowsUncaptured: true });
    const plan = await newPlan(club, [1]);
    await club.payPage((await pageFor(club, plan)).url);
    await world.advance({ minutes: 4 });
    await pay(club, plan);
    await world.advance({ days: 2 });

    expect((await club.ledger()).filter(({ status }) => status === 'reversed')).toHaveLength(1);
    expect([await club.captured(), await club.openReviews()]).toEqual([captured, []]);
  });

  it('a closed tab does not hide a second charge that comes after the first', async () => {
    const club = await world.club();
    readAs(club, { queryShowsUncaptured: true });
    const plan = await newPlan(club, [1]);
    await club.payPage((await pageFor(club, plan)).url);
    await world.advance({ days: 2 });
    const [{ reference: REF }] = plan.instalments;
    await atGateway(club, undefined, { TYPE: 'S', REF, AMT: '10.00', TOKEN: await club.oneTimeToken() });
    await world.advance({ days: 1 });

    expect(await club.captured()).toEqual([1000, 1000]);
    expect(await club.openReviews()).toMatchObject([
      { type: 'double_charge', summary: expect.stringContaining('2 times') },
    ]);
  });
});
