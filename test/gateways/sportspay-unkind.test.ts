// Gateways that are as unkind as the vendor's documents allow.
import { beforeEach, describe, expect, it } from 'vitest';
import { addDays } from '#lib/base/core/calendar.js';
import { atGateway, day, newPlan, read } from '#test/plans/support.js';
import { CARDS, customer } from '#test/support/club.js';
import { unreachable } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const SERVERS = '/v1/sportspay/servers';
const returnUrl = 'https://platform.example/';
const gatewayIs = (readings) => Object.assign(world.sandbox.sportspay.readings, readings);
const statusOf = async (club, { body: { id } }) => (await club.get(`/payments/${id}`)).status;
const sicken = (server, message = '*') =>
  world.must('POST', '/sandbox/faults', { message, fault: 'outage', times: 1e6, server });

/** Returns the requests, as they are sent. `rewrite` may change a reply. */
function proxy(rewrite = (_request, reply) => reply) {
  const requests = [];
  world.intercept = (services) => ({
    ...services,
    async transport(request) {
      if (!world.sandbox.sportspay.origins.includes(request.url)) return services.transport(request);
      const fields = JSON.parse(request.body);
      requests.push({ ...fields, server: world.sandbox.sportspay.origins.indexOf(request.url) });
      const delivery = await services.transport(request);
      if (delivery.kind !== 'reply' || delivery.status !== 200) return delivery;
      return { ...delivery, body: JSON.stringify(rewrite(fields, JSON.parse(delivery.body))) };
    },
  });
  return requests;
}

async function reconcile(club, body?) {
  const { id } = await club.post('/reconciliations', body);
  await world.advance();
  return club.get(`/reconciliations/${id}`);
}

beforeEach(() => world.ctx.table.writeMany({ remove: [{ pk: 'server-health#*#sportspay', sk: '-' }] }));

describe('a miss', () => {
  it('proves nothing while Dues knows no transaction to try the query on, and then any merchant has one', async () => {
    const club = await world.club();
    await world.fault('Sale', 'lose_request');
    const lost = await club.charge();
    await world.advance({ minutes: 25 });
    expect(await statusOf(club, lost)).toBe('unknown');
    await (await world.club()).charge();
    await world.advance({ minutes: 25 });
    expect(await statusOf(club, lost)).toBe('failed');
  });

  const NOTHING = { CODE: '8340', TEXT: 'NO RECORDS' };
  it.each([
    ['every query matches nothing', ({ TYPE }, reply) => (TYPE === 'Q' ? NOTHING : reply)],
    [
      'references are cut short',
      (_request, reply) => JSON.parse(JSON.stringify(reply).replace(/"(P\w{9})\w+-0"/g, '"$1"')),
    ],
    [
      'only settled batches are listed',
      (_request, reply) => ({
        ...reply,
        TRANS: reply.TRANS?.filter(({ DATE }) => DATE < reply.DATE.replaceAll('-', '')),
      }),
    ],
  ])('does not free the order of a charged sale when %s', async (_name, rewrite) => {
    const club = await world.club();
    await club.charge({ amount: 1 });
    await world.advance({ days: 1 });
    await club.charge({ amount: 2 });
    proxy(rewrite);
    await world.fault('Sale', 'lose_reply');
    await club.charge({ orderId: 'o' });
    await world.advance({ minutes: 65 });
    expect((await club.charge({ orderId: 'o' })).body.code).toBe('order_in_progress');
    expect(await club.openReviews()).toMatchObject([{ type: 'payment_unknown' }]);
    expect(await club.captured()).toEqual([1, 2, 5000]);
  });

  it("is not taken for a refund that is listed under its sale's reference", async () => {
    const club = await world.club();
    const { id, attempts } = (await club.charge()).body;
    proxy(({ REFNUM = attempts[0].reference }, reply) => ({
      ...reply,
      TRANS: reply.TRANS?.map((row) => (row.TYPE === 'R' ? { ...row, REFNUM: attempts[0].reference } : row)).filter(
        (row) => row.REFNUM === REFNUM,
      ),
    }));
    await world.fault('Refund', 'lose_reply');
    await club.post(`/payments/${id}/refunds`, {});
    await world.advance({ minutes: 25 });
    expect(await club.get(`/payments/${id}`)).toMatchObject({ refundableAmount: 0, refunds: [{ status: 'unknown' }] });
  });
});

