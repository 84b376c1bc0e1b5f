import { createHmac, generateKeyPairSync } from 'node:crypto';
import { XMLParser } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import { signedBlock } from '#sandbox/simulators/spreedly/callbacks.js';
import { SIGNED_EXAMPLES } from '#test/gateways/spreedly-signed-examples.js';
import { OFFSITE, signedValues, startSpreedly, VISA } from './spreedly-harness.js';

async function retained({ simulator, api }, details = {}) {
  const token = simulator.tokenize('env', VISA, details);
  await api('PUT', `/payment_methods/${token}/retain`);
  return token;
}

describe('the vault', () => {
  it('checks the signature and its age, and spends a nonce even on failure', async () => {
    const { simulator, environment, api, world } = await startSpreedly();
    const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    const publicKeyPem = publicKey.export({ type: 'spki', format: 'pem' });
    simulator.addEnvironment({ ...environment, certificate: { token: 'CERT', publicKeyPem } });
    const tokenize = async (values, year = 2030) => {
      const payment_method = { retained: true, credit_card: { number: VISA, month: 1, year, full_name: 'A B' } };
      const headers = { authorization: '', 'spreedly-environment-key': 'env' };
      const reply = await api('POST', '/payment_methods/restricted', { ...values, payment_method }, headers);
      return reply.errors?.[0].key ?? reply.transaction.payment_method.storage_state;
    };
    const values = signedValues(privateKey, world.now);
    expect(await tokenize(values, 2020)).toBe('errors.expired');
    expect(await tokenize(values)).toBe('errors.replayed_tokenization_nonce');
    expect(await tokenize({ ...values, nonce: 'other' })).toBe('errors.invalid_enhanced_authentication_params');
    expect(await tokenize(signedValues(privateKey, world.now - 1_801_000))).toBe(
      'errors.invalid_tokenization_timestamp',
    );
    expect(await tokenize(signedValues(privateKey, world.now))).toBe('cached');
  });

  it('forgets a CVV after 3 minutes and a cached card after 12 hours', async () => {
    const spreedly = await startSpreedly();
    const { simulator, api, advance, pay } = spreedly;
    const [cached, kept] = [simulator.tokenize('env', VISA), await retained(spreedly)];
    await advance(180);
    const cvv = { payment_method: { credit_card: { verification_value: '123' } } };
    expect((await api('POST', `/payment_methods/${cached}/recache`, cvv)).status).toBe(422);
    await api('POST', `/payment_methods/${kept}/recache`, cvv);
    expect(simulator.paymentMethods('env').map((method) => method.cvvHeld)).toEqual([false, true]);
    await advance(12 * 3600);
    expect((await api('PUT', `/payment_methods/${cached}/retain`)).transaction.state).toBe('failed');
    expect((await pay({ payment_method_token: cached })).transaction.state).toBe('failed');
    expect((await pay({ payment_method_token: kept })).transaction.state).toBe('succeeded');
  });

  it('takes a wallet payload only with its signed text unchanged', async () => {
    const { simulator, api } = await startSpreedly();
    const vault = (kind, payment_data) =>
      api('POST', '/payment_methods', { payment_method: { [kind]: { payment_data } } });
    const google = JSON.parse(simulator.walletPayload('googlePay', '5555555555554444'));
    expect((await vault('google_pay', google)).transaction.payment_method.card_type).toBe('master');
    const signedMessage = JSON.stringify(JSON.parse(google.signedMessage));
    expect((await vault('google_pay', { ...google, signedMessage })).status).toBe(422);
    expect((await vault('google_pay', { ...google, signature: 'foreign' })).transaction.payment_method.card_type).toBe(
      'visa',
    );
    expect((await vault('apple_pay', JSON.parse(simulator.walletPayload('applePay', VISA)))).status).toBe(201);
  });

  it('answers inquiries in both shapes, and announces and lists updates', async () => {
    const spreedly = await startSpreedly();
    const { simulator, api, advance, posts, pay } = spreedly;
    const token = await retained(spreedly);
    const inquire = () =>
      api('POST', '/card_refresher/inquiry', { card_refresher_inquiry: { payment_method_token: token, region: 'NA' } });
    simulator.setCardUpdate(token, 'ReplacePaymentMethod', { year: 2035 });
    expect((await inquire()).inquiry.transaction.payment_method.year).toBe(2035);
    simulator.readings.refresherReply = 'openapi';
    expect((await inquire()).transaction.card_refresh_transaction.transaction_type).toBe('NoUpdate');
    simulator.pushCardUpdate(token, 'ClosePaymentMethod');
    await advance(0);
    expect(posts.map((post) => JSON.parse(post.body).transactions.length)).toEqual([2]);
    const { payment_method_events } = await api('GET', '/payment_methods/events?event_type=ClosePaymentMethod');
    expect(payment_method_events).toMatchObject([{ payment_method_key: token }]);
    expect((await pay({ payment_method_token: token })).transaction.response.error_code).toBe('invalid_account');
  });

  it('exports by template, leaves out unknown cards, and fails past 1 MB', async () => {
    const spreedly = await startSpreedly();
    const { simulator, api, advance, posts } = spreedly;
    const token = await retained(spreedly, { full_name: 'A B&C', month: 4, year: 2030 });
    const { receiver } = await api('POST', '/receivers', {
      receiver: { receiver_type: 'test', hostnames: 'sftp://files.example' },
    });
    const send = (body, url = 'sftp://files.example/cards.csv') =>
      api('POST', `/receivers/${receiver.token}/export`, {
        export: { payment_method_tokens: [token, 'gone'], url, body, callback_url: 'http://127.0.0.1/exports' },
      });
    expect((await send('x', 'sftp://elsewhere.example/cards.csv')).status).toBe(422);
    const row =
      '{{ credit_card_number }},{{credit_card_last_name}},{{{credit_card_last_name}}},{{#format_date}}%m%y,{{credit_card_expiration_date}}{{/format_date}}';
    expect((await send(`{{#payment_methods}}${row}\n{{/payment_methods}}`)).status).toBe(202);
    await advance(60);
    const large = (await send('x'.repeat(1_000_001))).transaction.token;
    await advance(60);
    expect(simulator.exportedFiles('env')).toEqual([
      { url: 'sftp://files.example/cards.csv', body: `${VISA},B&amp;C,B&C,0430\n` },
    ]);
    expect(JSON.parse(posts[0].body).transactions).toMatchObject([
      { state: 'completed', payment_methods_excluded: [{ gone: 'Unable to find the specified payment method.' }] },
    ]);
    expect((await api('GET', `/transactions/${large}`)).transaction.state).toBe('failed');
  });
});

