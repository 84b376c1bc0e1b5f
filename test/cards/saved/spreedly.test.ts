import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { CARDS, customer } from '#test/support/club.js';
import {
  BOTH_READINGS,
  pay,
  spreedlyClub,
  tokensOf,
  vaultOf,
  watchCalls,
  watchWrites,
} from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld({ withDemo: true });
const privateKey = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({
  type: 'pkcs8',
  format: 'pem',
});
const tokenization = { certificateToken: 'certificate', privateKey };

/** What Spreedly's frame posts. */
async function tokenize(auth) {
  const card = { number: CARDS.approves, month: 1, year: 2040, full_name: 'Pat Parent' };
  const response = await fetch(`${world.sandbox.spreedly.origin}/v1/payment_methods/restricted.json`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'spreedly-environment-key': auth.environment_key },
    body: JSON.stringify({ ...auth, payment_method: { credit_card: card } }),
  });
  const { errors, transaction } = await response.json();
  return errors?.[0].key ?? transaction.payment_method.token;
}

async function saveCard(club, card = CARDS.approves, kind = 'spreedlyToken') {
  const given = (await tokensOf(club, card))[kind];
  return { ...(await club.post('/payment-methods', { customer, source: { [kind]: given } })), token: given };
}

describe('tokenization', () => {
  it('signs values that Spreedly takes once, and for 30 minutes', async () => {
    const club = await spreedlyClub(world, { tokenization });
    const fresh = () => club.post('/spreedly/tokenizations', {}, { idempotencyKey: 'same' });
    const { auth, signed, nonce } = await fresh();
    expect([signed, nonce]).toEqual([true, expect.stringMatching(/^\w{8}-\w{4}-4\w{3}-8\w{3}-\w{12}$/)]);
    expect((await pay(club, { source: { spreedlyToken: await tokenize(auth) } })).status).toBe(201);
    expect(await tokenize(auth)).toBe('errors.replayed_tokenization_nonce');
    const late = await fresh();
    await world.advance({ minutes: 35 });
    expect(await tokenize(late.auth)).toBe('errors.invalid_tokenization_timestamp');
  });

  it('is set up for the demo club, and unsigned for a merchant without a certificate', async () => {
    const demo = await world.must('POST', '/v1/merchants/demo/spreedly/tokenizations');
    expect(await tokenize({ ...demo.auth, nonce: 'another' })).toBe('errors.invalid_enhanced_authentication_params');
    expect(await tokenize(demo.auth)).not.toMatch(/^errors/);
    const { signed, auth } = await (await spreedlyClub(world)).post('/spreedly/tokenizations');
    expect([signed, await tokenize(auth)]).toEqual([false, expect.not.stringMatching(/^errors/)]);
  });

  it('refuses a key that cannot sign, without repeating it', async () => {
    const bad = spreedlyClub(world, { tokenization: { ...tokenization, privateKey: privateKey.slice(0, 300) } });
    await expect(bad).rejects.toThrow(/^(?!.*BEGIN).*spreedly.tokenization.privateKey/s);
  });

  it("recaches in the browser, whose token is then the saved card's", async () => {
    const club = await spreedlyClub(world);
    const { id, token } = await saveCard(club, '5555555555554444');
    const { recache } = await club.post('/spreedly/tokenizations', { paymentMethodId: id });
    expect(recache).toMatchObject({
      token,
      options: { card_type: 'master', last_four_digits: '4444', storage_state: 'retained' },
    });
    const calls = watchCalls(club);
    expect((await pay(club, { source: { spreedlyToken: token } })).body.paymentMethodId).toBe(id);
    expect(calls[0].body.transaction.stored_credential_initiator).toBe('cardholder');
  });
});

