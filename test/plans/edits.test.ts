import { describe, expect, it } from 'vitest';
import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { CARDS } from '#test/support/club.js';
import { dieAfter, dieBefore } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';
import { atGateway, day, mirrored, newPlan, pathOf, read, readAs, scheduleOf, sent, statuses } from './support.js';

const world = useWorld();

describe.each([
  ['default', DEFAULT_READINGS],
  ['alternative', ALTERNATIVE_READINGS],
  [
    'third',
    { ...ALTERNATIVE_READINGS, addPaymentForm: 'list', notificationDelivery: 'once', declinedPaymentEditable: false },
  ],
])('under the %s readings', (_name, readings) => {
  async function start(offsets, options) {
    const club = await world.club();
    readAs(club, readings);
    return { club, plan: await newPlan(club, offsets, options) };
  }

  it.each(['active', 'paused'])('edits a plan that is %s', async (status) => {
    const { club, plan } = await start([300, 310, 320, 330, 340]);
    if (status === 'paused') await club.post(`/plans/${plan.id}/pause`);
    await club.must('PATCH', pathOf(plan, 0), { dueOn: day(club, 301), amount: 400 });
    await club.must('DELETE', pathOf(plan, 1));
    await club.post(`${pathOf(plan, 2)}/offline-payment`, { note: 'Cheque 0042' });
    await club.post(`${pathOf(plan, 3)}/write-off`);
    expect((await club.call('POST', `${pathOf(plan, 4)}/collect`)).status).toBe(201);
    const added = await club.call('POST', `/plans/${plan.id}/instalments`, { dueOn: day(club, 350), amount: 1500 });
    expect(added).toMatchObject({ status: 201, body: await mirrored(club, plan) });
    expect(added.body).toMatchObject({ status, total: 3906, paid: 2006, balance: 1900 });
    expect(statuses(added.body)).toEqual(['scheduled', 'removed', 'paid_offline', 'removed', 'paid', 'scheduled']);
    expect(scheduleOf(club, plan).status).toBe(status === 'paused' ? 'S' : 'R');

    expect(await club.post(`/plans/${plan.id}/cancel`)).toMatchObject({ status: 'canceled', balance: 0, paid: 2006 });
    await mirrored(club, plan);
    expect((await club.call('POST', `/plans/${plan.id}/resume`)).status).toBe(409);
  });

  it('holds what is over a year away, and charges it even after the schedule has completed', async () => {
    const { club, plan } = await start([1, 5, 400]);
    await club.must('PATCH', pathOf(plan, 1), { dueOn: day(club, 380) });
    expect(scheduleOf(club, plan).payments.map(({ result }) => result)).toEqual(['N', 'S']);
    await world.advance({ days: 40 });
    const later = await mirrored(club, plan);
    expect(scheduleOf(club, later).payments.filter(({ result }) => result === 'N')).toHaveLength(2);
    expect(await club.post(`/plans/${plan.id}/pay-off`)).toMatchObject({ status: 'completed', paid: 3003 });
    expect(await club.captured()).toEqual([1000, 1001, 1002]);
  });

  it('pays off held instalments too', async () => {
    const { club, plan } = await start([100, 400, 800]);
    expect(await club.post(`/plans/${plan.id}/pay-off`)).toMatchObject({ status: 'completed' });
    expect(await club.captured()).toEqual([1000, 1001, 1002]);
  });

  it('resumes after a pause that the gateway thinks too long', async () => {
    const { club, plan } = await start([1, 60, 300]);
    await club.post(`/plans/${plan.id}/pause`);
    await world.advance({ days: 95 });
    expect(await club.captured()).toEqual([]);
    const resumed = await club.post(`/plans/${plan.id}/resume`);
    expect(resumed.status).toBe('active');
    await world.advance({ days: 3 });
    expect(statuses(await mirrored(club, plan))).toEqual(['paid', 'paid', 'scheduled']);
  });

  it('goes on with later instalments once a declined one is settled or moved', async () => {
    const { club, plan } = await start([1, 3, 300], { card: CARDS.approves });
    await world.fault('PP', 'decline', 2);
    expect((await club.call('POST', `${pathOf(plan, 0)}/collect`)).status).toBe(402);
    expect((await club.post(`${pathOf(plan, 0)}/offline-payment`)).status).toBe('active');
    expect((await club.call('POST', `${pathOf(plan, 1)}/collect`)).body.plan.status).toBe('past_due');
    expect((await club.must('PATCH', pathOf(plan, 1), { dueOn: day(club, 2) })).status).toBe('active');
    await world.advance({ days: 3 });
    expect(statuses(await mirrored(club, plan))).toEqual(['paid_offline', 'paid', 'scheduled']);
  });
});