describe('offsite payments and callbacks', () => {
  it.each(SIGNED_EXAMPLES)('signs the published example of $day', ({ secret, entry, signed }) => {
    expect(signedBlock(secret, entry, signed.fields)).toEqual(signed);
  });

  it('stays payable after a failed try, and sends signed XML by default', async () => {
    const { simulator, pay, advance, posts, books } = await startSpreedly();
    const { token } = (await pay({ ...OFFSITE, callback_format: undefined, order_id: 'a<b' })).transaction;
    expect(simulator.payOffsite(token, 'failed_try').returnUrl).toBe(
      `http://127.0.0.1/back?transaction_token=${token}`,
    );
    expect(books()).toEqual([]);
    simulator.payOffsite(token, 'succeeded');
    await advance(0);
    const batch = new XMLParser({ parseTagValue: false }).parse(posts[0].body).transactions.transaction;
    expect(batch.map((entry) => entry.state).sort()).toEqual(['pending', 'succeeded']);
    for (const { signed, ...entry } of batch) {
      const values = signed.fields.split(' ').map((name) => entry[name]);
      expect(signed.signature).toBe(createHmac('sha1', 'signing').update(values.join('|')).digest('hex'));
    }
    expect(books()).toEqual(['charge 1000 captured']);
  });

  it('delivers a delayed callback after a newer one, and gives up on a receiver that keeps failing', async () => {
    const { simulator, pay, advance, posts, faults, world, books } = await startSpreedly();
    const { token } = (await pay(OFFSITE)).transaction;
    faults.add('Callback', 'delay');
    simulator.payOffsite(token, 'processing');
    await advance(1);
    simulator.settleOffsite(token, false);
    await advance(3600);
    expect(posts.map((post) => JSON.parse(post.body).transactions[0].state)).toEqual([
      'gateway_processing_failed',
      'processing',
    ]);
    world.callbackStatus = 500;
    simulator.payOffsite((await pay(OFFSITE)).transaction.token, 'succeeded');
    await advance(30 * 86_400);
    expect(posts).toHaveLength(2 + 6);
    expect(simulator.nextDueAt()).toBeUndefined();
    expect(books()).toEqual(['charge 1000 declined', 'charge 1000 captured']);
  });
});
