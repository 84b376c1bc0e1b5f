import { Webhook as Standard } from 'standardwebhooks';
import { Webhook as Svix } from 'svix';
import { describe, expect, it, vi } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { startReceiver } from './receiver.js';

const world = useWorld();

async function raise(club, type = 'custom.step', count = 1) {
  const events = Array.from({ length: count }, () => ({ type, objectId: 'reg-1', data: { player: 'Zoé' } }));
  const { data } = await club.post('/events/batch', { events });
  await world.advance();
  return data;
}

async function subscribed(request = {}) {
  const [club, receiver] = [await world.club(), await startReceiver()];
  const endpoint = await club.post('/webhook-endpoints', { url: receiver.url, ...request });
  const path = `/webhook-endpoints/${endpoint.id}`;
  return { club, receiver, endpoint, path, deliveries: async () => (await club.get(`${path}/deliveries`)).data };
}

const verify = (secret, { body, headers }) => new Svix(secret).verify(body, headers);

describe('a webhook', () => {
  it("verifies with svix and standardwebhooks, whatever the sandbox's clock says", async () => {
    const { club, receiver, endpoint } = await subscribed();
    await world.advance({ days: 700 });
    const [event] = await raise(club);
    const [message] = receiver.received;
    expect(verify(endpoint.secret, message)).toEqual(event);
    expect(new Standard(endpoint.secret).verify(message.body, message.headers)).toEqual(event);
    expect(message).toMatchObject({ path: '/hook?token=hidden', headers: { 'webhook-id': event.id } });
    for await (const item of world.sandbox.account.dynamo.scan()) {
      expect(JSON.stringify(item)).not.toContain(endpoint.secret.slice('whsec_'.length));
    }
  });

  it('carries only later events of the chosen types, in order for one object', async () => {
    const [club, receiver] = [await world.club(), await startReceiver()];
    await raise(club, 'custom.team.old');
    await club.post('/webhook-endpoints', { url: receiver.url, types: ['custom.team.*'] });
    await raise(club, 'custom.other');
    await raise(club, 'custom.team.joined', 4);
    await raise(await world.club(), 'custom.team.joined');
    expect(receiver.offsets()).toEqual([2, 3, 4, 5]);
  });

  it('has as many events under way as the endpoint allows, and records each', async () => {
    const { club, receiver, path, deliveries } = await subscribed({ maxConcurrency: 1 });
    expect(await club.must('PATCH', path, { maxConcurrency: 30 })).toMatchObject({ maxConcurrency: 30 });
    const waiting = [];
    const seenAtEachAnswer = [];
    receiver.answer = (response) => {
      if (waiting.push(response) < 30) return;
      seenAtEachAnswer.push(receiver.received.length);
      for (const held of waiting.splice(0)) held.end();
    };
    const events = Array.from({ length: 60 }, (_, i) => ({ type: 'custom.step', objectId: `reg-${i}` }));
    await club.post('/events/batch', { events });
    await world.advance();
    expect(seenAtEachAnswer).toEqual([30, 60]);
    expect((await deliveries()).map(({ status }) => status)).toEqual(Array(50).fill('succeeded'));
  });

  it('is signed with both secrets while a rotation overlaps', async () => {
    const { club, receiver, endpoint, path } = await subscribed();
    const rotate = () => club.post(`${path}/rotate-secret`, {}, { idempotencyKey: 'once' });
    const { secret } = await rotate();
    expect((await rotate()).secret).toBe(secret);
    await raise(club);
    await world.advance({ days: 1 });
    await raise(club);
    const [during, after] = receiver.received;
    expect(verify(endpoint.secret, during)).toEqual(verify(secret, during));
    expect(verify(secret, after).offset).toBe(1);
    expect(() => verify(endpoint.secret, after)).toThrow('No matching signature');
  });

  it('is retried from its stored time when every delayed message is lost', async () => {
    const { club, receiver, deliveries } = await subscribed();
    const send = (queues) => async (lane, bodies, delay) => (delay ? undefined : queues.send(lane, bodies));
    world.intercept = (services) => ({ ...services, queues: { send: send(services.queues) } });
    receiver.fail(503);
    await raise(club);
    await world.advance({ minutes: 3 });
    receiver.fail(204);
    await world.advance({ hours: 1 });
    const [{ status, attempts, nextAttemptAt }] = await deliveries();
    expect([status, nextAttemptAt, attempts[0].httpStatus, attempts.at(-1).httpStatus]).toEqual([
      'succeeded',
      null,
      503,
      204,
    ]);
    expect(receiver.received).toHaveLength(attempts.length);
  });

  it('can be resent alone, or replayed from an offset', async () => {
    const { club, receiver, path, deliveries } = await subscribed();
    await raise(club, 'custom.step', 3);
    await club.post(`/webhook-deliveries/${(await deliveries()).at(-1).id}/resend`);
    await world.advance();
    expect(await club.post(`${path}/replay`, { offset: 1 })).toMatchObject({ offset: 1, lag: 2 });
    await world.advance();
    expect(receiver.offsets()).toEqual([0, 1, 2, 0, 1, 2]);
    expect((await deliveries()).map(({ attempts }) => attempts.length)).toEqual([2, 2, 2]);
  });
});