it('raises the agreed total only when told that it may', async () => {
  const club = await world.club();
  const plan = await newPlan(club, [300]);
  const extra = { dueOn: day(club, 310), amount: 1 };
  expect((await club.call('PATCH', pathOf(plan, 0), { amount: 1001 })).body.code).toBe('total_increase_not_allowed');
  expect((await club.call('POST', `/plans/${plan.id}/instalments`, extra)).status).toBe(422);
  expect(await club.post(`/plans/${plan.id}/instalments`, { ...extra, allowIncrease: true })).toMatchObject({
    agreedTotal: 1001,
  });
});

it('postpones many plans, each once for one key', async () => {
  const club = await world.club();
  const plans = [await newPlan(club, [300, 360]), await newPlan(club, [290, 310])];
  const body = { planIds: [...plans.map(({ id }) => id), 'plan_none'], days: 14, from: day(club, 300) };
  for (let i = 0; i < 2; i += 1) {
    const { data } = await club.post('/plans/postpone', body, { idempotencyKey: 'snow' });
    expect(data.map(({ outcome }) => outcome)).toEqual(['postponed', 'postponed', 'refused']);
  }
  const dates = async (plan) => (await mirrored(club, plan)).instalments.map(({ dueOn }) => dueOn);
  expect([...(await dates(plans[0])), ...(await dates(plans[1]))]).toEqual(
    [314, 374, 290, 324].map((offset) => day(club, offset)),
  );
});

const EDITS = {
  PA: [
    (club, plan) =>
      club.call('POST', `/plans/${plan.id}/instalments`, { dueOn: day(club, 320), amount: 5, allowIncrease: true }),
    { total: 2006 },
  ],
  PU: [(club, plan) => club.call('PATCH', pathOf(plan, 0), { amount: 1 }), { total: 1002 }],
  PR: [(club, plan) => club.call('POST', `${pathOf(plan, 0)}/offline-payment`), { paid: 1000 }],
  SS: [(club, plan) => club.call('POST', `/plans/${plan.id}/pause`), { status: 'paused' }],
  SC: [(club, plan) => club.call('POST', `/plans/${plan.id}/cancel`), { status: 'canceled' }],
};

it.each(Object.keys(EDITS))('applies %s once through every fault and crash', async (message) => {
  const [edit, expected] = EDITS[message];
  const club = await world.club();
  readAs(club, { repeatedPaymentReference: 'added', serverLagSeconds: 30 });
  const isIt = (request) => request.body.includes(`"${message}"`);
  const faults = { lose_request: 202, outage: 202, lose_reply: 200, hidden_success: 200, duplicate: 200 };
  for (const fault of [...Object.keys(faults), dieBefore('transport', isIt), dieAfter('transport', isIt)]) {
    const plan = await newPlan(club, [300, 310]);
    if (typeof fault === 'string') await world.fault(message, fault);
    else world.intercept = fault;
    const { status } = await edit(club, plan);
    expect(status === 201 ? 200 : status, String(fault)).toBe(faults[fault] ?? 500);
    await world.advance({ minutes: 3 });
    expect(await mirrored(club, plan)).toMatchObject(expected);
  }
  expect(world.takeErrors()).toHaveLength(2);
  expect(await club.openReviews()).toEqual([]);
});

it('applies simultaneous edits one after another', async () => {
  const club = await world.club();
  const plan = await newPlan(club, [300, 310, 320, 330]);
  const replies = await Promise.all([
    club.call('PATCH', pathOf(plan, 0), { amount: 1 }),
    club.call('PATCH', pathOf(plan, 0), { dueOn: day(club, 299) }),
    club.call('DELETE', pathOf(plan, 1)),
    club.call('POST', `${pathOf(plan, 2)}/collect`),
    club.call('POST', `${pathOf(plan, 2)}/offline-payment`),
    club.call('POST', `/plans/${plan.id}/pause`),
  ]);
  expect(replies.filter(({ status }) => status >= 300).map(({ body }) => body.code)).toEqual(['instalment_settled']);
  expect(await mirrored(club, plan)).toMatchObject({ status: 'paused', total: 2006, paid: 1002 });
});

