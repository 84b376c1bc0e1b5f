import { describe, expect, it } from 'vitest';
import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { dieAfter } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

async function paid(body = {}, settings = {}) {
  const club = await world.club(settings);
  const payment = (await club.charge(body)).body;
  const path = `/payments/${payment.id}`;
  return {
    club,
    payment,
    path,
    act: (action, request?, options?) => club.call('POST', `${path}/${action}`, request, options),
  };
}

describe('refunds', () => {
  it('gives back part, then the rest, and no more', async () => {
    const { club, path, act } = await paid();
    const first = await act('refunds', { amount: 1200 }, { idempotencyKey: 'k' });
    expect([first.status, first.body.status]).toEqual([201, 'succeeded']);
    expect((await act('refunds', { amount: 1200 }, { idempotencyKey: 'k' })).body).toEqual(first.body);
    expect((await act('refunds', { amount: 3801 })).body.code).toBe('refund_too_large');
    expect((await act('refunds')).body.amount).toBe(3800);
    expect((await act('refunds')).body.code).toBe('refund_too_large');
    expect(await club.get(path)).toMatchObject({ status: 'succeeded', refundedAmount: 5000, refundableAmount: 0 });
    expect(await club.captured('refund')).toEqual([1200, 3800]);
  });

  it('never pass the capture when sent at once', async () => {
    const { club, act } = await paid();
    const replies = await Promise.all(Array.from({ length: 12 }, () => act('refunds', { amount: 1500 })));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 201, 201, ...Array(9).fill(422)]);
    expect(await club.captured('refund')).toEqual([1500, 1500, 1500]);
  });

  it('are settled when the function dies just after sending', async () => {
    const { club, path, act } = await paid();
    world.intercept = dieAfter('transport', (request) => request.body.includes('"TYPE":"R"'));
    await act('refunds');
    expect(world.takeErrors()).toHaveLength(1);
    expect((await act('refunds', { amount: 1 })).body.code).toBe('refund_too_large');
    await world.advance({ minutes: 3 });
    expect([(await club.get(path)).refundedAmount, await club.captured('refund')]).toEqual([5000, [5000]]);
  });

  it('are 202, never 503, when the outcome cannot be written for contention', async () => {
    const { club, path, act } = await paid();
    let hasSent = false;
    world.intercept = (services, name) => {
      const transport = (request) => services.transport(request).finally(() => (hasSent = true));
      const put = (...args) => (hasSent ? Promise.resolve(false) : services.table.put(...args));
      return name === 'api' ? { ...services, transport, table: { ...services.table, put } } : services;
    };
    expect((await act('refunds')).status).toBe(202);
    await world.advance({ minutes: 3 });
    expect([(await club.get(path)).refundedAmount, await club.captured('refund')]).toEqual([5000, [5000]]);
  });

  it('say so when a recovered sale has no card token', async () => {
    await world.fault('Sale', 'lose_reply');
    const { act } = await paid();
    await world.advance({ minutes: 1 });
    expect((await act('refunds')).body.code).toBe('card_token_missing');
  });
});

describe.each([
  ['assumed', DEFAULT_READINGS],
  ['alternative', ALTERNATIVE_READINGS],
  ['ignored filter', { ...DEFAULT_READINGS, queryReferenceFilter: 'neither' }],
])('lost answers, under the %s readings', (_name, readings) => {
  it.each([
    ['lose_reply', 4000, [4000]],
    ['lose_request', 0, []],
  ])('counts a refund after %s until it is known', async (fault, refundedAmount, ledger) => {
    world.sandbox.sportspay.readings = readings;
    const { club, path, act } = await paid();
    await world.fault('Refund', fault);
    expect((await act('refunds', { amount: 4000 })).body.status).toBe('unknown');
    expect((await act('refunds', { amount: 1001 })).body.code).toBe('refund_too_large');
    expect((await act('void')).status).toBe(409);
    await world.advance({ minutes: 20 });
    expect(await club.get(path)).toMatchObject({ refundedAmount, refundableAmount: 5000 - refundedAmount });
    expect(await club.captured('refund')).toEqual(ledger);
  });

  it.each([
    ['manual', 'capture', 'Completion', 'lose_reply', 'succeeded', 'captured'],
    ['manual', 'capture', 'Completion', 'lose_request', 'authorized', 'authorized'],
    ['manual', 'void', 'Completion', 'lose_reply', 'voided', 'voided'],
    ['manual', 'void', 'Completion', 'lose_request', 'authorized', 'authorized'],
    ['automatic', 'void', 'Void', 'lose_reply', 'voided', 'voided'],
    ['automatic', 'void', 'Void', 'lose_request', 'succeeded', 'captured'],
  ])('%s capture, then %s by %s with %s', async (capture, action, message, fault, status, onBooks) => {
    world.sandbox.sportspay.readings = readings;
    const { club, path, act } = await paid({ capture });
    await world.advance({ minutes: 1 });
    await world.fault(message, fault);
    expect((await act(action)).body.status).toBe('unknown');
    expect((await act('capture')).status).toBe(409);
    await world.advance({ minutes: 20 });
    expect([(await club.get(path)).status, await club.ledger()]).toMatchObject([status, [{ status: onBooks }]]);
  });
});

