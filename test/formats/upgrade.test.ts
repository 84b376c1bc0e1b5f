// A plan as the first release stored it: late, with no card, and never chased.
import { expect, it } from 'vitest';
import { itemKey, recordKey } from '#lib/base/records/keys.js';
import { Season, subjectsOf } from '#test/plans/season.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const FORMAT_2_FIELDS = ['late', 'lateAt', 'contacted', 'chasedOn', 'notices', 'agreements', 'listedAs', 'at'];

async function asFormat1({ id: merchantId }, { id }, daysOld = 0) {
  const { table } = world.ctx;
  const { wakeAt, wakeShard, dueAt, lane, ...item } = await table.get(itemKey(recordKey('plan', { merchantId, id })));
  const state = JSON.parse(item.state, (name, value) => (FORMAT_2_FIELDS.includes(name) ? undefined : value));
  state.createdAt -= daysOld * 86_400_000;
  await table.writeMany({ put: [{ ...item, format: 1, state: JSON.stringify(state) }] });
  return state;
}

it('sends no backlog of mail for plans of the first release, and counts what they owe', async () => {
  const season = await Season.begin(world, 'sportspay');
  const [late, running] = [await season.plan([-20, 60], { card: null }), await season.plan([30])];
  await world.advance();
  for (const plan of [late, running]) await asFormat1(season.club, plan, 25);
  expect((await season.read(late)).overdue).toBe(10_000);
  await world.advance({ days: 3 });
  expect(subjectsOf(await season.mail())).toEqual([]);
  expect((await season.club.get('/plans?overdue=true')).data).toMatchObject([{ id: late.id }]);
});

it('stops such a plan when its card is deleted, before any daily run has listed it under that card', async () => {
  const season = await Season.begin(world, 'sportspay');
  const plan = await season.plan([1]);
  await world.advance();
  await asFormat1(season.club, plan);
  await world.ctx.table.writeMany({
    remove: [{ pk: `card-plans#${season.club.id}#${plan.paymentMethodId}`, sk: plan.id }],
  });
  await season.club.must('DELETE', `/payment-methods/${plan.paymentMethodId}`);
  await world.advance({ days: 1 });
  expect([(await season.read(plan)).status, await season.tries()]).toEqual(['needs_card', []]);
});
