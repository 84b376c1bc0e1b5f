import { beforeAll, describe, expect, it } from 'vitest';
import { dues } from '#test/cli/run.js';
import { day, newPlan } from '#test/plans/support.js';
import { customer } from '#test/support/club.js';
import { pay, spreedlyClub } from '#test/support/spreedly.js';
import { restorable } from './support.js';

const { world, start, restart, backUp, restore, payOldPage } = restorable();

let page, later, club, rink, kept, canceled, edited, scheduled, stopped, queued, refunded, before, told, makeLatePlan;
const books = async () => [
  await club.captured(),
  await club.captured('refund'),
  await rink.captured(),
  await rink.captured('refund'),
];
const open = (amount, orderId, options?) =>
  rink.call('POST', '/checkouts', { amount, orderId, customer, returnUrl: 'http://localhost/done' }, options);
const repeatedKey = { idempotencyKey: 'made after the backup' };

beforeAll(async () => {
  await start();
  [club, rink] = [await spreedlyClub(world), await world.club()];
  const { paymentMethodId } = (await pay(club)).body;
  const plan = (amount) =>
    club.post('/plans', {
      customer,
      paymentMethodId,
      instalments: [1, 4].map((days) => ({ dueOn: day(club, days), amount })),
    });
  [kept, canceled, edited] = [await plan(1100), await plan(1200), await plan(1300)];
  later = await club.post('/plans', {
    customer,
    paymentMethodId,
    instalments: [{ dueOn: day(club, 30), amount: 1500 }],
  });
  [scheduled, stopped] = [await newPlan(rink, [1, 40]), await newPlan(rink, [4, 40])];
  refunded = (await rink.charge()).body;
  page = (await open(6600, 'page')).body;
  await world.advance();
  world.intercept = (services) => ({
    ...services,
    queues: { send: async () => undefined },
    pause: async () => undefined,
  });
  queued = (await pay(club, { amount: 7700 })).body;
  world.intercept = undefined;
  await backUp();

  await payOldPage(rink, page);
  await rink.payCheckout((await open(6700, 'lost', { idempotencyKey: 'lost page' })).body);
  await club.post(`/plans/${later.id}/cancel`);
  await club.post(`/plans/${canceled.id}/cancel`);
  await club.must('PATCH', `/plans/${edited.id}/instalments/${edited.instalments[0].id}`, { amount: 900 });
  const instalments = [{ dueOn: day(club, 1), amount: 1400 }];
  makeLatePlan = () => club.post('/plans', { customer, paymentMethodId, instalments }, repeatedKey);
  await makeLatePlan();
  await rink.post(`/plans/${stopped.id}/cancel`);
  await rink.post(`/payments/${refunded.id}/refunds`, { amount: 4000 });
  await Promise.all([pay(club, { amount: 8800 }, repeatedKey), rink.charge({ amount: 9900 }, repeatedKey)]);
  await world.advance({ days: 1 });
  [before, told] = [await books(), [...(await club.events()), ...(await rink.events())]];
  await restore();
}, 60_000);

