import { describe, expect, it } from 'vitest';
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { invoiceFor } from '#lib/gateways/sportspay/formats.js';
import { recordPayment } from '#lib/payments/start.js';
import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { customer } from '#test/support/club.js';
import { dieAfter } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const today = () => dateIn('America/Toronto', world.sandbox.now());
const sent = (message) => world.sandbox.sportspay.received.get(message) ?? 0;
const latest = async (club) => (await club.get('/reconciliations?limit=1')).data[0];

async function withPlans(count: number) {
  const club = await world.club();
  const { id: paymentMethodId } = await club.post('/payment-methods', {
    customer,
    source: { oneTimeToken: await club.oneTimeToken() },
  });
  const instalments = [1, 40].map((days) => ({ dueOn: addDays(today(), days), amount: 1000 }));
  const plans = [];
  for (let i = 0; i < count; i += 1) plans.push(await club.post('/plans', { customer, paymentMethodId, instalments }));
  return { club, plans };
}

async function reconcile(club) {
  const { id } = await club.post('/reconciliations');
  await world.advance();
  return club.get(`/reconciliations/${id}`);
}

describe('plans', () => {
  it('are repaired within a day of a lost notification, and reported', async () => {
    const { club, plans } = await withPlans(2);
    await world.fault('Notification', 'lose_request');
    await world.advance({ days: 1 });
    const report = await latest(club);
    expect(report).toMatchObject({
      status: 'completed',
      plans: { checked: 2, repaired: 1, flagged: 0, unreachable: 0 },
    });
    expect((await club.get(`/reconciliations/${report.id}/differences`)).data).toMatchObject([
      { field: 'status', ours: 'scheduled', theirs: 'paid', repaired: true },
    ]);
    for (const { id } of plans) expect((await club.get(`/plans/${id}`)).paid).toBe(1000);
    expect([await club.captured(), await club.eventTypes(report.id)]).toEqual([
      [1000, 1000],
      ['reconciliation.completed'],
    ]);

    expect(await reconcile(club)).toMatchObject({
      plans: { checked: 2, repaired: 1 },
      payments: { checked: 2, repaired: 0, flagged: 0 },
    });
    expect((await club.get('/payments')).data).toHaveLength(2);
    expect(world.metrics).toContainEqual({ name: 'ReconciliationStarted', value: 1 });
  });

  it('are each read once, over several pages, and a killed step is taken again', async () => {
    const { club } = await withPlans(105);
    await world.advance();
    const before = sent('GS');
    await Promise.all([club.post('/reconciliations'), club.post('/reconciliations')]);
    await world.advance();
    expect([await latest(club), sent('GS') - before]).toMatchObject([
      { status: 'completed', plans: { checked: 105 } },
      105,
    ]);

    world.intercept = dieAfter('transport', ({ body }) => body.includes('"GS"'));
    await club.post('/reconciliations');
    await world.advance({ minutes: 2 });
    expect(world.takeErrors()).not.toEqual([]);
    expect(await latest(club)).toMatchObject({ status: 'completed', plans: { checked: 105, unreachable: 0 } });
  });

  it("cost few calls, and delay no one else, when one merchant's password is wrong", async () => {
    const [bad, good] = [await withPlans(30), await withPlans(1)];
    await bad.club.must('PUT', '', {
      ...bad.club.settings,
      sportspay: { ...bad.club.settings.sportspay, password: 'wrong' },
    });
    const before = sent('GS');
    expect(await reconcile(bad.club)).toMatchObject({ status: 'completed', plans: { checked: 0, unreachable: 30 } });
    expect(sent('GS') - before).toBeLessThan(20);
    expect(await bad.club.openReviews()).toMatchObject([{ type: 'gateway_credentials' }]);
    expect(await reconcile(good.club)).toMatchObject({ status: 'completed', plans: { checked: 1 } });
    expect(world.metrics).toContainEqual({ name: 'ReconciliationUnfinished', value: 1 });
  });

  it('are repaired on the very next morning in the middle of a long move of the clock, whose quiet days are skipped', async () => {
    const { club, plans } = await withPlans(1);
    await world.fault('Notification', 'lose_request', 1e6);
    await world.advance({ days: 60 });
    const reports = (await club.get('/reconciliations')).data;
    expect(
      reports
        .filter((report) => report.plans.repaired > 0)
        .map(({ id }) => id)
        .sort(),
    ).toEqual(plans[0].instalments.map(({ dueOn }) => dueOn));
    expect([reports.length < 15, reports[0].paymentsThrough]).toEqual([true, addDays(reports[0].id, -1)]);
    expect(reports.reduce((sum, { payments }) => sum + payments.checked, 0)).toBe(2);
  });

  it('are tried again after an outage', async () => {
    const { club } = await withPlans(3);
    await world.fault('GS', 'outage', 1e6);
    expect((await reconcile(club)).status).toBe('running');
    world.sandbox.faults.clear();
    await world.advance({ minutes: 3 });
    expect(await latest(club)).toMatchObject({ status: 'completed', plans: { checked: 3, unreachable: 0 } });
  });

  it('raise the alarm when the reconciler itself is down', async () => {
    await withPlans(1);
    const down = () => Promise.reject(new Error('down'));
    world.intercept = (services, name) =>
      name === 'reconciler' ? { ...services, table: { ...services.table, get: down } } : services;
    const hoursToRun = (Date.parse(`${addDays(today(), 1)}T11:00:00Z`) - world.sandbox.now()) / 3_600_000;
    world.metrics.length = 0;
    await world.advance({ hours: hoursToRun });
    expect(world.metrics).not.toContainEqual({ name: 'ReconciliationUnfinished', value: 1 });
    // Six hours on for the round alone, which spares the test six hours of failed retries.
    const failing = world.intercept;
    world.intercept = (services, name) => ({ ...failing(services, name), now: () => services.now() + 6 * 3_600_000 });
    await world.sandbox.account.invoke('worker', {
      Records: [{ messageId: '1', body: `reconciliation-round#*#${today()}` }],
    });
    expect(world.takeErrors()).not.toEqual([]);
    expect(world.metrics).toContainEqual({ name: 'ReconciliationUnfinished', value: 1 });
    world.intercept = undefined;
    await world.advance({ minutes: 15 });
  });
});

