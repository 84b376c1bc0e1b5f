import { expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { day, mirrored, newPlan, pathOf, read, readAs, sent } from './support.js';

const world = useWorld();

it('does not leave a change as pending in the last event when it ended within its request', async () => {
  const club = await world.club();
  const plan = await newPlan(club, [10], { card: null });
  expect((await club.events()).findLast(({ objectId }) => objectId === plan.id).data).toEqual(await read(club, plan));
});

it('never restores a paused schedule for an edit while the nightly run could charge it', async () => {
  const club = await world.club();
  readAs(club, { locksIdleSchedules: true });
  const plan = await newPlan(club, [3, 30]);
  await club.post(`/plans/${plan.id}/pause`);
  const move = (days) => club.call('PATCH', pathOf(plan, 1), { dueOn: day(club, days) });
  expect((await move(40)).status).toBe(200);

  const restores = sent(club, 'SR');
  const locked = { status: 409, body: { code: 'schedule_locked' } };
  expect(await move(0)).toMatchObject(locked);
  await world.advance({ days: 2 });
  expect(await move(50)).toMatchObject(locked);
  expect(sent(club, 'SR')).toBe(restores);
  expect(await mirrored(club, plan)).toMatchObject({ status: 'paused', paid: 0 });

  await club.post(`/plans/${plan.id}/resume`);
  expect((await move(50)).status).toBe(200);
});