describe.each([
  { queryDates: 'match_nothing' },
  { queryDates: 'ignored', queryEmpty: 'empty_list', queryList: 'nested', queryTypes: 'words' },
  { queryOutcome: 'word', queryOutcomeFilter: 'ignored', queryReferenceFilter: 'neither' },
  { queryOutcome: 'number' },
])('with %o', (readings) => {
  it('each lost answer is found for what it was, and only the right days are reconciled', async () => {
    gatewayIs(readings);
    const terminalId = `OLD${String(world.sandbox.now()).slice(-9, -4)}`;
    world.sandbox.sportspay.addTerminal({ terminalId, password: 'old', returnUrl, notificationUrl: returnUrl });
    for (let sales = 0; sales < 12; sales += 1) world.sandbox.sportspay.portalCharge(terminalId, 1);
    await world.advance({ days: 1 });
    const club = await world.club({ sportspay: { terminalId, password: 'old' } });
    const lost = async (fault, card?) => {
      await world.fault('Sale', fault);
      return club.charge({ source: { oneTimeToken: await club.oneTimeToken(card) } });
    };
    const payments = [await lost('lose_reply'), await lost('lose_reply', CARDS.noFunds), await lost('lose_request')];
    await world.advance({ minutes: 25 });
    expect(await Promise.all(payments.map((one) => statusOf(club, one)))).toEqual(['succeeded', 'declined', 'failed']);

    const [{ id, attempts }] = payments.map(({ body }) => body);
    world.sandbox.sportspay.portalRefund(terminalId, attempts[0].reference, 2000);
    expect((await reconcile(club)).payments).toEqual({ checked: 2, repaired: 1, flagged: 0, unreachable: 0 });
    expect([(await club.get(`/payments/${id}`)).refundableAmount, await club.openReviews()]).toEqual([3000, []]);
  });
});

it('books no decline as paid when neither the record nor the filter says', async () => {
  gatewayIs({ queryOutcome: 'number', queryOutcomeFilter: 'ignored' });
  const club = await world.club();
  await world.fault('Sale', 'lose_reply');
  const declined = await club.charge({ source: { oneTimeToken: await club.oneTimeToken(CARDS.noFunds) } });
  await world.advance({ minutes: 5 });
  await reconcile(club);
  expect(await statusOf(club, declined)).toBe('unknown');
  expect(await club.openReviews()).toMatchObject([{ type: 'transactions_unreadable' }]);
  gatewayIs({ queryOutcome: 'flag' });
  await world.advance({ minutes: 5 });
});