describe.each(BOTH_READINGS)('under %s reading of each open question', (_name, readings) => {
  const newClub = (settings?) => {
    world.sandbox.spreedly.readings = { ...readings };
    return spreedlyClub(world, settings);
  };

  it.each(['spreedlyToken', 'googlePay', 'applePay'])(
    'a %s is verified, outlasts the day, and is redacted on delete',
    async (kind) => {
      const club = await newClub();
      const { id } = await saveCard(club, CARDS.approves, kind);
      await world.advance({ hours: 13 });
      await club.post(`/payment-methods/${id}/verify`);
      const payment = (await pay(club, { source: { paymentMethodId: id } })).body;
      await world.fault('Redact', 'lose_reply');
      await club.must('DELETE', `/payment-methods/${id}`);
      await world.advance({ days: 4 });
      await club.post(`/payments/${payment.id}/refunds`, {});
      expect([vaultOf(club).at(-1).storageState, await club.captured('refund'), await club.openReviews()]).toEqual([
        'redacted',
        [5000],
        [],
      ]);
    },
  );

  it.each([
    ['ReplacePaymentMethod', 'replaced', 'active', ['payment_method.updated']],
    ['ClosePaymentMethod', 'closed', 'closed', ['payment_method.closed']],
    ['ContactCardHolder', 'contact_cardholder', 'active', ['payment_method.contact_cardholder']],
    ['InvalidReplacePaymentMethod', 'invalid_replacement', 'active', []],
    ['NoUpdate', 'no_update', 'active', []],
    ['NonParticipating', 'not_participating', 'active', []],
    ['CardHolderOptOut', 'opted_out', 'active', []],
    ['UnknownToNetwork', 'unknown_to_network', 'active', []],
    ['rejected', 'rejected', 'active', []],
  ])(
    'an inquiry that finds %s is reported once, although its callback follows',
    async (type, result, status, events) => {
      const club = await newClub({ signingSecret: 'signing' });
      const { id, token } = await saveCard(club);
      world.sandbox.spreedly.setCardUpdate(token, type);
      expect(await club.post(`/payment-methods/${id}/refresh`)).toMatchObject({ result, paymentMethod: { status } });
      await world.advance({ minutes: 11 });
      expect(await club.eventTypes(id)).toEqual(['payment_method.saved', ...events]);
    },
  );

  it('an inquiry says when the card is not eligible, or the network gave no answer', async () => {
    const club = await newClub();
    const [master, visa] = [await saveCard(club, '5555555555554444'), await saveCard(club)];
    expect((await club.post(`/payment-methods/${master.id}/refresh`)).result).toBe('not_eligible');
    world.sandbox.spreedly.setCardUpdate(visa.token, 'error');
    expect((await club.call('POST', `/payment-methods/${visa.id}/refresh`)).status).toBe(503);
  });

  it('a batch update arrives by callback, and a closed card is never charged again under any name', async () => {
    const club = await newClub({ signingSecret: 'signing' });
    const { id, token } = await saveCard(club);
    world.sandbox.spreedly.pushCardUpdate(token, 'ReplacePaymentMethod', { number: '5555555555554444', year: 2040 });
    await world.advance();
    expect((await club.get(`/payment-methods/${id}`)).card).toMatchObject({
      brand: 'mastercard',
      last4: '4444',
      expiryYear: 2040,
    });
    world.sandbox.spreedly.pushCardUpdate(token, 'ClosePaymentMethod');
    await world.advance();
    for (const source of [{ paymentMethodId: id }, { spreedlyToken: token }]) {
      expect((await pay(club, { source })).body.code).toBe('payment_method_unusable');
    }
    expect(await club.ledger()).toEqual([]);
  });
});