describe.each([
  ['assumed', DEFAULT_READINGS],
  ['alternative', ALTERNATIVE_READINGS],
])('payments, under the %s readings', (_name, readings) => {
  async function busyDay() {
    world.sandbox.sportspay.readings = readings;
    const club = await world.club();
    const payments = [];
    for (let i = 0; i < 12; i += 1) payments.push((await club.charge()).body);
    return { club, payments };
  }

  it('find nothing wrong with an ordinary day', async () => {
    const { club, payments } = await busyDay();
    const held = [(await club.charge({ capture: 'manual' })).body, (await club.charge({ capture: 'manual' })).body];
    const open = () => club.post('/checkouts', { amount: 700, customer, returnUrl: 'https://platform.example/' });
    await club.payCheckout(await open());
    await club.payPage((await open()).url);
    await world.advance({ minutes: 1 });
    await club.post(`/payments/${payments[0].id}/void`);
    await club.post(`/payments/${held[0].id}/void`);
    await world.advance({ days: 1 });
    await club.post(`/payments/${payments[1].id}/refunds`, { amount: 100 });
    await club.post(`/payments/${held[1].id}/capture`, { amount: 4000 });
    await world.advance({ days: 2 });
    const reports = (await club.get('/reconciliations')).data;
    expect(reports.map(({ payments: { repaired, flagged, unreachable } }) => repaired + flagged + unreachable)).toEqual(
      [0, 0, 0],
    );
    expect(reports.reduce((sum, report) => sum + report.payments.checked, 0)).toBeGreaterThanOrEqual(16);
    expect(await club.openReviews()).toEqual([]);
  });

  it('book a refund made in the portal, once, and flag a charge made there', async () => {
    const { club, payments } = await busyDay();
    const [{ id, attempts }] = payments;
    world.sandbox.sportspay.portalRefund(club.terminalId, attempts[0].reference, 2000);
    const { reference } = world.sandbox.sportspay.portalCharge(club.terminalId, 900);
    await world.advance({ minutes: 1 });
    expect((await reconcile(club)).payments).toEqual({ checked: 14, repaired: 1, flagged: 1, unreachable: 0 });
    await world.advance({ days: 3 });
    expect(await club.get(`/payments/${id}`)).toMatchObject({ refundedAmount: 2000, refundableAmount: 3000 });
    expect((await club.call('POST', `/payments/${id}/refunds`, { amount: 3001 })).status).toBe(422);
    expect(await club.eventTypes(id)).toEqual(['payment.succeeded', 'refund.succeeded']);
    expect(await club.openReviews()).toMatchObject([{ type: 'unmatched_charge', reference, amount: 900 }]);
  });

  it('flag a payment that the gateway lacks, even after days on which it could not be asked', async () => {
    const { club } = await busyDay();
    const id = `pay_${'a'.repeat(24)}`;
    const draft = {
      merchantId: club.id,
      id,
      provider: 'sportspay',
      account: club.terminalId,
      invoice: invoiceFor(id),
      currency: 'CAD',
      customer,
    };
    await recordPayment(world.ctx, draft, { reference: `P${'A'.repeat(24)}-0`, amount: 4200 });
    await world.fault('Query', 'outage', 1e6);
    await world.advance({ days: 2 });
    expect([(await latest(club)).payments.unreachable, await club.openReviews()]).toEqual([1, []]);
    world.sandbox.faults.clear();
    await world.advance({ days: 1 });
    expect(await club.openReviews()).toMatchObject([{ type: 'missing_at_gateway', objectId: id, amount: 4200 }]);
  });
});
