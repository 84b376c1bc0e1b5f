import { expect, it } from 'vitest';
import { dues } from '#test/cli/run.js';
import { PROVIDERS, Season } from '#test/plans/season.js';
import { wrapCalls } from '#test/support/interference.js';
import { restorable } from './support.js';

const { world, start, backUp, restore } = restorable();
const CALL_OFF = { action: 'withdraw', program: 'Camp', keep: 1_000 };

/** A withdrawal and a bulk action that each die with one refund made and one to go. */
async function leaveHalfDone(season: Season) {
  const { club, customer } = season;
  const plan = await season.plan([20, 30, 40]);
  for (const { id } of plan.instalments.slice(0, 2)) await club.post(`/plans/${plan.id}/instalments/${id}/collect`);
  const camp = async (amount: number) =>
    club.post('/payments', { customer, amount, program: 'Camp', source: await season.sourceOf() });
  const [, spared] = [await camp(3_000), await camp(4_000)];
  await world.advance();
  world.intercept = (services) =>
    wrapCalls(services, (call, name, [item]) => {
      const dies = name === 'put' && (item.pk.includes(spared.id) || /"end":\{"refunded/.test(item.state));
      return dies ? Promise.reject(new Error('Killed')) : call();
    });
  const withdraw = () => club.call('POST', `/plans/${plan.id}/withdraw`, { keep: 2_500 });
  await withdraw();
  const bulk = await club.post('/bulk-actions', CALL_OFF);
  await world.advance();
  world.intercept = undefined;
  return { club, plan, bulk, withdraw };
}

it('stops what the backup caught halfway, and gives nothing back twice when it is asked for again', async () => {
  await start();
  const seasons = [];
  for (const provider of PROVIDERS) seasons.push(await Season.begin(world, provider));
  const cases = [];
  for (const season of seasons) cases.push(await leaveHalfDone(season));
  const refunds = () =>
    Promise.all(cases.map(async ({ club }) => (await club.captured('refund')).sort((a, b) => a - b)));
  expect(await refunds()).toEqual(Array(2).fill([2_000, 10_001]));
  expect(world.takeErrors()).not.toEqual([]);
  await backUp();
  await world.advance({ hours: 1 });
  const whole = Array(2).fill([2_000, 3_000, 7_500, 10_001]);
  expect(await refunds()).toEqual(whole);

  await restore();
  await world.advance({ hours: 2 });
  for (const { club, withdraw } of cases) {
    const replies = [await withdraw(), await club.call('POST', '/bulk-actions', CALL_OFF)];
    expect(replies.map(({ body }) => body.code)).toEqual(Array(2).fill('restore_on_hold'));
  }
  expect((await dues(world, ['restore', 'release', '--confirm-open-items'])).code).toBe(0);
  await world.advance({ hours: 1 });
  expect(await refunds()).toEqual(whole);

  for (const { club, plan, bulk, withdraw } of cases) {
    expect((await club.openReviews()).map(({ type }) => type)).toEqual(
      expect.arrayContaining(['withdrawal_incomplete', 'bulk_action_stopped']),
    );
    expect((await club.get(`/plans/${plan.id}`)).withdrawal.status).toBe('incomplete');
    expect(await club.get(`/bulk-actions/${bulk.id}`)).toMatchObject({ status: 'completed' });
    expect((await withdraw()).body.withdrawal).toMatchObject({ status: 'completed', refund: 0 });
    await club.post('/bulk-actions', CALL_OFF);
  }
  await world.advance({ hours: 1 });
  expect(await refunds()).toEqual(whole);
}, 120_000);