describe('a saved card', () => {
  it('is refused with 402 if the issuer declines it', async () => {
    const club = await spreedlyClub(world);
    const source = { spreedlyToken: (await tokensOf(club, CARDS.expired)).spreedlyToken };
    expect((await club.call('POST', '/payment-methods', { customer, source })).body).toMatchObject({
      status: 402,
      decline: { code: 'expired_card' },
    });
  });

  it('stays at Spreedly while another customer has the same token saved', async () => {
    const club = await spreedlyClub(world);
    const { id, token } = await saveCard(club);
    const other = await club.post('/payment-methods', {
      customer: { email: 'other@example.com' },
      source: { spreedlyToken: token },
    });
    const stateAfterDeleting = async (deleted) => {
      await club.must('DELETE', `/payment-methods/${deleted}`);
      await world.advance();
      return vaultOf(club)[0].storageState;
    };
    expect([await stateAfterDeleting(id), await stateAfterDeleting(other.id)]).toEqual(['retained', 'redacted']);
  });

  it('is asked about before a charge, at most twice a day, and not charged if closed', async () => {
    const club = await spreedlyClub(world, { cardUpdates: { beforeCharge: true } });
    const { id, token } = await saveCard(club);
    const calls = watchCalls(club);
    const charge = () => pay(club, { source: { paymentMethodId: id } });
    await charge();
    await charge();
    expect(calls.map(({ action }) => action)).toEqual(['inquiry', 'purchase', 'purchase']);
    await world.advance({ hours: 13 });
    await world.fault('Inquiry', 'outage');
    expect((await charge()).status).toBe(201);
    world.sandbox.spreedly.setCardUpdate(token, 'ClosePaymentMethod');
    expect((await charge()).body.payment.decline.code).toBe('closed_account');
    expect(await club.ledger()).toHaveLength(3);
  });

  it('is asked about after a decline', async () => {
    const club = await spreedlyClub(world, { cardUpdates: { afterDecline: true } });
    const { id, token } = await saveCard(club, CARDS.savesButDeclines);
    world.sandbox.spreedly.setCardUpdate(token, 'ReplacePaymentMethod', { number: CARDS.approves });
    expect((await pay(club, { source: { paymentMethodId: id } })).status).toBe(402);
    await world.advance();
    expect((await pay(club, { source: { paymentMethodId: id } })).body).toMatchObject({
      status: 'succeeded',
      card: { last4: '1111' },
    });
  });

  it('is closed by the events list when every callback is lost', async () => {
    world.sandbox.spreedly.readings.callbackRetries = 0;
    const club = await spreedlyClub(world, { cardUpdates: {} });
    const { id, token } = await saveCard(club);
    for (let i = 0; i < 120; i += 1)
      world.sandbox.spreedly.tokenize(club.settings.spreedly.environmentKey, CARDS.approves);
    await world.fault('Callback', 'lose_request');
    world.sandbox.spreedly.pushCardUpdate(token, 'ClosePaymentMethod');
    await world.advance({ hours: 1 });
    expect((await club.get(`/payment-methods/${id}`)).status).toBe('active');
    await world.advance({ hours: 24 });
    expect((await club.get(`/payment-methods/${id}`)).status).toBe('closed');
  });

  it('is not closed by forged callbacks, which cause few calls', async () => {
    const club = await spreedlyClub(world);
    const { id, token } = await saveCard(club);
    const calls = watchCalls(club);
    for (let i = 0; i < 20; i += 1) {
      const transactions = [{ token: `t${i}`, transaction_type: 'ClosePaymentMethod', payment_method: { token } }];
      await fetch(club.merchant.spreedlyCallbackUrl, { method: 'POST', body: JSON.stringify({ transactions }) });
      await world.advance();
    }
    await world.advance({ minutes: 5 });
    expect([(await club.get(`/payment-methods/${id}`)).status, calls.length]).toEqual(['active', 12]);
  });
});

