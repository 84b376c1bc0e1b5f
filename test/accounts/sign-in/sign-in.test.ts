import { describe, expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const tokenOf = ({ url }) => new URLSearchParams(new URL(url).hash.slice(1)).get('token');
const exchange = (link) => world.call('POST', '/v1/console-sessions', undefined, { key: tokenOf(link) });
const signIn = async (club, body = {}, options = {}) =>
  (await exchange(await club.post('/console-links', body, options))).body.secret;
const keyWith = (scopes, more = {}) => world.must('POST', '/v1/keys', { name: 'Site', scopes, ...more });
const statusAs = async (key, club) => (await club.call('GET', '/payments', undefined, { key })).status;

describe('a sign-in link', () => {
  it('survives being fetched, and gives one session however many exchange it at once', async () => {
    const link = await (await world.club()).post('/console-links');
    expect(new URL(link.url)).toMatchObject({ pathname: '/console', search: '' });
    const page = await fetch(link.url);
    expect(page.status).toBe(200);
    expect(page.headers.get('content-security-policy')).not.toContain('unsafe');
    const replies = await Promise.all(Array.from({ length: 10 }, () => exchange(link)));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, ...Array(9).fill(409)]);
  });

  it('expires, opens nothing else, and is refused once altered', async () => {
    const club = await world.club();
    const link = await club.post('/console-links', { expiresInSeconds: 60 });
    expect(await statusAs(tokenOf(link), club)).toBe(404);
    expect((await world.call('GET', '/v1/caller', undefined, { key: tokenOf(link) })).status).toBe(404);
    expect((await exchange({ url: link.url.replace(club.id, (await world.club()).id) })).status).toBe(401);
    expect((await world.call('POST', '/v1/console-sessions')).body.code).toBe('link_token_required');
    await world.advance({ seconds: 61 });
    expect((await exchange(link)).status).toBe(401);
  });

  it('gives one merchant, and no scope that its maker lacks', async () => {
    const [club, other] = [await world.club(), await world.club()];
    const { secret: key } = await keyWith(['read', 'write'], { merchantId: club.id });
    expect((await club.call('POST', '/console-links', { scopes: ['refund'] }, { key })).status).toBe(403);
    expect((await other.call('POST', '/console-links', {}, { key })).status).toBe(404);
    expect((await club.call('POST', '/console-links', { scopes: ['admin'] })).status).toBe(422);
    const session = await signIn(club, { scopes: ['write'] }, { key });
    const caller = await world.must('GET', '/v1/caller', undefined, { key: session });
    expect(caller).toMatchObject({ scopes: ['read', 'write'], merchantId: club.id, isConsoleSession: true });
    expect([await statusAs(session, club), await statusAs(session, other)]).toEqual([200, 404]);
    expect((await club.call('POST', '/console-links', {}, { key: session })).body.code).toBe('api_key_required');
  });

  it('has room for the longest names', async () => {
    const user = { id: '"'.repeat(100), name: '語'.repeat(100) };
    const key = await signIn(await world.club(), { user });
    expect((await world.must('GET', '/v1/caller', undefined, { key })).user).toEqual(user);
  });
});

describe('a console session', () => {
  it('ends at sign-out, at its time, and with the key that opened it', async () => {
    const club = await world.club();
    const lasting = await keyWith(['read']);
    const brief = await keyWith(['read'], { expiresAt: new Date(world.sandbox.now() + 100_000).toISOString() });
    const sessions = [
      await signIn(club),
      await signIn(club, {}, { key: lasting.secret }),
      await signIn(club, { sessionSeconds: 100 }),
      await signIn(club, {}, { key: brief.secret }),
    ];
    const statuses = () => Promise.all(sessions.map((key) => statusAs(key, club)));
    expect(await statuses()).toEqual([200, 200, 200, 200]);
    await world.must('DELETE', '/v1/console-sessions/current', undefined, { key: sessions[0] });
    await world.must('DELETE', `/v1/keys/${lasting.id}`);
    expect(await statuses()).toEqual([401, 401, 200, 200]);
    await world.advance({ seconds: 101 });
    expect(await statuses()).toEqual([401, 401, 401, 401]);
    expect((await world.call('DELETE', '/v1/console-sessions/current')).status).toBe(409);
  });

  it("puts the person's id in events, and not their name", async () => {
    const club = await world.club();
    const key = await signIn(club, { scopes: ['refund'], user: { id: 'u-17', name: 'Sam Sample' } });
    await club.post(`/payments/${(await club.charge()).body.id}/refunds`, {}, { key });
    const events = await club.events();
    expect(events.at(-1)).toMatchObject({ type: 'refund.succeeded', actor: 'key:root:user:u-17' });
    expect(JSON.stringify(events)).not.toContain('Sam Sample');
  });
});
