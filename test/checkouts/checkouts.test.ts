import { describe, expect, it } from 'vitest';
import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { CARDS, customer } from '#test/support/club.js';
import { dieAfter, dieBefore, unreachable } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const returnUrl = 'https://platform.example/done?team=u%2012';
const request = { amount: 12_500, customer, returnUrl };
const visit = (url, headers?) => fetch(url, { redirect: 'manual', headers });
const sent = (message) => world.sandbox.sportspay.received.get(message) ?? 0;

async function opened(body = {}, sportspay = {}) {
  const club = await world.club({ sportspay });
  const checkout = await club.post('/checkouts', { ...request, ...body });
  const path = `/checkouts/${checkout.id}`;
  const books = async () => [(await club.get(path)).status, ...(await club.ledger()).map(({ status }) => status)];
  return { club, checkout, path, books };
}

describe.each([
  ['assumed', DEFAULT_READINGS],
  ['alternative', ALTERNATIVE_READINGS],
])('under the %s readings', (_name, readings) => {
  const open: typeof opened = (...args) => {
    world.sandbox.sportspay.readings = readings;
    return opened(...args);
  };

  it.each([true, false])('captures once among simultaneous returns, with dynamicUrls %s', async (dynamicUrls) => {
    const { club, checkout, path, books } = await open({}, { dynamicUrls });
    const back = await club.payPage(checkout.url);
    const replies = await Promise.all(Array.from({ length: 8 }, () => visit(back)));
    await visit(back);
    expect(new Set(replies.map(({ headers }) => headers.get('location')))).toEqual(
      new Set([`${returnUrl}&checkoutId=${checkout.id}`]),
    );
    expect(await books()).toEqual(['complete', 'captured']);
    const { paymentId } = await club.get(path);
    expect((await club.get('/payments')).data).toMatchObject([
      { id: paymentId, amount: 12_500, card: { brand: 'visa', last4: '1111' } },
    ]);
    expect(await club.eventTypes(checkout.id)).toEqual([
      'checkout.created',
      'checkout.confirming',
      'checkout.completed',
    ]);
    expect(await club.eventTypes(paymentId)).toEqual(['payment.succeeded']);
    await club.post(`/payments/${paymentId}/refunds`, { amount: 500 });
    expect(await club.captured('refund')).toEqual([500]);
  });

  it.each([
    ['GetResult', 'lose_reply', 4, 'complete', 'captured'],
    ['GetResult', 'outage', 1e6, 'reversed', 'reversed'],
    ['Ack', 'lose_reply', 1, 'complete', 'captured'],
    ['Ack', 'lose_reply', 1e6, 'complete', 'captured'],
    ['Ack', 'lose_request', 9, 'complete', 'captured'],
    ['Ack', 'no_ack', 3, 'complete', 'captured'],
    ['Ack', 'duplicate', 1, 'complete', 'captured'],
    ['Ack', 'outage', 1e6, 'reversed', 'reversed'],
  ])('agrees with the gateway after %s meets %s %d times', async (message, fault, times, ...expected) => {
    const { club, checkout, books } = await open();
    await world.fault(message, fault, times);
    await club.payCheckout(checkout);
    await world.advance({ minutes: 5 });
    expect(await books()).toEqual(expected);
    expect((await club.get('/payments')).data).toHaveLength(expected[0] === 'complete' ? 1 : 0);
  });

  it.each([
    ['just after recording the return', dieAfter('put', (item) => item.state?.includes('"confirming"'))],
    ['just before the Ack', dieBefore('transport', ({ body }) => body.includes('"Ack"'))],
    ['just after the Ack', dieAfter('transport', ({ body }) => body.includes('"Ack"'))],
    ['just after writing the payment', dieAfter('put', (item) => item.pk.startsWith('payment#'))],
  ])('captures in time when the function dies %s', async (_when, intercept) => {
    const { club, checkout, books } = await open();
    world.intercept = intercept;
    await club.payCheckout(checkout);
    expect(world.takeErrors()).toHaveLength(1);
    await world.advance({ minutes: 3 });
    expect(await books()).toEqual(['complete', 'captured']);
    expect((await club.get('/payments')).data).toHaveLength(1);
  });

  it('sends one message to the watchdog on a return, and one batch to the publisher', async () => {
    const { club, checkout } = await open();
    const sent = [];
    const noting = (queues) => (lane, bodies, delay) => {
      sent.push([lane, bodies.map((pk) => pk.split('#')[0]), delay]);
      return queues.send(lane, bodies, delay);
    };
    world.intercept = (services, name) =>
      name === 'pages' ? { ...services, queues: { send: noting(services.queues) } } : services;
    await club.payCheckout(checkout);
    expect(sent).toEqual([
      ['acks', ['checkout'], 15],
      ['events', ['checkout', 'payment'], 0],
    ]);
    expect(await club.eventTypes(checkout.id)).toEqual([
      'checkout.created',
      'checkout.confirming',
      'checkout.completed',
    ]);
  });

  it('waits for the gateway through a long outage, and then takes its word', async () => {
    const { club, checkout, path, books } = await open({ capture: 'manual' });
    await club.payCheckout(checkout);
    world.intercept = unreachable(...world.sandbox.sportspay.origins);
    expect((await club.call('POST', `${path}/capture`)).status).toBe(202);
    await world.advance({ minutes: 90 });
    expect(await books()).toEqual(['confirming', 'reversed']);
    expect(await club.openReviews()).toMatchObject([{ type: 'checkout_unknown' }]);
    expect(world.metrics).toContainEqual({ name: 'AckNearDeadline', value: 1 });
    world.intercept = undefined;
    await world.advance({ minutes: 30 });
    // Books that list it as approved contradict the refusal, and then only a person can say.
    expect((await books())[0]).toBe(readings.queryShowsUncaptured ? 'confirming' : 'reversed');
    if (readings.queryShowsUncaptured) await club.post(`${path}/resolve`, { outcome: 'failed', note: 'Reversed' });
    expect([await books(), await club.openReviews()]).toEqual([['reversed', 'reversed'], []]);
  });

  it('never asks for the result of a payer who does not return', async () => {
    const { club, checkout, books } = await open();
    const before = sent('GetResult');
    await club.payPage(checkout.url);
    await world.advance({ minutes: 30 });
    expect([await books(), sent('GetResult')]).toEqual([['expired', 'reversed'], before]);
  });

  it('captures only one of two approved checkouts for one order', async () => {
    const { club, checkout } = await open({ orderId: 'o' });
    const second = await club.post('/checkouts', { ...request, orderId: 'o' });
    await Promise.all([await club.payPage(checkout.url), await club.payPage(second.url)].map((url) => visit(url)));
    await world.advance({ minutes: 4 });
    expect((await club.get('/checkouts')).data.map(({ status }) => status).sort()).toEqual(['complete', 'reversed']);
    expect(await club.captured()).toEqual([12_500]);
    expect((await club.call('POST', '/checkouts', { ...request, orderId: 'o' })).body.code).toBe('order_already_paid');
    expect((await club.charge({ orderId: 'o' })).body.code).toBe('order_already_paid');
  });

  it.each([
    ['capture', 'release', 'complete', 'captured'],
    ['cancel', 'capture', 'canceled', 'reversed'],
    [undefined, 'release', 'reversed', 'reversed'],
    [undefined, 'capture', 'complete', 'captured'],
  ])('with manual capture, %s and atDeadline %s ends %s', async (action, atDeadline, ...expected) => {
    const { club, checkout, path, books } = await open({ capture: 'manual', atDeadline });
    const authorized = await club.payCheckout(checkout);
    expect([authorized.status, Date.parse(authorized.captureBy) - world.sandbox.now()]).toEqual([
      'authorized',
      150_000,
    ]);
    if (action) await club.post(`${path}/${action}`);
    await world.advance({ minutes: 4 });
    expect(await books()).toEqual(expected);
  });
});