describe('a wallet', () => {
  const billing = { firstName: 'Zoë', lastName: 'Parent', address1: '1 Main St' };

  it.each([
    ['googlePay', 'as text', (text) => text],
    ['googlePay', 'as an object', (text) => JSON.parse(text)],
    ['googlePay', 'with billing', (token) => ({ token, billing })],
    [
      'googlePay',
      "as Google's whole result",
      (token) => ({ apiVersion: 2, paymentMethodData: { tokenizationData: { token } } }),
    ],
    ['applePay', 'as text', (text) => text],
    ['applePay', 'as an object', (text) => JSON.parse(text)],
    [
      'applePay',
      "as Apple's whole result",
      (text) => ({ token: { paymentData: JSON.parse(text), transactionIdentifier: 'a' }, billing }),
    ],
  ])('%s %s is vaulted unchanged, charged, and charged again later', async (kind, _shape, wrap) => {
    const club = await spreedlyClub(world);
    const text = (await tokensOf(club, '5555555555554444'))[kind];
    const calls = watchCalls(club);
    const { status, body } = await pay(club, { source: { [kind]: wrap(text) } });
    expect([status, body.card.last4, calls.map(({ action }) => action)]).toEqual([
      201,
      '4444',
      ['payment_methods', 'purchase'],
    ]);
    expect(vaultOf(club).at(-1).walletData).toEqual(JSON.parse(text));
    expect(JSON.stringify(calls)).not.toMatch(/attempt_3dsecure|test_card_number/);
    await world.advance({ hours: 13 });
    const storedCredential = { initiator: 'merchant', reason: 'recurring' };
    expect((await pay(club, { source: { paymentMethodId: body.paymentMethodId }, storedCredential })).status).toBe(201);
    expect(calls.at(-1).body.transaction.stored_credential_reason_type).toBe('recurring');
  });

  it('is refused by name if it holds no payload, and fails if Spreedly cannot open it', async () => {
    const club = await spreedlyClub(world);
    const { googlePay } = await tokensOf(club);
    expect((await pay(club, { source: { applePay: googlePay } })).body.errors).toMatchObject([
      { path: 'source.applePay' },
    ]);
    const altered = { ...JSON.parse(googlePay), signedMessage: '{}' };
    expect((await pay(club, { source: { googlePay: altered } })).body.payment).toMatchObject({
      status: 'failed',
      decline: { code: 'invalid_token' },
    });
  });

  it('takes a test number only where no real money moves', async () => {
    const club = await spreedlyClub(world, { applePay: { merchantIdentifier: 'merchant.example' } });
    const source = { googlePay: { token: (await tokensOf(club)).googlePay, testCardNumber: '5555555555554444' } };
    expect((await pay(club, { source })).body.card.last4).toBe('4444');
    const { googlePay, applePay } = await club.get('/spreedly/wallets');
    expect([
      googlePay.request.allowedPaymentMethods[0].tokenizationSpecification.parameters,
      applePay.request.currencyCode,
    ]).toEqual([{ gateway: 'spreedly', gatewayMerchantId: club.settings.spreedly.environmentKey }, 'CAD']);
    world.intercept = (services) => ({ ...services, config: { ...services.config, live: true } });
    expect((await pay(club, { source })).body.errors).toMatchObject([{ path: 'source.googlePay.testCardNumber' }]);
    expect((await club.get('/spreedly/wallets')).googlePay).toBeNull();
  });
});

it('writes no secret to the table, an event or a log', async () => {
  const writes = watchWrites(world);
  const recover = { gatewayTokens: ['secret-backup'] };
  const gatewayFields = { test: { simulate_decline: 'soft_decline', key: 'secret-field' } };
  const club = await spreedlyClub(world, { tokenization, signingSecret: 'secret-signing', recover });
  await world.must('PUT', `/v1/merchants/${club.id}`, { ...club.settings, name: 'Renamed' });
  const { nonce, signature } = await club.post('/spreedly/tokenizations');
  const { googlePay } = await tokensOf(club);
  const { paymentMethodId } = (await pay(club, { source: { googlePay }, recover, gatewayFields })).body;
  const offsite = { methods: ['ideal'], returnUrl: 'https://club.example/' };
  const { clientSecret } = (await pay(club, { source: { offsite }, currency: 'EUR' })).body.nextAction;
  const receiver = await club.post('/spreedly/receivers', {
    type: 'test',
    hostnames: ['sftp://h'],
    user: 'u',
    password: 'secret-sftp',
  });
  await club.post('/card-exports', {
    receiverId: receiver.id,
    url: 'sftp://h/f',
    template: '{{#payment_methods}}x{{/payment_methods}}',
  });
  await world.advance({ minutes: 2 });
  await club.must('DELETE', `/payment-methods/${paymentMethodId}`);

  const all = JSON.stringify([await club.events(), writes, world.logs, club.merchant]);
  const { accessSecret, gatewayToken } = club.settings.spreedly;
  const secrets = [accessSecret, gatewayToken, 'secret-', privateKey.split('\n')[3], nonce, signature, clientSecret];
  secrets.push(JSON.parse(googlePay).signature, ...vaultOf(club).map(({ token }) => token));
  expect(all).toContain('card_export.succeeded');
  expect(secrets.filter((secret) => all.includes(secret))).toEqual([]);
});
