import { describe, expect, it } from 'vitest';
import { readCallback } from '#lib/gateways/spreedly/callbacks.js';
import { SIGNED_EXAMPLES } from '#test/gateways/spreedly-signed-examples.js';
import { BOTH_READINGS, pay, spreedlyClub, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const returnUrl = 'https://club.example/back?a=%20';

const start = (club, body = {}, options = {}) =>
  pay(
    club,
    { source: { offsite: { methods: ['ideal', 'sepa_debit'], returnUrl } }, currency: 'EUR', ...body },
    options,
  );
const atBank = ({ nextAction: { transactionToken } }, outcome) =>
  world.must('POST', '/sandbox/bank', { transactionToken, outcome });
const current = (club, { id }) => club.get(`/payments/${id}`);
const loseCallbacks = () => world.fault('Callback', 'lose_request', 1000);
const post = (club, body) => fetch(club.merchant.spreedlyCallbackUrl, { method: 'POST', body });

describe.each(BOTH_READINGS)('under %s reading of each open question, an offsite payment', (_name, readings) => {
  const newClub = () => {
    world.sandbox.spreedly.readings = { ...readings };
    return spreedlyClub(world, {
      signingSecret: 'signing',
      offsiteGatewayToken: 'stripe',
      stripePublishableKey: 'pk_test',
    });
  };

  it('gives the page its secret, is paid by the time the payer is back, and can be refunded', async () => {
    const club = await newClub();
    await loseCallbacks();
    const { status, body: payment } = await start(club);
    expect([status, payment.status]).toEqual([202, 'processing']);
    expect(payment.nextAction).toMatchObject({
      clientSecret: expect.stringContaining('_secret_'),
      publishableKey: 'pk_test',
    });
    const back = await fetch((await atBank(payment, 'succeeded')).returnUrl, { redirect: 'manual' });
    expect(back.headers.get('location')).toBe(`${returnUrl}&paymentId=${payment.id}`);
    expect(await current(club, payment)).toMatchObject({
      status: 'succeeded',
      nextAction: null,
      paymentMethodId: null,
    });
    await club.post(`/payments/${payment.id}/refunds`, { amount: 100 });
    expect([await club.captured(), await club.captured('refund')]).toEqual([[5000], [100]]);
  });

  it('stays payable after a failed try, and ends by repeated callbacks alone, each reported once', async () => {
    const club = await newClub();
    const payments = [(await start(club)).body, (await start(club)).body];
    await atBank(payments[0], 'failed_try');
    await world.advance();
    expect((await current(club, payments[0])).nextAction).toEqual(payments[0].nextAction);
    await world.fault('Callback', 'duplicate');
    await atBank(payments[0], 'succeeded');
    await atBank(payments[1], 'failed');
    await world.advance();
    expect(await current(club, payments[1])).toMatchObject({ status: 'declined', decline: { code: 'bank_refused' } });
    expect(await club.eventTypes(payments[0].id)).toEqual([
      'payment.processing',
      'payment.requires_action',
      'payment.succeeded',
    ]);
  });

  it('is followed through days at the bank with no callback at all', async () => {
    const club = await newClub();
    await loseCallbacks();
    const calls = watchCalls(club);
    const payment = (await start(club)).body;
    await atBank(payment, 'processing');
    await world.advance({ days: 4 });
    expect(await current(club, payment)).toMatchObject({ status: 'processing', nextAction: null });
    await world.advance({ days: 2 });
    expect([(await current(club, payment)).status, await club.openReviews()]).toEqual(['succeeded', []]);
    expect(calls.length).toBeLessThan(30);
  });

  it('gets its secret from the list when the reply was lost', async () => {
    const club = await newClub();
    await world.fault('Purchase', 'lose_reply');
    const payment = (await start(club)).body;
    expect(payment.status).toBe('unknown');
    await world.advance({ minutes: 3 });
    expect((await current(club, payment)).nextAction.clientSecret).toContain('_secret_');
  });
});

describe('an offsite payment', () => {
  it('hides its secret from lists and from keys that only read', async () => {
    const club = await spreedlyClub(world);
    const { id } = (await start(club)).body;
    const { secret: key } = await world.must('POST', '/v1/keys', { name: 'reader', scopes: ['read'] });
    expect((await club.must('GET', `/payments/${id}`, undefined, { key })).nextAction.clientSecret).toBeNull();
    expect((await club.get('/payments')).data[0].nextAction.clientSecret).toBeNull();
  });

  it('is refused for what it cannot do', async () => {
    const club = await spreedlyClub(world, {}, { allowedOrigins: ['https://club.example'] });
    const pathOf = async (body) => (await start(club, body)).body.errors[0].path;
    expect(await pathOf({ capture: 'manual' })).toBe('capture');
    expect(await pathOf({ source: { offsite: { methods: ['card'], returnUrl } } })).toBe('source.offsite.methods.0');
    expect(await pathOf({ source: { offsite: { methods: ['ideal'], returnUrl: 'https://else.example' } } })).toBe(
      'source.offsite.returnUrl',
    );
    expect((await start(club, { currency: 'CAD' })).body.payment.status).toBe('failed');
  });

  it('can be given up to free its order, and goes to a person if it is paid after all', async () => {
    const club = await spreedlyClub(world);
    const payment = (await start(club, { orderId: 'o' })).body;
    expect((await pay(club, { orderId: 'o' })).body.code).toBe('order_in_progress');
    const resolve = (outcome) =>
      club.call('POST', `/payments/${payment.id}/resolve`, { outcome, note: 'Pays by card' });
    expect((await resolve('succeeded')).status).toBe(409);
    expect((await resolve('failed')).body.decline.code).toBe('abandoned');
    expect((await pay(club, { orderId: 'o' })).status).toBe(201);
    await loseCallbacks();
    await world.advance({ hours: 1 });
    await atBank(payment, 'succeeded');
    await world.advance({ days: 1 });
    expect(await club.openReviews()).toMatchObject([{ type: 'late_approval', objectId: payment.id }]);
  });

  /** Rewrites what Spreedly says when a transaction is read back. */
  const showAs = (fields) => (services) => ({
    ...services,
    transport: async (request) => {
      const reply = await services.transport(request);
      const { transaction } = JSON.parse(reply.body);
      return request.method === 'GET' && transaction
        ? { ...reply, body: JSON.stringify({ transaction: { ...transaction, ...fields } }) }
        : reply;
    },
  });

  it('goes to a person only once the bank has had more than 14 days, and is abandoned after 30', async () => {
    const [club, other] = [await spreedlyClub(world), await spreedlyClub(world)];
    const payment = (await start(club)).body;
    world.intercept = showAs({ state: 'processing' });
    await world.advance({ days: 14, hours: 12 });
    expect(await club.openReviews()).toEqual([]);
    await world.advance({ days: 2 });
    expect(await club.openReviews()).toMatchObject([{ type: 'payment_unknown', objectId: payment.id }]);
    world.intercept = undefined;
    const left = (await start(other)).body;
    await world.advance({ days: 31 });
    expect([(await current(other, left)).decline.code, await other.openReviews()]).toEqual(['abandoned', []]);
  });

  const claim = ({ attempts: [{ reference, transactionId }] }, state) =>
    `<transactions><transaction><token>${transactionId}</token><order_id>${reference}</order_id><state>${state}</state></transaction></transactions>`;

  it('goes to a person if the bank takes it back', async () => {
    const club = await spreedlyClub(world);
    const payment = (await start(club)).body;
    await atBank(payment, 'succeeded');
    await world.advance();
    world.intercept = showAs({ state: 'gateway_processing_failed', succeeded: false });
    await post(club, claim(payment, 'gateway_processing_failed'));
    await world.advance();
    expect(await club.openReviews()).toMatchObject([
      { type: 'late_failure', objectId: payment.id, amount: payment.amount, currency: 'EUR' },
    ]);
  });

  it.each([
    ['with', 'signing', 0],
    ['without', undefined, 5],
  ])(
    '%s a signing secret, is not moved by forged callbacks, which cause few calls',
    async (_name, signingSecret, allowed) => {
      const club = await spreedlyClub(world, { signingSecret });
      const payment = (await start(club)).body;
      const calls = watchCalls(club);
      const replies = await Promise.all(
        Array.from({ length: 30 }, (_, i) => post(club, claim(payment, 'succeeded') + ' '.repeat(i))),
      );
      await world.advance();
      expect(replies.map(({ status }) => status)).toEqual(Array(30).fill(200));
      expect([(await current(club, payment)).status, calls.length]).toEqual(['processing', allowed]);
    },
  );
});

describe("a callback's signature", () => {
  const asXml = (entry) =>
    Object.entries(entry)
      .map(([name, value]) =>
        value === null
          ? `<${name} nil="true"/>`
          : `\n  <${name}>${typeof value === 'object' ? asXml(value) : value}</${name}>`,
      )
      .join('');

  it.each(SIGNED_EXAMPLES)(
    "matches the vendor's example of $day, as JSON and as XML",
    ({ secret, signed, ...example }) => {
      const entry = { ...example.entry, signed };
      const transactions = [
        entry,
        { ...entry, amount: 101 },
        { ...entry, signed: { ...signed, algorithm: 'md5' } },
        { ...entry, signed: undefined },
      ];
      const xml = transactions
        .map((each) => `<transaction>${asXml(JSON.parse(JSON.stringify(each)))}</transaction>`)
        .join('\n');
      for (const body of [
        JSON.stringify({ transactions }),
        `<?xml version="1.0"?>\n<transactions type="array">${xml}</transactions>`,
      ]) {
        expect(readCallback(body, secret).map((read) => read.signature)).toEqual([
          'valid',
          'invalid',
          'invalid',
          'absent',
        ]);
      }
    },
  );

  it.each([
    '',
    '<',
    '{"transactions":[1,null]}',
    '<!DOCTYPE a [<!ENTITY b "c">]><transactions><transaction><token>&b;</token></transaction></transactions>',
  ])('is never reached in %j', (body) => expect(readCallback(body, 'secret')).toEqual([]));
});