describe("on yesterday's table", () => {
  it('charges nobody, and raises the alarm', async () => {
    expect(before[0].toSorted()).toEqual([1100, 1400, 5000, 7700, 8800, 900]);
    expect((await dues(world, ['restore', 'release', '--confirm-open-items'])).stderr).toContain('still reading');
    await world.advance({ hours: 2 });
    expect(await books()).toEqual(before);
    expect(world.metrics.map(({ name }) => name)).toContain('RestoreOnHold');
  });

  it('takes from the gateways what happened since', async () => {
    expect(await club.get(`/payments/${queued.id}`)).toMatchObject({ status: 'succeeded' });
    const { instalments } = await club.get(`/plans/${kept.id}`);
    expect(instalments.map(({ status }) => status)).toEqual(['paid', 'scheduled']);
    expect(await club.get(`/payments/${instalments[0].paymentId}`)).toMatchObject({ amount: 1100, planId: kept.id });
    expect((await club.get(`/plans/${edited.id}`)).status).toBe('paused');
    expect((await rink.get(`/plans/${scheduled.id}`)).paid).toBe(1000);
    expect((await rink.get(`/plans/${stopped.id}`)).status).toBe('canceled');
    expect((await rink.get(`/payments/${refunded.id}`)).refundedAmount).toBe(4000);
  });

  it('refuses a refund, a collection and a repeated charge, and takes a new payment', async () => {
    const replies = [
      await rink.call('POST', `/payments/${refunded.id}/refunds`, { amount: 100 }),
      await club.call('POST', `/plans/${kept.id}/pay-off`),
      await pay(club, { amount: 8800 }, repeatedKey),
      await rink.charge({ amount: 9900 }, repeatedKey),
    ];
    expect(replies.map(({ body }) => body.code)).toEqual([
      ...Array(2).fill('restore_on_hold'),
      ...Array(2).fill('charged_before_restore'),
    ]);
    expect(await books()).toEqual(before);
    expect((await rink.charge()).status).toBe(201);
  });

  it("gives no old event's id to another, and tells readers where the log was cut", async () => {
    const now = [...(await club.events()), ...(await rink.events())];
    const factsOf = ({ type, createdAt, data }) => ({ type, createdAt, data });
    const old = new Map(told.map((event) => [event.id, event]));
    for (const event of now.filter(({ id }) => old.has(id))) expect(factsOf(event)).toEqual(factsOf(old.get(event.id)));
    const [{ restoreId, offset }] = (await club.get('/events?offset=9999')).restores;
    const events = await club.events();
    expect(events.map((event) => event.restoreId)).toEqual(events.map((_, i) => (i < offset ? undefined : restoreId)));
    expect(events.find(({ type }) => type === 'restore_check.started').data).toMatchObject({ restoreId, offset });
  });

  it('lists what a person must confirm, stays on hold over a restart, and goes on once released', async () => {
    await restart();
    const { code, json } = await dues(world, ['restore', 'status', '--json']);
    expect([code, json.status]).toEqual([3, 'awaiting_release']);
    const items = json.items.filter(({ merchantId }) => merchantId === club.id);
    expect(items.map(({ type, objectId, amount }) => `${type} ${objectId ?? amount}`).sort()).toEqual(
      [
        `restore_plan ${canceled.id}`,
        `restore_plan ${edited.id}`,
        `restore_plan ${kept.id}`,
        `restore_plan ${later.id}`,
        'table_restored null',
        'unmatched_charge 1400',
        'unmatched_charge 8800',
      ].sort(),
    );
    const theirs = json.items.filter(({ merchantId, type }) => merchantId === rink.id && type === 'unmatched_charge');
    expect(theirs.map(({ amount }) => amount).sort()).toEqual([6600, 6700, 9900]);
    // Its session has been forgotten by now, so only a person can tell whether it was captured.
    expect(theirs.find(({ amount }) => amount === 6600).objectId).toBe(page.id);
    expect(theirs.find(({ amount }) => amount === 9900).summary).toContain('Dues made after the backup');
    expect((await dues(world, ['restore', 'release', '--json'])).json.error.code).toBe('restore_unconfirmed');

    expect((await club.post(`/plans/${canceled.id}/cancel`)).status).toBe('canceled');
    const late = await makeLatePlan();
    expect((await dues(world, ['restore', 'release', '--confirm-open-items'])).code).toBe(0);
    const asked = (await club.openReviews()).filter(({ type }) => type === 'restore_plan');
    expect(asked.map(({ objectId }) => objectId)).toEqual([edited.id]);
    await world.advance({ days: 4 });
    expect((await club.captured()).toSorted()).toEqual([1100, ...before[0]].toSorted());
    for (const { id } of [kept, late]) expect((await club.get(`/plans/${id}`)).status).toBe('completed');
  });

  it('mails no second receipt, and still mails that of a new charge', async () => {
    const receipts = async (owner, { id }) =>
      (await owner.get(`/mail?objectId=${id}`)).data
        .filter(({ topic }) => topic === 'receipt')
        .map(({ status }) => status);
    expect((await receipts(club, kept)).sort()).toEqual(['sent', 'unconfirmed']);
    expect(await receipts(rink, scheduled)).toEqual(['unconfirmed']);
  });

  it('notices a lost charge that is made again under a new key', async () => {
    const again = [
      await pay(club, { amount: 8800 }),
      await rink.charge({ amount: 9900 }),
      await rink.charge({ amount: 6700 }),
    ];
    await pay(club, { amount: 8800, card: '5555555555554444' });
    await rink.charge({ amount: 9901 });
    await world.advance({ days: 2 });
    const items = [...(await club.openReviews()), ...(await rink.openReviews())];
    const doubles = items.filter(({ type }) => type === 'possible_double_charge').map(({ objectId }) => objectId);
    expect(doubles.sort()).toEqual(again.map(({ body }) => body.id).sort());
  });
});
