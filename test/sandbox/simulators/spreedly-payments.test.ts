import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ALTERNATIVE_READINGS } from '#sandbox/simulators/spreedly/index.js';
import { OFFSITE, startSpreedly, VISA } from './spreedly-harness.js';

const part = (amount) => ({ transaction: { amount, currency_code: 'EUR' } });

describe('payments', () => {
  it('charges twice for a repeated order id, and reports a decline as a 422 transaction', async () => {
    const { pay, books, simulator } = await startSpreedly();
    expect(await pay({ order_id: 7 })).toMatchObject({
      status: 200,
      transaction: {
        order_id: '7',
        state: 'succeeded',
        payment_method: { number: 'XXXX-XXXX-XXXX-1111', verification_value: '' },
      },
    });
    await pay({ order_id: 7 });
    const declined = await pay({}, { card: '4012888888881881' });
    expect(declined).toMatchObject({
      status: 422,
      transaction: {
        gateway_transaction_id: null,
        message: 'Unable to process the purchase transaction.',
        response: { error_code: '' },
      },
    });
    expect(declined.transaction).not.toHaveProperty('message_key');
    expect(books()).toEqual(['charge 1000 captured', 'charge 1000 captured', 'charge 1000 declined']);
    expect(simulator.received.get('Purchase')).toBe(3);
  });

  it('refuses bad requests with errors and moves nothing', async () => {
    const { pay, api, books, simulator } = await startSpreedly();
    expect((await pay({ amount: -1 })).errors[0].key).toBe('errors.greater_than_or_equal_to');
    expect((await pay({ currency_code: 'euro' })).errors[0].message).toBe('Currency code is invalid');
    expect((await pay({ ip: '1.1.1.1, 2.2.2.2' })).status).toBe(422);
    expect((await api('GET', '/transactions', undefined, { authorization: `Basic ${btoa('env:no')}` })).status).toBe(
      401,
    );
    simulator.addEnvironment({ environmentKey: 'other', accessSecret: 'x', gateways: [] });
    expect((await pay({ payment_method_token: simulator.tokenize('other', VISA) })).status).toBe(422);
    expect(books()).toEqual([]);
  });

  it('keeps one line through capture or void, and stops an over-refund', async () => {
    const { pay, api, books } = await startSpreedly();
    const held = (await pay({ order_id: 'a' }, { action: 'authorize' })).transaction.token;
    expect((await api('POST', `/transactions/${held}/capture`, part(44))).status).toBe(422);
    const capture = (await api('POST', `/transactions/${held}/capture`, part(800))).transaction;
    expect(capture).toMatchObject({ order_id: null, reference_token: held, amount: 800 });
    expect((await api('POST', `/transactions/${held}/capture`)).status).toBe(422);
    expect((await api('POST', `/transactions/${capture.token}/credit`, part(500))).status).toBe(200);
    expect((await api('POST', `/transactions/${capture.token}/credit`, part(301))).status).toBe(422);
    const other = (await pay({}, { action: 'authorize' })).transaction.token;
    expect((await api('POST', `/transactions/${other}/void`)).transaction).not.toHaveProperty('amount');
    expect(books()).toEqual([
      'charge 800 captured',
      'refund 500 captured',
      'refund 301 declined',
      'charge 1000 voided',
    ]);
  });

  it('shows a second capture and an over-refund in the books when nothing stops them', async () => {
    const { pay, api, books } = await startSpreedly({ overRefunds: 'allowed', repeatedCaptures: 'allowed' });
    const held = (await pay({}, { action: 'authorize' })).transaction.token;
    await api('POST', `/transactions/${held}/capture`);
    const capture = (await api('POST', `/transactions/${held}/capture`)).transaction.token;
    await api('POST', `/transactions/${capture}/credit`, part(1500));
    expect(books()).toEqual(['charge 1000 captured', 'charge 1000 captured', 'refund 1500 captured']);
  });

  it('verifies the card that has no funds, but never charges it', async () => {
    const { pay, books } = await startSpreedly();
    expect((await pay({}, { card: '4000000000000341', action: 'verify' })).status).toBe(200);
    expect((await pay({}, { card: '4000000000000341' })).transaction.response.error_code).toBe('insufficient_funds');
    expect(books()).toEqual(['charge 1000 declined']);
  });

  it('keeps its books, first secret and timers across a restart', async () => {
    const directory = mkdtempSync(join(tmpdir(), 'spreedly-'));
    onTestFinished(() => rmSync(directory, { recursive: true }));
    const before = await startSpreedly({}, directory);
    const { token } = (await before.pay(OFFSITE)).transaction;
    before.simulator.payOffsite(token, 'processing');
    const after = await startSpreedly({}, directory);
    after.simulator.addEnvironment({ ...after.environment, accessSecret: 'changed' });
    await after.advance(6 * 86_400);
    expect((await after.api('GET', `/transactions/${token}`)).transaction.state).toBe('succeeded');
    expect(after.books()).toEqual(['charge 1000 captured']);
    expect(after.posts).toHaveLength(2);
  });

  it('answers in the other shapes under the alternative readings', async () => {
    const { pay, api, faults, advance, books } = await startSpreedly(ALTERNATIVE_READINGS);
    const { status, transaction } = await pay({ retry: { gateway_tokens: ['two'] } });
    expect(status).toBe(201);
    expect(transaction).toMatchObject({
      payment_method: { month: '12', storage_state: 'used' },
      payment_snapshot: { gateways: ['one', 'two'] },
    });
    expect((await api('POST', `/transactions/${transaction.token}/credit`)).transactions).toHaveLength(1);
    faults.add('Purchase', 'lose_reply');
    await expect(pay()).rejects.toThrow();
    await advance(60);
    const listed = async (path) => (await api('GET', path)).transactions.map((entry) => entry.transaction_type);
    expect(await listed('/transactions')).toEqual(['Purchase', 'Credit', 'Purchase']);
    expect(await listed(`/payment_methods/${transaction.payment_method.token}/transactions`)).toEqual(['Purchase']);
    expect(books()).toEqual(['charge 1000 captured', 'refund 1000 captured', 'charge 1000 captured']);
  });
});

