import { describe, expect, it } from 'vitest';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { load } from '#lib/base/records/store.js';
import { planKind } from '#lib/plans/record.js';
import { syncPlan } from '#lib/plans/sync.js';
import { CARDS, customer } from '#test/support/club.js';
import { dieAfter } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';
import {
  atGateway,
  day,
  mirrored,
  newPlan,
  pathOf,
  read,
  readAs,
  savedCard,
  scheduleOf,
  sent,
  statuses,
} from './support.js';

const world = useWorld();

const sync = async (club, plan) => syncPlan(world.ctx, await loadMerchant(world.ctx, club.id), plan.id);
const notify = (club, body: string) => fetch(club.merchant.notificationUrl, { method: 'POST', body });

describe('creating', () => {
  it('charges each instalment on its day, with one refundable payment each', async () => {
    const club = await world.club();
    const plan = await newPlan(club, [1, 2, 3]);
    expect(plan).toMatchObject({ status: 'active', total: 3003, paid: 0, balance: 3003, card: { last4: '1111' } });

    await world.advance({ days: 4 });
    const done = await mirrored(club, plan);
    expect(done).toMatchObject({ status: 'completed', paid: 3003, balance: 0 });
    expect((await club.get('/payments')).data.map(({ id }) => id).sort()).toEqual(
      done.instalments.map((one) => one.paymentId).sort(),
    );
    await club.post(`/payments/${done.instalments[1].paymentId}/refunds`, {});
    expect(await club.captured('refund')).toEqual([1001]);
    expect((await club.eventTypes(plan.id)).filter((type) => type !== 'plan.notice')).toEqual([
      ...['plan.created', 'plan.card_changed', 'plan.activated'],
      ...['instalment.paid', 'instalment.paid', 'instalment.paid', 'plan.completed'],
      'instalment.refunded',
    ]);
  });

  it('waits for a card, and takes one in each form', async () => {
    const club = await world.club();
    const plan = await newPlan(club, [5], { card: null });
    expect(plan.status).toBe('needs_card');
    expect((await club.get('/plans?status=needs_card')).data).toEqual([plan]);
    const forms = [
      { oneTimeToken: await club.oneTimeToken() },
      { source: { oneTimeToken: await club.oneTimeToken('5454545454545454') } },
      { paymentMethodId: await savedCard(club) },
      { source: { paymentMethodId: await savedCard(club, CARDS.savesButDeclines) } },
    ];
    for (const [i, last4] of ['1111', '5454', '1111', '0341'].entries()) {
      expect(await club.post(`/plans/${plan.id}/card`, forms[i])).toMatchObject({ status: 'active', card: { last4 } });
      expect(scheduleOf(club, plan).cardLast4).toBe(last4);
    }
    const refused = await club.call('POST', `/plans/${plan.id}/card`, {
      oneTimeToken: await club.oneTimeToken(CARDS.expired),
    });
    expect(refused).toMatchObject({ status: 402, body: { decline: { code: 'expired_card' } } });
  });

  it.each([
    [{}, ''],
    [{ split: { total: 2, count: 3, firstDueOn: '2028-01-01', every: 'week' } }, 'split.count'],
    [{ split: { total: 500, count: 121, firstDueOn: '2028-01-01', every: 'week' } }, 'split.count'],
    [{ split: { total: 500, count: 12, firstDueOn: '9999-12-01', every: 'month' } }, 'split.firstDueOn'],
    [{ instalments: [{ dueOn: '2020-01-01', amount: 5 }] }, 'instalments.0.dueOn'],
    [{ instalments: [{ dueOn: '2027-02-30', amount: 5 }] }, 'instalments.0.dueOn'],
  ])('refuses %j', async (body, path) => {
    const club = await world.club();
    const reply = await club.call('POST', '/plans', { customer, ...body });
    expect([reply.status, reply.body.errors[0].path]).toEqual([422, path]);
    expect((await club.get('/plans')).data).toEqual([]);
  });

  it('cancels a plan that the gateway refuses', async () => {
    const club = await world.club();
    const reply = await club.call('POST', '/plans', {
      customer,
      instalments: [{ dueOn: day(club, 1), amount: 99_999_999 }],
    });
    expect(reply).toMatchObject({ status: 422, body: { code: 'gateway_rejected' } });
    expect((await club.get('/plans')).data).toMatchObject([{ status: 'canceled' }]);
  });

  const faults = ['lose_request', 'lose_reply', 'hidden_success', 'duplicate', 'outage', 'bad_credentials'];
  it.each(['CS', 'AC'].flatMap((message) => faults.map((fault) => [message, fault])))(
    'makes one schedule for one key despite %s %s',
    async (message, fault) => {
      const club = await world.club();
      const body = {
        customer,
        paymentMethodId: await savedCard(club),
        instalments: [{ dueOn: day(club, 300), amount: 500 }],
      };
      await world.fault(message, fault);
      const [plan, again] = await Promise.all([1, 2].map(() => club.post('/plans', body, { idempotencyKey: 'k' })));
      await world.advance({ minutes: 3 });
      expect(again.id).toBe(plan.id);
      expect((await mirrored(club, plan)).status).toBe('active');
      expect(world.sandbox.sportspay.schedules(club.terminalId)).toHaveLength(1);
    },
  );

  it('is finished by its timer when the function dies', async () => {
    const club = await world.club();
    const body = {
      customer,
      paymentMethodId: await savedCard(club),
      instalments: [{ dueOn: day(club, 300), amount: 500 }],
    };
    world.intercept = dieAfter('transport', (request) => request.body.includes('"CS"'));
    expect((await club.call('POST', '/plans', body)).status).toBe(500);
    world.takeErrors();
    await world.advance({ minutes: 3 });
    expect((await mirrored(club, (await club.get('/plans')).data[0])).status).toBe('active');
  });
});