describe('a sick server', () => {
  it.each(['*', 'Sale'])('that fails %s costs one payer of ten an unknown outcome', async (message) => {
    await world.advance({ seconds: 5 });
    const club = await world.club();
    await sicken(0, message);
    const statuses = [];
    for (let payer = 0; payer < 10; payer += 1) {
      statuses.push((await club.charge()).status);
      await world.advance({ minutes: 3 });
    }
    expect(statuses).toEqual([202, ...Array(9).fill(201)]);
    world.sandbox.faults.clear();
    await world.advance({ minutes: 40 });
    const requests = proxy();
    await club.charge();
    expect(requests).toMatchObject([{ TYPE: 'S', server: 0 }]);
  });

  it('gets no charge once the other has failed too, until it answers a harmless message', async () => {
    await world.advance({ seconds: 5 });
    const club = await world.club();
    await Promise.all([sicken(0), sicken(1)]);
    await club.call('POST', '/sportspay/tokenization-keys', {});
    expect((await world.must('GET', SERVERS)).servers.map(({ failedAt }) => failedAt)).not.toContain(null);
    expect((await club.charge({ orderId: 'o' })).body.code).toBe('gateway_unreachable');
    world.sandbox.faults.clear();
    expect((await club.charge({ orderId: 'o' })).status).toBe(201);
  });

  it('can be taken out by an operator, but not the last one', async () => {
    const club = await world.club();
    expect(await world.must('PUT', `${SERVERS}/0`, { inService: false })).toMatchObject({ id: '0', inService: false });
    expect((await world.call('PUT', `${SERVERS}/1`, { inService: false })).status).toBe(409);
    expect((await world.call('PUT', `${SERVERS}/2`, { inService: false })).status).toBe(404);
    const requests = proxy();
    await club.charge();
    await club.payCheckout(await club.post('/checkouts', { amount: 700, customer, returnUrl }));
    await newPlan(club, [30]);
    expect(new Set(requests.map(({ server }) => server))).toEqual(new Set([1]));
    await world.must('PUT', `${SERVERS}/0`, { inService: true });
  });

  it('holds the order of an expired token only beside an item, by which a person frees it', async () => {
    const club = await world.club();
    const source = { oneTimeToken: await club.oneTimeToken() };
    await world.advance({ minutes: 11 });
    world.intercept = unreachable(world.sandbox.sportspay.origins[1]);
    const { payment } = (await club.charge({ orderId: 'o', source })).body;
    await world.advance({ minutes: 13 });
    expect((await club.charge({ orderId: 'o' })).body.code).toBe('order_in_progress');
    expect(await club.openReviews()).toMatchObject([{ type: 'payment_unknown', objectId: payment.id }]);
    await club.post(`/payments/${payment.id}/resolve`, { outcome: 'failed', note: 'Not in the portal' });
    expect([(await club.charge({ orderId: 'o' })).status, await club.openReviews()]).toEqual([201, []]);
  });
});

describe('an Ack that captured, and whose reply was lost', () => {
  it.each(['cancelled', 'not_captured'])('is complete although its repeat is told %s', async (ackAfterCapture) => {
    gatewayIs({ ackAfterCapture, getResultAfterCapture: 'unknown_session' });
    const club = await world.club();
    for (const fault of ['lose_reply', 'duplicate']) {
      await world.fault('Ack', fault);
      const checkout = await club.post('/checkouts', { amount: 700, orderId: fault, customer, returnUrl });
      expect((await club.payCheckout(checkout)).status).toBe('complete');
    }
    expect(await club.captured()).toEqual([700, 700]);
  });

  it('is complete although its copy is refused, the session is silent, and the list may show reversed sales', async () => {
    gatewayIs({ ackAfterCapture: 'not_captured', queryShowsUncaptured: true });
    world.intercept = (services) => ({
      ...services,
      config: { ...services.config, sportspayDialect: { ...services.config.sportspayDialect, listsReversed: true } },
    });
    const club = await world.club();
    const checkout = await club.post('/checkouts', {
      amount: 700,
      orderId: 'o',
      capture: 'manual',
      customer,
      returnUrl,
    });
    await club.payCheckout(checkout);
    await world.fault('Ack', 'duplicate');
    await world.fault('GetResult', 'outage', 2);
    await club.call('POST', `/checkouts/${checkout.id}/capture`);
    expect((await club.charge({ orderId: 'o' })).status).toBe(409);
    await world.advance({ minutes: 1 });
    expect([(await club.get(`/checkouts/${checkout.id}`)).status, await club.captured()]).toEqual(['complete', [700]]);
  });

  it('goes to a person when the session says reversed and the books say approved', async () => {
    const club = await world.club();
    const checkout = await club.post('/checkouts', { amount: 700, orderId: 'o', customer, returnUrl });
    await world.fault('Ack', 'lose_reply');
    proxy((_request, reply) => (reply.ACK === 'Y' ? { CODE: '9008', TEXT: 'NOT CAPTURED' } : reply));
    await club.payCheckout(checkout);
    await world.advance({ minutes: 90 });
    expect((await club.charge({ orderId: 'o' })).body.code).toBe('order_in_progress');
    expect(await club.openReviews()).toMatchObject([{ type: 'checkout_unknown' }]);
    const resolve = () =>
      club.post(`/checkouts/${checkout.id}/resolve`, { outcome: 'succeeded', note: 'Seen' }, { idempotencyKey: 'k' });
    expect([(await resolve()).status, (await resolve()).status]).toEqual(['complete', 'complete']);
    expect([(await club.charge({ orderId: 'o' })).body.code, await club.openReviews()]).toEqual([
      'order_already_paid',
      [],
    ]);
  });
});