describe('faults and lists', () => {
  it.each([
    ['lose_request', 'no answer', 0],
    ['lose_reply', 'no answer', 1],
    ['garbled_reply', 'no answer', 1],
    ['outage', 'errors.circuit_breaker_open', 0],
    ['hidden_success', 'gateway_processing_result_unknown', 1],
    ['duplicate', 'succeeded', 2],
    ['decline', 'gateway_processing_failed', 0],
    ['bad_credentials', 'errors.access_denied', 0],
    ['rate_limit', 'errors.too_many_requests', 0],
  ])('%s gives %s and %i charges', async (fault, heard, charges) => {
    const { pay, faults, books } = await startSpreedly();
    faults.add('Sale', fault);
    const reply = await pay().catch(() => ({}));
    expect(reply.transaction?.state ?? reply.errors?.[0].key ?? 'no answer').toBe(heard);
    expect(books().filter((line) => line.endsWith('captured'))).toHaveLength(charges);
  });

  it('resolves an unknown result only on a gateway that can be asked', async () => {
    const { pay, api, faults, simulator, environment } = await startSpreedly();
    faults.add('Purchase', 'hidden_success');
    const path = `/transactions/${(await pay()).transaction.token}`;
    expect((await api('POST', `${path}/credit`)).errors[0].key).toBe('errors.reference_transaction_failed');
    expect((await api('PATCH', path)).transaction.original_transaction_updated).toBe(false);
    simulator.addEnvironment({ ...environment, gateways: [{ token: 'one', type: 'worldpay' }] });
    expect((await api('PATCH', path)).transaction).toMatchObject({
      original_transaction_updated: true,
      state: 'succeeded',
    });
  });

  it('pages, lags, and allows 30 reads a minute', async () => {
    const { pay, api, advance } = await startSpreedly({ listLagSeconds: 60 });
    const tokens = [];
    for (const order_id of 'abc') tokens.push((await pay({ order_id })).transaction.token);
    const orders = async (query) =>
      (await api('GET', `/transactions${query}`)).transactions.map((entry) => entry.order_id);
    for (let read = 0; read < 30; read++) expect(await orders('')).toEqual([]);
    expect((await api('GET', '/transactions')).status).toBe(429);
    expect((await api('GET', '/gateways/one/transactions')).status).toBe(200);
    await advance(60);
    expect(await orders('?count=2')).toEqual(['a', 'b']);
    expect(await orders(`?since_token=${tokens[1]}`)).toEqual(['c']);
    expect(await orders(`?order=desc&since_token=${tokens[2]}`)).toEqual(['b', 'a']);
  });
});

describe('Recover', () => {
  const custom = (errors) => ({ custom_errors: { test: errors } });
  it.each([
    ['soft_decline', {}, 'two'],
    ['soft_decline', { mode: 'outage_only' }, 'one'],
    ['outage', { mode: 'outage_only' }, 'two'],
    ['hard_decline', {}, 'one'],
    ['hard_decline', custom({ error_codes: ['hard_decline'] }), 'two'],
    ['hard_decline', custom({ messages: ['insufficient funds'] }), 'one'],
    ['outage', custom({ error_codes: ['other'], override_error_codes: true }), 'one'],
  ])('after %s with %j ends on gateway %s', async (simulate_decline, retry, gateway) => {
    const { pay } = await startSpreedly();
    const { transaction } = await pay({
      retry: { gateway_tokens: ['two'], ...retry },
      gateway_specific_fields: { test: { simulate_decline } },
    });
    expect(transaction).toMatchObject({ gateway_token: gateway, succeeded: gateway === 'two' });
  });

  it('stops at a timeout on the primary, but charges twice after one on the first backup', async () => {
    const { pay, api, simulator, books } = await startSpreedly();
    const retry = { gateway_tokens: ['two', 'three'] };
    simulator.setGatewayBehaviour('one', 'timeout_not_charged');
    expect((await pay({ retry })).transaction.payment_snapshot.attempts).toBe(1);
    simulator.setGatewayBehaviour('one', 'outage');
    simulator.setGatewayBehaviour('two', 'timeout_charged');
    const snapshot = (await pay({ retry })).transaction.payment_snapshot;
    const { payment } = await api('GET', `/payments/${snapshot.payment_token}`);
    expect(payment.transactions.map((attempt) => attempt.gateway_token)).toEqual(['one', 'two', 'three']);
    expect(books()).toEqual(['charge 1000 captured', 'charge 1000 captured']);
  });

  it('runs nothing with a bad backup, and falls back on a primary with no error table', async () => {
    const { pay, simulator, environment, books } = await startSpreedly();
    expect((await pay({ retry: { gateway_tokens: ['nowhere'] } })).status).toBe(422);
    expect(books()).toEqual([]);
    simulator.addEnvironment({ ...environment, gateways: [{ token: 'one', type: 'moneris' }] });
    simulator.setGatewayBehaviour('one', 'soft_decline');
    expect((await pay({ retry: { gateway_tokens: ['two'] } })).transaction.payment_snapshot).toMatchObject({
      attempts: 1,
      mode: 'outage_only',
      messages: { retry_fallback: expect.any(String) },
    });
  });
});