describe('notifications', () => {
  it.each(['nested_json', 'tag_value', 'code_and_text'])('reads %s, delivered twice', async (notificationShape) => {
    const club = await world.club();
    readAs(club, { notificationShape, notificationDelivery: 'twice' });
    const plan = await newPlan(club, [1, 300]);
    await world.advance({ seconds: (instantOfRun() - world.ctx.now()) / 1000 });
    expect(statuses(await mirrored(club, plan))).toEqual(['paid', 'scheduled']);
    expect((await club.eventTypes(plan.id)).filter((type) => type === 'instalment.paid')).toHaveLength(1);
  });
  const instantOfRun = () => world.sandbox.sportspay.nextDueAt();

  it('believes no forgery, and cannot be made to flood the gateway', async () => {
    const club = await world.club();
    const plan = await newPlan(club, [300]);
    await world.advance({ hours: 1 });
    const before = sent(club, 'GS');
    for (let i = 0; i < 30; i += 1) {
      await notify(club, `SCHEDID=${plan.scheduleId}&REFNUM=${plan.instalments[0].reference}&APPROVED=Y&N=${i}`);
      await notify(club, `SCHEDID=NO-SUCH-SCHEDULE-${i}&APPROVED=Y`);
      await world.advance();
    }
    await notify(club, '{"broken');
    await world.advance();
    expect(sent(club, 'GS') - before).toBe(1 + 20);
    // The second look. Its message and the sweep can both wake the plan, so it may take more than one GS.
    await world.advance({ minutes: 2 });
    const afterSecondLook = sent(club, 'GS');
    expect(afterSecondLook - before).toBeGreaterThan(1 + 20);
    await world.advance({ hours: 1 });
    expect(sent(club, 'GS')).toBe(afterSecondLook);
    expect((await club.get('/plans')).data).toEqual([plan]);
    expect(await club.openReviews()).toMatchObject([{ type: 'notifications_ignored' }]);
  });

  it('adopts a schedule that a notification names, once', async () => {
    const club = await world.club();
    const SCHEDID = 'LEGACY-000042';
    const PYMTS = [1, 20].map((offset) => ({ DATE: day(club, offset).replaceAll('-', ''), AMT: '40.00' }));
    await atGateway(club, 'CS', {
      SCHEDID,
      INVOICE: 'ORD42',
      PYMTS,
      TOKEN: await club.oneTimeToken(),
      CUSTNAME: 'Sam',
      CUSTEMAIL: 'sam@example.com',
    });
    await world.advance({ days: 2 });

    const [plan] = (await club.get('/plans')).data;
    expect(await mirrored(club, plan)).toMatchObject({
      status: 'active',
      paid: 4000,
      customer: { email: 'sam@example.com' },
    });
    expect(await club.call('POST', '/plans/adopt', { scheduleId: SCHEDID })).toMatchObject({
      status: 200,
      body: { id: plan.id },
    });
    expect((await club.get('/payments')).data).toMatchObject([{ amount: 4000, planId: plan.id }]);
    await club.must('PATCH', pathOf(plan, 1), { amount: 3000 });
    expect((await mirrored(club, plan)).total).toBe(7000);
    expect((await club.call('POST', '/plans/adopt', { scheduleId: 'LEGACY-000043' })).body.code).toBe(
      'schedule_not_found',
    );
  });
});

