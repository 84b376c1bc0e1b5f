import { describe, expect, it } from 'vitest';
import { CARDS, customer } from '#test/support/club.js';
import { spreedlyClub, tokensOf } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';
import { day, pathOf } from './support.js';

const world = useWorld();

describe.each([
  ['SportsPay', (settings) => world.club(settings), 'oneTimeToken'],
  ['Spreedly', (settings) => spreedlyClub(world, {}, settings), 'spreedlyToken'],
])("the networks' caps on a %s card that pays several plans", (_name, newClub, field) => {
  /** The card is typed afresh for each plan, so only its number is shared. */
  async function planOn(club, card, dueIn) {
    const { id } = await club.post('/plans', { customer, instalments: [{ dueOn: day(club, dueIn), amount: 1000 }] });
    return club.post(`/plans/${id}/card`, { [field]: (await tokensOf(club, card))[field] });
  }

  it('stop `collect` after ten declines in a day, and leave other cards and merchants alone', async () => {
    const [club, otherClub] = [await newClub(), await newClub()];
    const plans = [];
    for (let i = 0; i < 3; i += 1) plans.push(await planOn(club, CARDS.savesButDeclines, 100));
    const collect = (at, plan) => at.call('POST', `${pathOf(plan, 0)}/collect`);
    for (let tries = 0; tries < 10; tries += 1) expect((await collect(club, plans[tries % 2])).status).toBe(402);

    for (const plan of plans) expect((await collect(club, plan)).body.code).toBe('too_many_declines');
    expect((await club.call('POST', `/plans/${plans[2].id}/pay-off`)).status).toBe(429);
    expect(await club.ledger()).toHaveLength(10);
    expect((await collect(club, await planOn(club, CARDS.approves, 100))).status).toBe(201);
    expect((await collect(otherClub, await planOn(otherClub, CARDS.savesButDeclines, 100))).status).toBe(402);
  });

  it('stop the retries at fifteen declines, though all the plans are retried at the same hour', async () => {
    const club = await newClub({ followUp: { retryAfterDays: [1, 2, 3, 4] } });
    for (let i = 0; i < 4; i += 1) await planOn(club, CARDS.savesButDeclines, 1);
    await world.advance({ days: 7 });
    expect(await club.ledger()).toHaveLength(15);
    for (const { pastDue } of (await club.get('/plans')).data) {
      expect(pastDue.nextStep.action).toBe('retry');
      expect(pastDue.nextStep.on > day(club, 20)).toBe(true);
    }
  });
});