describe('the reconciliation', () => {
  it('leaves a day open while its lines cannot be read, with one item', async () => {
    const club = await world.club();
    const { id, attempts } = (await club.charge()).body;
    const first = day(club, 0);
    world.sandbox.sportspay.portalRefund(club.terminalId, attempts[0].reference, 5000);
    gatewayIs({ queryTypes: 'numbers' });
    await world.advance({ days: 2 });
    expect((await club.get('/reconciliations')).data[0].paymentsThrough).toBe(addDays(first, -1));
    expect(await club.openReviews()).toMatchObject([{ type: 'transactions_unreadable' }]);
    gatewayIs({ queryTypes: 'letters' });
    await reconcile(club);
    expect([(await club.get(`/payments/${id}`)).refundableAmount, await club.openReviews()]).toEqual([0, []]);
  });

  it('compares again from a day that is named', async () => {
    const club = await world.club();
    const { id, attempts } = (await club.charge()).body;
    const from = day(club, 0);
    world.sandbox.sportspay.portalRefund(club.terminalId, attempts[0].reference, 5000);
    proxy((_request, reply) => ({ ...reply, TRANS: reply.TRANS?.filter(({ TYPE }) => TYPE !== 'R') }));
    await world.advance({ days: 2 });
    world.intercept = undefined;
    expect((await reconcile(club)).payments.repaired).toBe(0);
    expect(await reconcile(club, { from })).toMatchObject({
      payments: { repaired: 1 },
      paymentsThrough: day(club, -1),
    });
    expect((await club.get(`/payments/${id}`)).refundableAmount).toBe(0);
    expect((await club.call('POST', '/reconciliations', { from: day(club, 1) })).status).toBe(422);
  });

  it.each([0, 1])('counts a second sale under one reference, %i days later, as a double charge', async (days) => {
    gatewayIs({ serverLagSeconds: 5 });
    const club = await world.club();
    await world.must('PUT', `${SERVERS}/0`, { inService: false });
    const { id, attempts } = (await club.charge()).body;
    await world.must('PUT', `${SERVERS}/0`, { inService: true });
    await world.advance({ days });
    await atGateway(club, undefined, {
      TYPE: 'S',
      REF: attempts[0].reference,
      AMT: '50.00',
      TOKEN: await club.oneTimeToken(),
    });
    await world.advance({ minutes: 1 });
    await reconcile(club);
    expect(await club.captured()).toEqual([5000, 5000]);
    expect(await club.openReviews()).toMatchObject([{ type: 'double_charge', objectId: id }]);
  });
});

