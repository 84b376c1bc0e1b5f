import { describe, expect, it } from 'vitest';
import { CARDS, customer } from '#test/support/club.js';
import { BOTH_READINGS, pay, spreedlyClub, tokensOf, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const [CHALLENGED, FAILING] = ['5111220000000009', '5248481111200179'];
const browserInfo = btoa('{"marker":"browser"}');

describe.each(BOTH_READINGS)('3-D Secure, under %s reading of Spreedly', (_name, readings) => {
  const world = useWorld({ readings: { spreedly: readings } });
  const secureClub = (settings = {}) => spreedlyClub(world, { scaProviderKey: 'provider', ...settings });
  const report = (club, { id }, step = 'check') => club.post(`/payments/${id}/continue`, { step });
  const play = ({ nextAction: { transactionToken } }, answer) =>
    world.must('POST', '/sandbox/challenge', { transactionToken, answer });

  /** Pays, and does what the page does without the payer. Gives the payment when it is over or shows a challenge. */
  async function start(club, body = {}) {
    const { body: reply } = await pay(club, { browserInfo, ...body });
    const payment = reply.payment ?? reply;
    const isFingerprint = payment.nextAction && (await play(payment)).stage === 'device_fingerprint';
    return isFingerprint ? report(club, payment, 'complete') : payment;
  }
  const purchases = (calls) => calls.filter(({ action }) => action === 'purchase').map(({ body }) => body.transaction);

  it('is off without a provider, and for a payment that describes no browser', async () => {
    for (const [club, body] of [
      [await spreedlyClub(world), { browserInfo }],
      [await secureClub(), {}],
    ]) {
      expect((await pay(club, { ...body, card: FAILING })).body).toMatchObject({
        status: 'succeeded',
        authentication: null,
      });
    }
  });

  it('counts a failed challenge toward the decline limit, once', async () => {
    const club = await secureClub();
    await club.must('PATCH', '', { declineLimit: 2 });
    for (let tries = 0; tries < 2; tries += 1) {
      const payment = await start(club, { card: CHALLENGED });
      await play(payment, 'deny');
      await Promise.all([report(club, payment), report(club, payment)]);
      await world.advance();
    }
    expect((await pay(club, { browserInfo })).body.code).toBe('too_many_declines');
  });

  describe.each(['a saved card', "a plan's new card", "a plan's saved card"])('for %s', (what) => {
    /** Sends the request until the page would show a challenge, or it is over. */
    async function begin(card) {
      const club = await secureClub();
      const source = { spreedlyToken: (await tokensOf(club, card)).spreedlyToken };
      const split = { total: 900, count: 1, firstDueOn: '2027-06-01', every: 'month' };
      const plan = await club.post('/plans', { customer, split });
      const paymentMethodId =
        what === "a plan's saved card" && (await club.post('/payment-methods', { customer, source })).id;
      const [path, body] =
        what === 'a saved card'
          ? ['/payment-methods', { customer, source }]
          : [`/plans/${plan.id}/card`, paymentMethodId ? { paymentMethodId } : source];
      const calls = watchCalls(club);
      const send = async (more) => (await club.call('POST', path, { ...body, ...more })).body;
      let reply = await send({ browserInfo });
      const { ticket } = reply;
      if (ticket && (await play(reply)).stage === 'device_fingerprint')
        reply = await send({ authentication: { ticket, step: 'complete' } });
      const verifies = () =>
        calls
          .filter(({ action }) => action === 'verify')
          .map(({ body }) => 'sca_authentication_token' in body.transaction);
      return { club, reply, verifies, again: () => send({ authentication: { ticket } }) };
    }

    it('keeps it only once its bank has confirmed it', async () => {
      const easy = await begin(CARDS.approves);
      expect([easy.reply.card.last4, easy.verifies()]).toEqual(['1111', [true]]);
      const { club, reply, again, verifies } = await begin(CHALLENGED);
      expect([reply.code, (await again()).code, verifies()]).toEqual([
        'authentication_required',
        'authentication_required',
        [],
      ]);
      await play(reply, 'allow');
      const stranger = {
        customer,
        source: { spreedlyToken: (await tokensOf(club)).spreedlyToken },
        authentication: { ticket: reply.ticket },
      };
      expect((await club.call('POST', '/payment-methods', stranger)).status).toBe(422);
      expect([(await again()).card.last4, verifies()]).toEqual(['0009', [true]]);
    });

    it('keeps none that fails or is left', async () => {
      const denied = await begin(CHALLENGED);
      await play(denied.reply, 'deny');
      expect(await denied.again()).toMatchObject({ code: 'card_declined', decline: { code: 'authentication_failed' } });
      const left = await begin(CHALLENGED);
      await world.advance({ minutes: 16 });
      expect(await left.again()).toMatchObject({
        code: 'card_declined',
        decline: { code: 'authentication_abandoned' },
      });
      expect([denied.verifies(), left.verifies()]).toEqual([[], []]);
    });
  });

  it('charges with the authentication in place of the card, and later charges go without', async () => {
    const club = await secureClub();
    const calls = watchCalls(club);
    const payment = await start(club);
    expect(payment).toMatchObject({
      status: 'succeeded',
      authentication: { status: 'succeeded', flow: 'frictionless' },
    });
    await pay(club, { amount: 700, source: { paymentMethodId: payment.paymentMethodId } });
    const [first, later] = purchases(calls);
    expect(first).toMatchObject({
      sca_authentication_token: expect.any(String),
      stored_credential_initiator: 'cardholder',
    });
    expect([first.payment_method_token, later.sca_authentication_token]).toEqual([undefined, undefined]);
    expect(await club.captured()).toEqual([5000, 700]);
  });

  it('moves no money during a challenge, whatever the page claims, and then charges once', async () => {
    const club = await secureClub();
    const payment = await start(club, { card: CHALLENGED, orderId: 'order' });
    expect(payment.nextAction).toMatchObject({
      type: 'authenticate',
      startBy: new Date(world.sandbox.now() + 30_000).toISOString(),
    });
    expect('finalize' in payment.nextAction).toBe(readings.bankTakesFingerprint);
    expect(await report(club, payment)).toMatchObject({ status: 'processing', authentication: { status: 'pending' } });
    expect((await pay(club, { orderId: 'order' })).body.code).toBe('order_in_progress');
    await world.advance({ minutes: 4 });
    expect(await club.captured()).toEqual([]);

    await play(payment, 'allow');
    const replies = await Promise.all([
      report(club, payment),
      report(club, payment),
      report(club, payment, 'complete'),
    ]);
    expect(replies.map(({ status }) => status)).toEqual(Array(3).fill('succeeded'));
    expect((await report(club, payment, 'cancel')).status).toBe('succeeded');
    await world.advance({ hours: 1 });
    expect(await club.captured()).toEqual([5000]);
    const events = (await club.events()).filter(({ objectId }) => objectId === payment.id);
    expect(events.map(({ type }) => type.slice(8))).toEqual(['processing', 'requires_action', 'updated', 'succeeded']);
    expect(JSON.stringify(events)).not.toMatch(new RegExp(`${browserInfo}|authentication_value`));
  });

  it('charges a payer who passes the challenge and closes the tab', async () => {
    const club = await secureClub();
    await play(await start(club, { card: CHALLENGED }), 'allow');
    await world.advance({ minutes: 1 });
    expect(await club.captured()).toEqual([5000]);
  });

  it('declines when the bank or the payer says no, and frees the order', async () => {
    const club = await secureClub();
    const refused = await start(club, { card: FAILING, orderId: 'order' });
    const challenged = await start(club, { card: CHALLENGED, orderId: 'order' });
    await play(challenged, 'deny');
    for (const payment of [refused, await report(club, challenged)]) {
      expect(payment).toMatchObject({
        status: 'declined',
        nextAction: null,
        decline: { code: 'authentication_failed' },
      });
    }
    await world.advance({ days: 1 });
    expect([await club.captured(), (await club.get('/payment-methods?email=' + customer.email)).data]).toEqual([
      [],
      [],
    ]);
  });

  it('ends by itself after a closed tab, even while Spreedly is down, and a late answer charges nothing', async () => {
    const club = await secureClub();
    const payment = await start(club, { card: CHALLENGED, orderId: 'order' });
    await world.fault('Show', 'outage', 100);
    await world.advance({ minutes: 15 });
    world.sandbox.faults.clear();
    await play(payment, 'allow');
    expect(await report(club, payment)).toMatchObject({
      status: 'failed',
      authentication: { status: 'unfinished' },
      decline: { code: 'authentication_abandoned' },
    });
    expect((await start(club, { orderId: 'order' })).status).toBe('succeeded');
    await world.advance({ days: 1 });
    expect([await club.captured(), (await club.get('/review-items')).data]).toEqual([[5000], []]);
  });

  it('can be canceled at once, and fails if the page starts after the 30 seconds', async () => {
    const club = await secureClub();
    const order = { card: CHALLENGED, orderId: 'order' };
    expect((await report(club, await start(club, order), 'cancel')).status).toBe('failed');
    const { body: late } = await pay(club, { ...order, browserInfo });
    await world.advance({ seconds: 31 });
    await play(late, 'allow');
    expect([(await report(club, late)).status, await club.captured()]).toEqual(['declined', []]);
  });

  it('lets Recover use the one authentication at a backup', async () => {
    const club = await secureClub({ recover: { gatewayTokens: ['backup'] } });
    world.sandbox.spreedly.setGatewayBehaviour(club.settings.spreedly.gatewayToken, 'outage');
    expect(await start(club)).toMatchObject({ recoveredAmount: 5000, authentication: { status: 'succeeded' } });
  });

  it.each([
    ['Authenticate', 'lose_reply'],
    ['Complete', 'lose_reply'],
    ['Purchase', 'lose_reply'],
    ['Purchase', 'duplicate'],
  ])('knows of the charge after %s meets %s', async (message, fault) => {
    const club = await secureClub();
    world.sandbox.spreedly.readings.authenticationReusable = false;
    await world.fault(message, fault);
    const { id } = await start(club);
    await world.advance({ minutes: 20 });
    expect([(await club.get(`/payments/${id}`)).status, await club.captured()]).toEqual(['succeeded', [5000]]);
  });

  it('never falls back to a charge without it', async () => {
    const club = await secureClub();
    await world.fault('Authenticate', 'outage', 2);
    expect((await start(club)).decline.code).toBe('gateway_unreachable');
    await world.must('PUT', `/v1/merchants/${club.id}`, {
      ...club.settings,
      spreedly: { ...club.settings.spreedly, scaProviderKey: 'mistyped' },
    });
    expect((await start(club)).decline.gatewayCode).toBe('errors.sca_provider_not_found');
    expect(await club.captured()).toEqual([]);
  });

  it("skips a wallet's device token, but not a plain card in Google Pay", async () => {
    const club = await secureClub();
    const { applePay, googlePay } = await tokensOf(club, CARDS.approves);
    expect((await start(club, { source: { applePay } })).authentication.status).toBe('skipped');
    const expected = readings.googlePayType === 'TOKENIZED_CARD' ? 'skipped' : 'succeeded';
    expect((await start(club, { source: { googlePay } })).authentication.status).toBe(expected);
    expect(await club.captured()).toEqual([5000, 5000]);
  });

  it('is refused where it makes no sense', async () => {
    const club = await secureClub();
    const offsite = { methods: ['ideal'], returnUrl: 'https://platform.example/' };
    for (const body of [{ source: { offsite } }, { storedCredential: { initiator: 'merchant' } }]) {
      expect((await pay(club, { ...body, browserInfo })).body.errors).toMatchObject([{ path: 'browserInfo' }]);
    }
    expect((await club.call('POST', `/payments/${(await pay(club)).body.id}/continue`, {})).status).toBe(409);
  });
});
