import { describe, expect, it } from 'vitest';
import { customer } from '#test/support/club.js';
import { dieAfter } from '#test/support/failures.js';
import { BOTH_READINGS, pay, spreedlyClub, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const loop = (row) => `{{#payment_methods}}${row}\n{{/payment_methods}}`;
const template = `number,name\n${loop('{{credit_card_number}},{{credit_card_last_name}}')}`;
const receiver = { type: 'test', hostnames: ['sftp://files.example'], user: 'dues', password: 'sftp-password' };

async function setUp(count: number) {
  const club = await spreedlyClub(world, { signingSecret: 'signing' }, { sportspay: {} });
  const { environmentKey, accessSecret } = club.settings.spreedly;
  const cards = [];
  for (let i = 0; i < count; i += 1) {
    const token = world.sandbox.spreedly.tokenize(environmentKey, '4111111111111111', { full_name: `Pat N${i}` });
    cards.push({ token, ...(await club.post('/payment-methods', { customer, source: { spreedlyToken: token } })) });
  }
  const request = {
    receiverId: (await club.post('/spreedly/receivers', receiver)).id,
    url: 'sftp://files.example/in/cards.csv',
    template,
  };
  return {
    club,
    cards,
    start: (body = {}, options = {}) => club.call('POST', '/card-exports', { ...request, ...body }, options),
    read: ({ body }) => club.get(`/card-exports/${body.id}`),
    files: () => world.sandbox.spreedly.exportedFiles(environmentKey),
    redactBehindOurBack: ({ token }) =>
      fetch(`${world.sandbox.spreedly.origin}/v1/payment_methods/${token}/redact.json`, {
        method: 'PUT',
        headers: { authorization: `Basic ${btoa(`${environmentKey}:${accessSecret}`)}` },
      }),
  };
}

describe.each(BOTH_READINGS)('under %s reading of each open question, an export', (_name, readings) => {
  it('ends with its callback, and names each card that was left out, and why', async () => {
    world.sandbox.spreedly.readings = { ...readings };
    const { club, cards, start, read, files, redactBehindOurBack } = await setUp(3);
    await club.must('DELETE', `/payment-methods/${cards[1].id}`);
    await redactBehindOurBack(cards[2]);
    const sportspayCard = (await club.charge()).body.paymentMethodId;
    await world.advance();
    const started = await start({ paymentMethodIds: [...cards.map(({ id }) => id), sportspayCard, 'pm_none'] });
    await world.advance({ seconds: 31 });
    expect(await read(started)).toMatchObject({
      status: 'succeeded',
      exportedCount: 1,
      excluded: [
        { paymentMethodId: cards[1].id, reason: 'It is deleted.' },
        { paymentMethodId: sportspayCard, reason: 'It is a SportsPay card.' },
        { paymentMethodId: 'pm_none', reason: 'There is no such saved card.' },
        { paymentMethodId: cards[2].id, reason: 'The payment method has been redacted.' },
      ],
    });
    expect(files()).toEqual([{ url: 'sftp://files.example/in/cards.csv', body: 'number,name\n4111111111111111,N0\n' }]);
    expect(await club.eventTypes(started.body.id)).toEqual(['card_export.created', 'card_export.succeeded']);
  });

  it("can have Dues's id in each row", async () => {
    const { cards, start, files } = await setUp(1);
    await start({ template: loop('{{payment_method_id}}') });
    await world.advance({ seconds: 31 });
    expect(files()).toMatchObject([{ body: `${cards[0].id}\n` }]);
  });

  it('is split into files of under 1 MB, and polled to its end', async () => {
    world.sandbox.spreedly.readings = { ...readings };
    const { start, read, files } = await setUp(5);
    await world.fault('Callback', 'lose_request', 100);
    const wide = '{{#format_text}}%-4000s,{{credit_card_last_name}}{{/format_text}}'.repeat(70);
    const started = await start({ template: loop(wide) });
    await world.advance({ minutes: 5 });
    expect(await read(started)).toMatchObject({ status: 'succeeded', exportedCount: 5 });
    expect(
      files()
        .map(({ url }) => url.split('/').at(-1))
        .sort(),
    ).toEqual(['cards-1.csv', 'cards-2.csv']);
    const sizes = files().map(({ body }) => body.length);
    expect([Math.max(...sizes) < 1_000_000, sizes[0] + sizes[1]]).toEqual([true, 5 * 280_001]);
  });
});

describe('an export', () => {
  it.each([
    ['lose_reply', 'succeeded', 1],
    ['lose_request', 'failed', 0],
  ])('after %s is looked up, and not sent again', async (fault, status, written) => {
    const { club, start, read, files } = await setUp(1);
    const calls = watchCalls(club);
    await world.fault('Export', fault);
    const started = await start({}, { idempotencyKey: 'k' });
    await world.advance({ hours: 1 });
    expect((await start({}, { idempotencyKey: 'k' })).body.id).toBe(started.body.id);
    expect([(await read(started)).status, files().length]).toEqual([status, written]);
    expect(calls.filter(({ action }) => action === 'export')).toHaveLength(1);
  });

  it('ends although its worker was killed after the call', async () => {
    const { start, read } = await setUp(1);
    world.intercept = dieAfter('transport', ({ url }) => url.endsWith('/export.json'));
    const started = await start();
    await world.advance({ minutes: 10 });
    expect([(await read(started)).status, world.takeErrors().length]).toEqual(['succeeded', 1]);
  });

  it("fails with Spreedly's reason", async () => {
    const { start, read } = await setUp(1);
    const started = await start({ template: loop('{{#unheard_of}}x{{/unheard_of}}') });
    await world.advance({ minutes: 2 });
    expect(await read(started)).toMatchObject({
      status: 'failed',
      excludedCount: 1,
      files: [{ error: expect.stringContaining('unheard_of') }],
    });
  });

  it('needs the admin scope, a receiver of that host, a whole template and a card', async () => {
    const { club, start } = await setUp(0);
    const { secret: key } = await world.must('POST', '/v1/keys', { name: 'k', scopes: ['read', 'write', 'refund'] });
    expect([
      (await start({}, { key })).status,
      (await club.call('POST', '/spreedly/receivers', receiver, { key })).status,
    ]).toEqual([403, 403]);
    const pathOf = async (body) => (await start(body)).body.errors[0].path;
    expect(await pathOf({ url: 'sftp://files.example.org/f' })).toBe('url');
    expect(await pathOf({ url: 'sftp://u:p@files.example/f' })).toBe('url');
    expect(await pathOf({ template: '{{#payment_methods}}' })).toBe('template');
    expect((await start()).body.code).toBe('nothing_to_export');
    expect((await club.call('POST', '/spreedly/receivers', { ...receiver, type: 'unheard' })).body.code).toBe(
      'gateway_rejected',
    );
    await club.must('DELETE', `/spreedly/receivers/${(await club.get('/spreedly/receivers')).data[0].id}`);
    expect((await start()).status).toBe(409);
  });
});

it('exports a card that a payment has only just named', async () => {
  const { club, start, files } = await setUp(0);
  // The publisher, which would save the card, hears nothing.
  world.intercept = ({ queues, ...services }) => ({
    ...services,
    queues: { send: async (lane, ...rest) => lane === 'events' || queues.send(lane, ...rest) },
  });
  const { paymentMethodId } = (await pay(club)).body;
  expect((await start({ paymentMethodIds: [paymentMethodId] })).status).toBeLessThan(300);
  world.intercept = undefined;
  await world.advance({ minutes: 2 });
  expect(files()).toMatchObject([{ body: expect.stringContaining('4111111111111111') }]);
});
