import { describe, expect, it } from 'vitest';
import { checkEvent } from '#test/support/contract.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

describe('keys', () => {
  it('limits a key to its scopes and its merchant, until it is revoked', async () => {
    const [own, other] = [await world.club(), await world.club()];
    const { id, secret: key } = await world.must('POST', '/v1/keys', {
      name: 'a',
      scopes: ['read'],
      merchantId: own.id,
    });
    expect((await own.call('GET', '', undefined, { key })).body).toMatchObject({ id: own.id, notificationUrl: null });
    expect((await other.call('GET', '', undefined, { key })).status).toBe(404);
    expect((await own.call('PUT', '', { name: 'x' }, { key })).status).toBe(403);
    await world.must('DELETE', `/v1/keys/${id}`);
    expect((await own.call('GET', '', undefined, { key })).status).toBe(401);
  });

  it("keeps a merchant's admin from reaching past its merchant", async () => {
    const [own, other] = [await world.club(), await world.club()];
    const platform = await world.must('POST', '/v1/keys', { name: 'platform', scopes: ['read'] });
    const { secret: key } = await world.must('POST', '/v1/keys', { name: 'a', scopes: ['admin'], merchantId: own.id });
    const make = (body) => world.call('POST', '/v1/keys', { name: 'b', scopes: ['admin'], ...body }, { key });
    expect((await make({})).body.merchantId).toBe(own.id);
    expect((await make({ merchantId: other.id })).status).toBe(404);
    expect((await world.call('DELETE', `/v1/keys/${platform.id}`, undefined, { key })).status).toBe(404);
    expect((await world.must('GET', '/v1/keys', undefined, { key })).data).toHaveLength(2);
  });

  it('shows a secret once, and stores only its digest', async () => {
    const make = () => world.must('POST', '/v1/keys', { name: 'once', scopes: ['read'] }, { idempotencyKey: 'k' });
    const first = await make();
    expect(await make()).toEqual({ ...first, secret: null });
    for await (const item of world.sandbox.account.dynamo.scan()) {
      expect(JSON.stringify(item)).not.toContain(first.secret.slice(-64));
    }
  });

  it("reports a key's making and revoking once each, in the platform's log and with no secret", async () => {
    const club = await world.club();
    const body = { name: 'Site', scopes: ['read'], merchantId: club.id };
    const make = () => world.must('POST', '/v1/keys', body, { idempotencyKey: 'reported' });
    const { secret, ...key } = await make();
    await make();
    const revoked = await world.must('DELETE', `/v1/keys/${key.id}`);
    await world.must('DELETE', `/v1/keys/${key.id}`);

    expect(await club.events()).toEqual([]);
    const { data } = await world.must('GET', `/v1/platform/events?objectId=${key.id}`);
    for (const event of data) checkEvent(event);
    expect(data.map((event) => [event.type, event.actor, event.data])).toEqual([
      ['key.created', 'key:root', key],
      ['key.revoked', 'key:root', revoked],
    ]);
    expect(JSON.stringify(data)).not.toContain(secret.slice(-64));
  });

  it('reports signing in to the console and out of it in the same way', async () => {
    const club = await world.club();
    const { url } = await club.post('/console-links', { user: { id: 'u7', name: 'Tess Treasurer' } });
    const token = new URLSearchParams(new URL(url).hash.slice(1)).get('token');
    const { secret } = await world.must('POST', '/v1/console-sessions', {}, { key: token });
    await world.must('DELETE', '/v1/console-sessions/current', undefined, { key: secret });
    await world.advance();
    const { data } = await world.must('GET', '/v1/platform/events?offset=-2');
    expect(data).toMatchObject([
      { type: 'key.created', data: { merchantId: club.id } },
      { type: 'key.revoked', actor: 'key:root:user:u7' },
    ]);
    expect(JSON.stringify(data)).not.toContain('Tess');
  });
});
