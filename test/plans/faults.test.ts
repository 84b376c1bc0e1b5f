import { expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { Season } from './season.js';
import { atGateway, day, mirrored, newPlan, pathOf, read, readAs, sent } from './support.js';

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

it('sends no edit while an unanswered message could still land on top of it', async () => {
  const season = await Season.begin(world, 'sportspay');
  const { club } = season;
  const plan = await season.plan([1, 30]);
  await season.until(23, 35);
  // The raised entry is put off until its notice has left. The message that brings it back is the one that is held up.
  await world.fault('SendEmail', 'outage');
  await club.must('PATCH', pathOf(plan, 0), { amount: 90_000, allowIncrease: true });
  await world.advance();
  const updates = sent(club, 'PU');
  await world.fault('PU', 'lose_request', 2);
  for (let waits = 0; waits < 60 && sent(club, 'PU') === updates; waits += 1) await world.advance({ seconds: 20 });
  expect(sent(club, 'PU')).toBeGreaterThan(updates);
  world.sandbox.faults.clear();

  const wanted = { amount: 500, dueOn: day(club, 10) };
  await club.must('PATCH', pathOf(plan, 0), wanted);
  await atGateway(club, 'PU', { SCHEDID: plan.scheduleId, REFNUM: plan.instalments[0].reference, AMT: '900.00' });
  await world.advance({ days: 1 });
  expect((await mirrored(club, plan)).instalments[0]).toMatchObject(wanted);
});

it('gives notice of an amount that was raised in the portal while the plan was being made', async () => {
  const club = await world.club({ followUp: { noticeDays: 2 } });
  await world.fault('AC', 'rate_limit', 4);
  const plan = await newPlan(club, [1]);
  expect(plan.pendingChange).toMatchObject({ type: 'create' });
  const [{ scheduleId, payments }] = world.sandbox.sportspay.schedules(club.terminalId);
  const raise = { action: 'update', reference: payments[0].reference, amount: 9_000 };
  world.sandbox.sportspay.portalEdit(club.terminalId, scheduleId, raise);
  world.sandbox.faults.clear();
  await world.advance({ days: 2 });
  expect(await club.captured()).toEqual([]);
  await world.advance({ days: 2 });
  expect(await club.captured()).toEqual([9_000]);
});