describe('an endpoint', () => {
  it('is disabled after three days of failure, with an event, and goes on when enabled', async () => {
    const { club, receiver, endpoint, path, deliveries } = await subscribed();
    receiver.fail(500);
    await raise(club);
    await world.advance({ hours: 71 });
    expect((await club.get(path)).status).toBe('enabled');
    await world.advance({ hours: 2 });
    const [{ status, attempts }] = await deliveries();
    const minutes = attempts.map(({ at }) => Math.floor((Date.parse(at) - Date.parse(attempts[0].at)) / 60_000));
    expect([status, ...minutes]).toEqual(['failed', 0, 0, 1, 5, 30, 120, 300, 720, 1440, 2880, 4320]);
    const data = { status: 'disabled', disabledReason: 'failing', url: new URL(receiver.url).origin };
    expect((await club.events())[1]).toMatchObject({ type: 'webhook_endpoint.disabled', objectId: endpoint.id, data });

    receiver.received.length = 0;
    receiver.fail(200);
    await raise(club);
    expect(receiver.offsets()).toEqual([]);
    await club.must('PATCH', path, { status: 'enabled' });
    await world.advance();
    expect(receiver.offsets().sort()).toEqual([1, 2]);
  });

  it('stays enabled when only one event keeps failing', async () => {
    const { club, receiver, path, deliveries } = await subscribed();
    receiver.answer = (response, { offset }) => void response.writeHead(offset === 0 ? 500 : 200).end();
    await raise(club);
    await world.advance({ days: 1 });
    await raise(club);
    await world.advance({ days: 3 });
    expect((await deliveries()).map(({ status }) => status)).toEqual(['succeeded', 'failed']);
    expect((await club.get(path)).status).toBe('enabled');
  });

  it('that hangs holds up no other, and is not waited for once for each event', async () => {
    const { club, receiver, deliveries } = await subscribed();
    const healthy = await startReceiver();
    await club.post('/webhook-endpoints', { url: healthy.url });
    let timeOut;
    const timedOut = new Promise((resolve) => (timeOut = () => resolve({ error: 'timeout' })));
    const hang = vi.fn(() => timedOut);
    const webhooks = (services) => (message) => (message.url === receiver.url ? hang() : services.webhooks(message));
    world.intercept = (services) => ({ ...services, webhooks: webhooks(services) });
    for (let i = 0; i < 20; i += 1) await club.post('/events', { type: 'custom.step', objectId: 'reg-1' });
    await vi.waitFor(() => expect(healthy.received).toHaveLength(20), 60_000);
    timeOut();
    await world.advance({ seconds: 10 });
    expect(hang).toHaveBeenCalledTimes(1);
    world.intercept = undefined;
    await world.advance({ minutes: 2 });
    expect((await deliveries()).map(({ status }) => status)).toEqual(Array(20).fill('succeeded'));
  });

  it("of the platform gets every merchant's events, and its own go to the platform's log", async () => {
    const [one, other, receiver] = [await world.club(), await world.club(), await startReceiver()];
    await raise(one);
    await world.advance({ seconds: 1 });
    const { id } = await world.must('POST', '/v1/platform/webhook-endpoints', { url: receiver.url });
    const path = `/v1/platform/webhook-endpoints/${id}`;
    const seen = () => receiver.received.splice(0).map(({ event }) => [event.merchantId, event.offset]);
    await raise(one);
    receiver.fail(410);
    await raise(other);
    expect(seen()).toEqual([
      [one.id, 1],
      [other.id, 0],
    ]);
    expect((await world.must('GET', '/v1/platform/events')).data).toMatchObject([
      { type: 'webhook_endpoint.disabled', merchantId: null, objectId: id, data: { disabledReason: 'gone' } },
    ]);

    receiver.fail(200);
    await raise(one);
    await world.must('PATCH', path, { status: 'enabled' });
    await world.advance({ minutes: 1 });
    expect(seen().sort()).toEqual(
      [
        [null, 0],
        [one.id, 2],
        [other.id, 0],
      ].sort(),
    );
    await world.must('POST', `${path}/replay`, { merchantId: one.id, offset: 'earliest' });
    await world.advance();
    expect(seen()).toEqual([
      [one.id, 0],
      [one.id, 1],
      [one.id, 2],
    ]);

    await world.must('DELETE', path);
    await world.advance();
    await raise(one);
    expect(seen()).toEqual([]);
    expect((await one.get('/consumers')).data.map(({ name }) => name)).not.toContain(`dues.webhook.${id}`);
  });

  it("of a merchant cannot replay another's log, and shows its whole URL only to an admin", async () => {
    const { club, path, receiver } = await subscribed();
    const other = await world.club();
    expect((await club.call('POST', `${path}/replay`, { offset: 0, merchantId: other.id })).status).toBe(422);
    expect((await other.call('GET', path)).status).toBe(404);
    const { secret: key } = await world.must('POST', '/v1/keys', { name: 'reader', scopes: ['read'] });
    expect((await club.call('GET', '/webhook-endpoints', undefined, { key })).text).not.toContain('hidden');
    expect((await club.get('/webhook-endpoints')).data).toMatchObject([{ url: receiver.url }]);
  });

  it('is made once for one key, and no more than 20 times', async () => {
    const [club, { url }] = [await world.club(), await startReceiver()];
    const add = (idempotencyKey, body = { url }) => club.call('POST', '/webhook-endpoints', body, { idempotencyKey });
    expect((await add('bad', { url: 'example' })).body.detail).toContain('url: Must be a URL');
    const first = (await add('0')).body;
    for (let i = 1; i < 20; i += 1) await add(String(i));
    expect((await add('0')).body).toEqual(first);
    expect((await add('20')).body.code).toBe('too_many_endpoints');
    await club.must('DELETE', `/webhook-endpoints/${first.id}`);
    await world.advance();
    expect((await add('20')).status).toBe(201);
  });
});