describe('authorizations', () => {
  it('captures part, and caps refunds at that', async () => {
    const { club, payment, act } = await paid({ capture: 'manual' });
    expect((await act('refunds')).status).toBe(409);
    expect((await act('capture', { amount: 5001 })).body.code).toBe('capture_too_large');
    expect((await act('capture', { amount: 3000 })).body).toMatchObject({
      status: 'succeeded',
      amount: 3000,
      refundableAmount: 3000,
    });
    expect(await club.captured()).toEqual([3000]);
    expect(await club.eventTypes(payment.id)).toEqual(['payment.authorized', 'payment.succeeded']);
  });

  it('lets one of a capture and a void win', async () => {
    const { club, path, act } = await paid({ capture: 'manual' });
    const { secret: key } = await world.must('POST', '/v1/keys', { name: 'w', scopes: ['write'] });
    const replies = await Promise.all([act('capture', {}, { key }), act('void', {}, { key })]);
    expect(replies.filter(({ status }) => status === 201)).toHaveLength(1);
    const [{ status }] = await club.ledger();
    expect((await club.get(path)).status).toBe(status === 'captured' ? 'succeeded' : 'voided');
  });

  it('cannot void a settled charge, which stays refundable', async () => {
    const { club, path, act } = await paid();
    await world.advance({ days: 1 });
    expect((await act('void')).body).toMatchObject({ status: 402, payment: { status: 'succeeded' } });
    expect((await club.get(path)).refundableAmount).toBe(5000);
  });
});

describe('fees', () => {
  const customerPay = { sportspay: { customerPay: true } };

  it('quotes, sends and records a processing fee and a fee that the payer pays', async () => {
    const platformFee = { amount: 300, paidBy: 'auto' };
    const { club, payment, act } = await paid({ amount: 10_000, platformFee }, customerPay);
    const expected = {
      payerPays: 10_568,
      merchantGets: 10_000,
      platformGets: 300,
      processingFee: 268,
      splitToOthers: 0,
    };
    expect(payment.breakdown).toEqual(expected);
    expect(await club.post('/sportspay/fee-quotes', { amount: 10_000, platformFee })).toEqual(expected);
    const keys = await Promise.all(
      [1, 2].map(() => club.post('/sportspay/tokenization-keys', { amount: 10_000, platformFee })),
    );
    expect([keys[0].quote, keys[0].apiKey === keys[1].apiKey]).toEqual([expected, false]);

    await act('refunds', { amount: 100, platformFee: 200 });
    expect((await act('refunds', { amount: 100, platformFee: 101 })).body.errors[0].path).toBe('platformFee');
    expect(await club.ledger()).toMatchObject([
      { amount: 10_000, userFee: 268, platformFee: 300 },
      { amount: 100, platformFee: 200 },
    ]);
  });

  it('takes a fee from the merchant, and sends splits and report lines', async () => {
    const reporting = {
      accounts: [{ description: 'Équipement', amount: 5000 }],
      splits: [{ terminalId: 'LEAGUE01', group: 'LEAGUE', amount: 1000 }],
    };
    const { club, payment } = await paid({ platformFee: { amount: 250, paidBy: 'auto' }, reporting });
    expect(payment.breakdown).toEqual({
      payerPays: 5000,
      merchantGets: 3750,
      platformGets: 250,
      processingFee: 0,
      splitToOthers: 1000,
    });
    expect(await club.ledger()).toMatchObject([
      {
        platformCharge: 250,
        lists: { ACCOUNT: [{ DESC: 'Equipement', AMT: '50.00' }], SPLIT: [{ RECV: 'LEAGUE01', AMT: '10.00' }] },
      },
    ]);
    expect((await club.charge({ amount: 900, reporting })).body.errors[0].path).toBe('reporting.accounts');
  });

  it('refuses a quote that is too low, with nothing charged', async () => {
    const { club, payment } = await paid({ processingFee: 1 }, customerPay);
    expect([payment.payment.decline.code, await club.ledger()]).toEqual(['fee_rejected', []]);
  });
});

describe('a function that dies just after sending', () => {
  const dieAfterSending = () => (world.intercept = dieAfter('transport', () => true));

  it.each([
    ['automatic', 'succeeded', 'captured'],
    ['manual', 'authorized', 'authorized'],
  ])('a charge with %s capture leaves one line on the books', async (capture, status, onBooks) => {
    const club = await world.club();
    const order = { orderId: 'spring-fees', capture };
    dieAfterSending();
    expect((await club.charge(order)).status).toBe(500);
    expect(world.takeErrors()).toHaveLength(1);
    expect((await club.charge(order)).status).toBe(409);
    await world.advance({ minutes: 3 });
    expect((await club.get('/payments')).data).toMatchObject([{ status }]);
    expect(await club.ledger()).toMatchObject([{ status: onBooks, amount: 5000 }]);
  });

  it.each([
    ['capture', 'manual', 'succeeded', 'captured'],
    ['void', 'manual', 'voided', 'voided'],
    ['void', 'automatic', 'voided', 'voided'],
  ])('a %s after %s capture ends as the books say', async (action, capture, status, onBooks) => {
    const { club, path, act } = await paid({ capture });
    await world.advance({ minutes: 1 });
    dieAfterSending();
    expect((await act(action)).status).toBe(500);
    expect(world.takeErrors()).toHaveLength(1);
    await world.advance({ minutes: 20 });
    expect([(await club.get(path)).status, await club.ledger()]).toMatchObject([status, [{ status: onBooks }]]);
  });
});