describe('the return', () => {
  it('believes the gateway, not the status in the URL', async () => {
    const { club, checkout, books } = await opened();
    await visit((await club.payPage(checkout.url, CARDS.noFunds)).replace(/Status=\d+/, 'Status=5000'));
    expect(await books()).toEqual(['declined', 'declined']);
    const paid = await opened();
    await visit((await paid.club.payPage(paid.checkout.url)).replace('Status=5000', 'Status=5073'));
    expect(await paid.books()).toEqual(['complete', 'captured']);
  });

  it('asks once after a return that comes too early, and lets the payer finish', async () => {
    const { club, checkout, books } = await opened();
    const before = sent('GetResult');
    await visit(`${club.merchant.returnUrl}${new URL(checkout.url).search}&Status=5000`);
    await world.advance({ minutes: 5 });
    expect([await books(), sent('GetResult') - before]).toEqual([['open'], 1]);
    expect((await club.payCheckout(checkout)).status).toBe('complete');
  });

  it.each([true, false])(
    'sends the payer on after a failure with no SecureID, with dynamicUrls %s',
    async (dynamicUrls) => {
      world.sandbox.sportspay.readings.failureReturnsSecureId = false;
      const { club, checkout, path } = await opened({}, { dynamicUrls });
      const cookie = (await visit(checkout.url)).headers.get('set-cookie')?.split(';')[0] ?? '';
      const before = sent('GetResult');
      const reply = await visit(await club.payPage(checkout.url, CARDS.noFunds), { cookie });
      expect(reply.headers.get('location')).toBe(`${returnUrl}&checkoutId=${checkout.id}`);
      expect([await club.get(path), sent('GetResult')]).toMatchObject([
        { status: 'open', returnHint: 'declined' },
        before,
      ]);
    },
  );

  it('keeps nothing from a payer who comes back late, or after a cancel', async () => {
    const late = await opened();
    const back = await late.club.payPage(late.checkout.url);
    const canceled = await opened();
    await canceled.club.post(`${canceled.path}/cancel`);
    await canceled.club.payCheckout(canceled.checkout);
    await world.advance({ minutes: 4 });
    await visit(back);
    expect([await late.books(), await canceled.books()]).toEqual([
      ['reversed', 'reversed'],
      ['canceled', 'reversed'],
    ]);
  });

  it('lets the gateway decide a capture that races its deadline', async () => {
    const { club, checkout, path, books } = await opened({ capture: 'manual' });
    const back = await club.payPage(checkout.url);
    await world.advance({ minutes: 2 });
    await visit(back);
    await world.advance({ seconds: 61 });
    expect((await club.call('POST', `${path}/capture`)).status).toBe(402);
    expect(await books()).toEqual(['reversed', 'reversed']);
  });
});