describe('a page for an instalment that is paid meanwhile', () => {
  const RIVALS = {
    'a collection': (club, plan) => club.post(`/plans/${plan.id}/instalments/${plan.instalments[0].id}/collect`),
    'a cheque': (club, plan) =>
      club.post(`/plans/${plan.id}/instalments/${plan.instalments[0].id}/offline-payment`, {}),
    'the gateway, unheard': (club, { instalments: [{ reference }] }) => {
      const [{ scheduleId }] = world.sandbox.sportspay.schedules(club.terminalId);
      return atGateway(club, 'PP', { SCHEDID: scheduleId, REFNUM: reference });
    },
    'another page': async (club, plan, open) => {
      await club.payCheckout(await open());
      await world.advance({ minutes: 2 });
    },
  };

  it.each(Object.keys(RIVALS))('by %s gets no Ack', async (rival) => {
    gatewayIs({ pageRechecksInstalment: false, notificationDelivery: 'never' });
    const club = await world.club();
    const plan = await newPlan(club, [0, 30]);
    const open = () => club.post('/checkouts', { planId: plan.id, instalmentId: plan.instalments[0].id, returnUrl });
    const page = await open();
    await RIVALS[rival](club, plan, open);
    expect(await club.payCheckout(page)).toMatchObject({ status: 'reversed', reversalReason: 'order_taken' });
    await world.advance({ minutes: 4 });
    expect(await club.captured()).toEqual(rival === 'a cheque' ? [] : [1000]);
  });

  it('by the gateway, too lately for its list to show, gets no Ack', async () => {
    gatewayIs({ pageRechecksInstalment: false, notificationDelivery: 'never', queryDelaySeconds: 60 });
    const club = await world.club();
    const plan = await newPlan(club, [0, 30]);
    const page = await club.post('/checkouts', { planId: plan.id, instalmentId: plan.instalments[0].id, returnUrl });
    await RIVALS['the gateway, unheard'](club, plan);
    expect((await club.payCheckout(page)).status).toBe('confirming');
    await world.advance({ minutes: 4 });
    expect([(await club.get(`/checkouts/${page.id}`)).status, await club.captured()]).toEqual(['reversed', [1000]]);
  });

  it('by a page whose payer never returns is not charged again when that approval is reversed', async () => {
    gatewayIs({ pageRechecksInstalment: false });
    const club = await world.club();
    const plan = await newPlan(club, [2, 30]);
    const open = () => club.post('/checkouts', { planId: plan.id, instalmentId: plan.instalments[0].id, returnUrl });
    const [abandoned, paid] = [await open(), await open()];
    await club.payPage(abandoned.url);
    expect((await club.payCheckout(paid)).status).toBe('complete');
    await world.advance({ days: 3 });
    expect([await club.captured(), await club.openReviews()]).toEqual([[1000], []]);
  });
});

it.each(['refused', 'ignored'])('schedules every instalment where an array of them is %s', async (paymentArraySent) => {
  gatewayIs({ paymentArraySent, addPaymentForm: 'list' });
  const club = await world.club();
  const plan = await newPlan(club, [30, 60]);
  expect((await read(club, plan)).status).toBe('active');
  expect(world.sandbox.sportspay.schedules(club.terminalId)).toMatchObject([
    { status: 'R', payments: [{ amount: 1000 }, { amount: 1001 }] },
  ]);
});

it('falls back to TYPE=E for a stored token, and never for a one-time token', async () => {
  gatewayIs({ storedTokenSale: 'E' });
  const club = await world.club();
  const source = { oneTimeToken: await club.oneTimeToken() };
  const { paymentMethodId } = (await club.charge({ source })).body;
  const requests = proxy();
  expect((await club.charge({ source: { paymentMethodId }, amount: 700 })).status).toBe(201);
  expect((await club.charge({ source })).status).toBe(402);
  expect(requests.map(({ TYPE }) => TYPE)).toEqual(['S', 'E', 'S']);
  expect([requests[0].REF, await club.captured()]).toEqual([requests[1].REF, [5000, 700]]);
});

it("shows and logs an unlisted refusal's code and words, but no secret that it quotes", async () => {
  const club = await world.club();
  proxy(({ PASS, TOKEN = '' }, reply) =>
    reply.CODE === '9040' ? { ...reply, TEXT: `${reply.TEXT} ${PASS} ${TOKEN}` } : reply,
  );
  await world.fault('StartSession', 'unlisted_refusal');
  const { body } = await club.call('POST', '/checkouts', { amount: 700, customer, returnUrl });
  expect(body).toMatchObject({
    code: 'gateway_rejected',
    detail: expect.stringContaining('9040 TERMINAL OPTION NOT ENABLED.'),
  });
  await world.fault('Sale', 'unlisted_refusal');
  const { id } = (await club.charge()).body;
  expect(world.logs.at(-1)).toMatchObject({ code: '9040', said: 'TERMINAL OPTION NOT ENABLED' });
  await world.advance({ minutes: 25 });
  expect((await club.get(`/payments/${id}`)).decline.gatewayCode).toBe('9040');
});

