import { describe, expect, it } from 'vitest';
import { loadMerchant } from '../../lib/merchants/merchant.js';
import { useWorld } from '../support/world.js';

const world = useWorld();

describe('merchants', () => {
  it('applies defaults, and never returns or openly stores a credential', async () => {
    const club = await world.club({ sportspay: { password: 'marker1secret' } });
    expect(club.merchant).toMatchObject({ timeZone: 'America/Toronto', currency: 'CAD', locale: 'en' });
    expect(club.merchant.notificationUrl).toMatch(/\/notifications\/sportspay\/club-\d+\/[0-9a-f]{40}$/);
    let stored = JSON.stringify([club.merchant, await club.get('')]);
    for await (const item of world.sandbox.account.dynamo.scan()) stored += JSON.stringify(item);
    expect(stored).toContain(club.terminalId);
    expect(stored).not.toContain('marker1secret');
  });

  it('binds the data key to its merchant', async () => {
    const [one, other] = [await world.club(), await world.club()];
    const { wrappedKey } = await loadMerchant(world.ctx, one.id);
    await expect(world.ctx.kms.unwrap(other.id, wrappedKey)).rejects.toThrow('InvalidCiphertext');
  });

  it('keeps credentials and URLs when a later PUT leaves them out, and reports only real changes', async () => {
    const club = await world.club();
    await club.must('PUT', '', club.settings);
    const renamed = await club.must('PUT', '', { name: 'Renamed' });
    expect(renamed).toMatchObject({ name: 'Renamed', notificationUrl: club.merchant.notificationUrl });
    expect((await loadMerchant(world.ctx, club.id)).secrets.sportspay.password).toBe(club.settings.sportspay.password);
    expect(await club.eventTypes(club.id)).toEqual(['merchant.updated']);
  });

  it('names each bad field', async () => {
    const reply = await world.call('PUT', '/v1/merchants/bad', { timeZone: 'Mars/Base', currency: 'XYZ', colour: 1 });
    expect(reply.status).toBe(422);
    expect(reply.headers.get('content-type')).toBe('application/problem+json');
    expect(reply.body.errors.map(({ path }) => path).sort()).toEqual(['colour', 'currency', 'name', 'timeZone']);
  });

  it('pages through the merchants', async () => {
    for (let i = 0; i < 3; i += 1) await world.club();
    const first = await world.must('GET', '/v1/merchants?limit=2');
    const rest = await world.must('GET', `/v1/merchants?cursor=${first.nextCursor}`);
    const all = await world.must('GET', '/v1/merchants');
    expect([...first.data, ...rest.data]).toEqual(all.data);
    expect(rest.nextCursor).toBeNull();
  });
});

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
});