describe('syncPlan', () => {
  it('writes nothing when nothing differs', async () => {
    const club = await world.club();
    const plan = await newPlan(club, [200, 500]);
    await world.advance({ hours: 1 });
    const version = async () =>
      (await load(world.ctx, planKind, { merchantId: club.id, id: plan.id })).envelope.version;
    const before = await version();
    expect(await sync(club, plan)).toEqual({ kind: 'checked', differences: [], reviewItemIds: [] });
    await world.fault('GS', 'outage', 2);
    expect(await sync(club, plan)).toEqual({ kind: 'unreachable' });
    await world.fault('GS', 'bad_credentials');
    expect(await sync(club, plan)).toEqual({ kind: 'bad_credentials' });
    expect(await version()).toBe(before);
  });

  it("follows changes made in the gateway's portal, and keeps no token for a card that it did not see", async () => {
    const club = await world.club();
    readAs(club, { notificationDelivery: 'never' });
    const plan = await newPlan(club, [200, 210]);
    const [first, second] = plan.instalments;
    const SCHEDID = plan.scheduleId;
    await atGateway(club, 'AC', {
      SCHEDID,
      TOKEN: await club.oneTimeToken('5454545454545454'),
      CUSTNAME: 'A',
      CUSTEMAIL: 'a@b.ca',
    });
    await atGateway(club, 'PP', { SCHEDID, REFNUM: first.reference });
    await atGateway(club, 'PU', { SCHEDID, REFNUM: second.reference, AMT: '7.00' });
    await atGateway(club, 'SS', { SCHEDID });
    expect((await sync(club, plan)).differences).toEqual([
      { field: 'status', ours: 'active', theirs: 'paused' },
      { field: 'card', ours: '1111', theirs: '5454' },
      { instalmentId: first.id, field: 'status', ours: 'scheduled', theirs: 'paid' },
      { instalmentId: second.id, field: 'amount', ours: 1001, theirs: 700 },
    ]);
    const { paymentId } = (await mirrored(club, plan)).instalments[0];
    expect((await club.call('POST', `/payments/${paymentId}/refunds`, {})).body.code).toBe('card_token_missing');
  });

  it('never lets an older reading overwrite a newer one', async () => {
    const club = await world.club();
    const plan = await newPlan(club, [200]);
    const { ctx } = world;
    let edited;
    const transport = async (request) => {
      const reply = await ctx.transport(request);
      edited ??= await club.must('PATCH', pathOf(plan, 0), { amount: 700 });
      return reply;
    };
    // The reading differs from the plan, so it would be written.
    await atGateway(club, 'PU', { SCHEDID: plan.scheduleId, REFNUM: plan.instalments[0].reference, AMT: '9.00' });
    await syncPlan({ ...ctx, transport }, await loadMerchant(ctx, club.id), plan.id);
    expect((await mirrored(club, plan)).total).toBe(700);
  });

  it('does not ask the lagging server just after a change', async () => {
    const club = await world.club();
    readAs(club, { serverLagSeconds: 30 });
    const plan = await newPlan(club, [200]);
    await world.advance({ minutes: 5 });
    await club.must('PATCH', pathOf(plan, 0), { amount: 700 });
    await world.fault('GS', 'outage');
    await sync(club, plan);
    expect((await read(club, plan)).total).toBe(700);
  });
});