it("sends the platform's id for the payer as CUSTID, and no page a key that it should not save a card under", async () => {
  const club = await world.club();
  const requests = proxy();
  const page = (id, more = {}) =>
    club.post('/checkouts', { amount: 700, customer: { ...customer, id }, returnUrl, ...more });
  await club.charge({ customer: { ...customer, id: 'parent-7' } });
  await page('auth0|7');
  await page('parent-7', { saveCard: false });
  await page(undefined);
  expect(requests.map(({ CUSTID }) => CUSTID)).toEqual([
    'parent-7',
    expect.stringMatching(/^\w{40}$/),
    undefined,
    undefined,
  ]);
});

describe('an invoice tag that Dues did not make', () => {
  it("is kept on an adopted schedule, so the portal's refund counts", async () => {
    gatewayIs({ looseInvoices: 'on_schedules' });
    const club = await world.club();
    const PYMTS = [{ DATE: day(club, 1).replaceAll('-', ''), AMT: '125.00', REFNUM: 'REG-12345-PAY-1' }];
    const SCHEDID = 'LEGACY-012345';
    await atGateway(club, 'CS', { SCHEDID, INVOICE: 'REG-12345', PYMTS });
    const holder = { CUSTNAME: customer.name, CUSTEMAIL: customer.email };
    await atGateway(club, 'AC', { SCHEDID, TOKEN: await club.oneTimeToken(), ...holder });
    const plan = await club.post('/plans/adopt', { scheduleId: SCHEDID });
    await world.advance({ days: 2 });
    world.sandbox.sportspay.portalRefund(club.terminalId, 'REG-12345-PAY-1', 12_500);
    await reconcile(club);
    const [{ paymentId }] = (await read(club, plan)).instalments;
    expect((await club.get(`/payments/${paymentId}`)).refundableAmount).toBe(0);
  });

  it("can be the platform's own number, on a payment or a checkout", async () => {
    const club = await world.club();
    const source = { oneTimeToken: await club.oneTimeToken(CARDS.noFunds) };
    await club.charge({ invoice: 'Order1001', source });
    const direct = (await club.charge({ invoice: 'Order1001' })).body;
    const checkout = await club.post('/checkouts', { amount: 5000, customer, returnUrl, invoice: 'Order1002' });
    await club.payCheckout(checkout);
    const ids = [direct.id, (await club.get(`/checkouts/${checkout.id}`)).paymentId];
    const charges = world.sandbox.sportspay.ledger(club.terminalId).filter(({ status }) => status === 'captured');
    expect(charges.map(({ invoice }) => invoice)).toEqual(['Order1001', 'Order1002']);
    for (const { reference } of charges) world.sandbox.sportspay.portalRefund(club.terminalId, reference, 2000);
    await reconcile(club);
    for (const id of ids) expect((await club.get(`/payments/${id}`)).refundableAmount).toBe(3000);
    expect(await club.openReviews()).toEqual([]);
  });
});

it('dates a charge by the day it was made, where the entry keeps its scheduled day', async () => {
  gatewayIs({ processedDate: 'scheduled' });
  const club = await world.club();
  const plan = await newPlan(club, [-3, 30], { card: null });
  await club.post(`/plans/${plan.id}/card`, { oneTimeToken: await club.oneTimeToken() });
  for (const { id } of plan.instalments) await club.post(`/plans/${plan.id}/instalments/${id}/collect`);
  expect((await read(club, plan)).instalments.map(({ paidOn }) => paidOn)).toEqual([day(club, 0), day(club, 0)]);
});

it('opens one item when the gateway has given up on its notifications', async () => {
  const club = await world.club();
  for (let plans = 0; plans < 2; plans += 1) await newPlan(club, [1, 30]);
  await world.fault('Notification', 'lose_request', 1_000);
  await world.advance({ days: 3 });
  expect(await club.openReviews()).toMatchObject([{ type: 'notifications_failing' }]);
});
