import { describe, expect, it } from 'vitest';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld({ withDemo: true });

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