describe('the watchdog', () => {
  it('keeps one chain of retries going, however many messages woke it', async () => {
    const { club, checkout } = await opened();
    await world.fault('Ack', 'outage', 1e6);
    await club.payCheckout(checkout);
    const wake = { Records: [{ messageId: '1', body: `checkout#${club.id}#${checkout.id}` }] };
    const lanes = [];
    world.intercept = (services) => ({
      ...services,
      now: () => services.now() + 5_000,
      queues: { send: (lane, ...rest) => lanes.push(lane) && services.queues.send(lane, ...rest) },
    });
    await Promise.all([1, 2, 3, 4].map(() => world.sandbox.account.invoke('acknowledger', wake)));
    expect(lanes.filter((lane) => lane === 'acks')).toHaveLength(1);
  });
});

describe('opening', () => {
  it('fails over, repeats by key, and says why it cannot', async () => {
    const club = await world.club({ allowedOrigins: ['https://platform.example'] });
    await world.fault('StartSession', 'lose_reply');
    const first = await club.post('/checkouts', request, { idempotencyKey: 'k' });
    expect(await club.post('/checkouts', request, { idempotencyKey: 'k' })).toMatchObject({
      id: first.id,
      url: first.url,
    });
    expect((await club.payCheckout(first)).status).toBe('complete');
    for (const bad of ['https://elsewhere.example/', 'javascript:alert(1)', 'http://platform.example/']) {
      expect((await club.call('POST', '/checkouts', { ...request, returnUrl: bad })).body.errors[0].path).toBe(
        'returnUrl',
      );
    }
    await world.fault('StartSession', 'outage', 2);
    expect((await club.call('POST', '/checkouts', request)).status).toBe(503);
  });

  it('gives a browser a token for that one checkout, for a while, on allowed origins', async () => {
    const club = await world.club({ allowedOrigins: ['https://platform.example'] });
    const [own, other] = [await club.post('/checkouts', request), await club.post('/checkouts', request)];
    const read = (path, origin = 'https://platform.example') =>
      club.call('GET', path, undefined, { key: own.clientToken, headers: { origin } });
    const reply = await read(`/checkouts/${own.id}`);
    expect([reply.status, reply.headers.get('access-control-allow-origin')]).toEqual([200, 'https://platform.example']);
    expect(
      (await read(`/checkouts/${own.id}`, 'https://elsewhere.example')).headers.get('access-control-allow-origin'),
    ).toBeNull();
    expect([(await read(`/checkouts/${other.id}`)).status, (await read('/payments')).status]).toEqual([404, 404]);
    await world.advance({ minutes: 91 });
    expect((await read(`/checkouts/${own.id}`)).status).toBe(401);
  });

  it('records the processing fee that the page worked out', async () => {
    const { club, checkout } = await opened({ platformFee: { amount: 200, paidBy: 'payer' } }, { customerPay: true });
    const payment = await club.get(`/payments/${(await club.payCheckout(checkout)).paymentId}`);
    const [{ userFee }] = await club.ledger();
    expect(payment.breakdown).toMatchObject({
      processingFee: userFee,
      payerPays: 12_700 + userFee,
      merchantGets: 12_500,
    });
    expect(userFee).toBeGreaterThan(0);
  });
});

describe('closed-tab rescue', () => {
  it.each([
    [true, 'complete', 'captured'],
    [false, 'expired', 'reversed'],
  ])('when the query shows unacknowledged payments: %s', async (shows, ...expected) => {
    world.sandbox.sportspay.readings = {
      ...DEFAULT_READINGS,
      queryShowsUncaptured: shows,
      earlyGetResultCancels: 'first',
    };
    const { club, checkout, books } = await opened({}, { closedTabRescue: true });
    await world.advance({ minutes: 10 });
    await club.payPage(checkout.url);
    await world.advance({ minutes: 21 });
    expect(await books()).toEqual(expected);
  });
});