describe('a cheque that loses to the card', () => {
  it('is refused while the treasurer waits', async () => {
    const club = await world.club();
    readAs(club, { notificationDelivery: 'never' });
    const plan = await newPlan(club, [300, 310]);
    world.intercept = (services) => ({
      ...services,
      async transport(request) {
        if (request.body.includes('"PR"'))
          await atGateway(club, 'PP', { SCHEDID: plan.scheduleId, REFNUM: plan.instalments[0].reference });
        return services.transport(request);
      },
    });
    expect(await club.call('POST', `${pathOf(plan, 0)}/offline-payment`)).toMatchObject({
      status: 409,
      body: { code: 'instalment_settled' },
    });
    expect(statuses(await mirrored(club, plan))).toEqual(['paid', 'scheduled']);
  });

  it('goes to a person if it had been accepted', async () => {
    const club = await world.club();
    const plan = await newPlan(club, [1, 310]);
    await world.fault('PR', 'outage', 1000);
    expect((await club.call('POST', `${pathOf(plan, 0)}/offline-payment`)).status).toBe(202);
    expect((await club.call('POST', `/plans/${plan.id}/pause`)).body.code).toBe('change_in_progress');
    await world.advance({ days: 2 });
    expect(statuses(await mirrored(club, plan))).toEqual(['paid', 'scheduled']);
    expect(await club.openReviews()).toMatchObject([{ type: 'plan_change_failed', objectId: plan.id, amount: 1000 }]);
    expect(await club.eventTypes(plan.id)).toEqual(
      expect.arrayContaining(['plan.change_pending', 'plan.change_failed']),
    );
  });
});

describe('collecting', () => {
  it.each([
    ['lose_reply', 201, 201],
    ['hidden_success', 201, 201],
    ['duplicate', 201, 201],
    ['lose_request', 202, 402],
    ['decline', 402, 402],
  ])('sends PP once after %s', async (fault, first, last) => {
    const club = await world.club();
    const plan = await newPlan(club, [300, 310]);
    const collect = async () =>
      (await club.call('POST', `${pathOf(plan, 0)}/collect`, {}, { idempotencyKey: 'k' })).status;
    const before = sent(club, 'PP');
    await world.fault('PP', fault);
    expect(await collect()).toBe(first);
    await world.advance({ minutes: 20 });
    expect(await collect()).toBe(last);
    expect(sent(club, 'PP') - before).toBe(1);
    expect((await mirrored(club, plan)).paid).toBe(last === 201 ? 1000 : 0);
  });

  it('charges once when the function dies just after sending PP', async () => {
    const club = await world.club();
    const plan = await newPlan(club, [300, 310]);
    const collect = () => club.call('POST', `${pathOf(plan, 0)}/collect`, {}, { idempotencyKey: 'k' });
    world.intercept = dieAfter('transport', ({ body }) => body.includes('"PP"'));
    expect((await collect()).status).toBe(500);
    expect(world.takeErrors()).toHaveLength(1);
    await world.advance({ minutes: 20 });
    expect((await collect()).status).toBe(201);
    expect([(await mirrored(club, plan)).paid, await club.captured('charge')]).toEqual([1000, [1000]]);
  });

  it("sees a second decline whose reply was lost, and stops at the networks' cap", async () => {
    const club = await world.club();
    const plan = await newPlan(club, [0], { card: CARDS.savesButDeclines });
    const collect = () => club.call('POST', `${pathOf(plan, 0)}/collect`);
    for (let tries = 0; tries < 10; tries += 1) {
      if (tries % 2) await world.fault('PP', 'lose_reply');
      expect((await collect()).body.decline.code).toBe('insufficient_funds');
    }
    expect((await collect()).status).toBe(429);
    expect((await read(club, plan)).instalments[0].declineCount).toBe(10);
    expect(await club.ledger()).toHaveLength(10);
  });
});
