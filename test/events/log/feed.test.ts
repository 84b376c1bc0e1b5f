import { describe, expect, it } from 'vitest';
import { openReview } from '#lib/reviews/steps.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld({ withDemo: true, environment: { EVENT_RETENTION_DAYS: '10' } });

const offsets = (page) => page.data.map(({ offset }) => offset);
const batch = (club, count, event = {}) =>
  club.post('/events/batch', { events: Array.from({ length: count }, () => ({ type: 'custom.step', ...event })) });
const keyWith = async (scopes, merchantId?) =>
  (await world.must('POST', '/v1/keys', { name: 'test', scopes, merchantId })).secret;

describe('the feed', () => {
  it('shows the snapshot, the version and the actor', async () => {
    const club = await world.club();
    const id = await openReview(world.ctx, {
      merchantId: club.id,
      type: 'payment_unknown',
      subject: 'a',
      summary: 'Look.',
    });
    const item = await club.post(`/review-items/${id}/resolve`, { note: 'Looked.' });
    const about = { merchantId: club.id, objectType: 'review_item', objectId: id };
    expect(await club.events()).toMatchObject([
      { ...about, offset: 0, type: 'review_item.opened', objectVersion: 1, actor: 'system', data: { status: 'open' } },
      { ...about, offset: 1, type: 'review_item.resolved', objectVersion: 2, actor: item.resolvedBy, data: item },
    ]);
  });

  it('reads from an offset, either end, a count and a time', async () => {
    const club = await world.club();
    expect(await club.get('/events')).toEqual({ data: [], nextOffset: 0, highWaterMark: 0 });
    const times = [];
    for (let run = 0; run < 5; run += 1) {
      times.push((await batch(club, 3)).data[0].createdAt);
      await world.advance({ hours: 1 });
    }
    const read = async (offset) => offsets(await club.get(`/events?limit=2&offset=${offset}`));
    for (let offset = 0; offset < 14; offset += 1) expect(await read(offset)).toEqual([offset, offset + 1]);
    for (const [run, time] of times.entries()) expect(await read(time)).toEqual([run * 3, run * 3 + 1]);
    expect(await read(times[1].replace('Z', '+00:30'))).toEqual([3, 4]);
    expect(await read('2099-01-01T00:00:00Z')).toEqual([]);
    expect(await read('earliest')).toEqual([0, 1]);
    expect(await read(-4)).toEqual([11, 12]);
    expect(await read(-99)).toEqual([0, 1]);
    expect(await club.get('/events?offset=latest')).toEqual({ data: [], nextOffset: 15, highWaterMark: 15 });
    expect(await club.get('/events?limit=4')).toMatchObject({ nextOffset: 4, highWaterMark: 15 });
    expect((await club.call('GET', '/events?offset=yesterday')).body.detail).toContain('offset: Must be an offset');
  });

  it('filters by type, and by object without reading the log', async () => {
    const club = await world.club();
    await batch(club, 1, { type: 'custom.team.joined', objectId: 'team#1' });
    for (let run = 0; run < 6; run += 1) await batch(club, 50);
    await batch(club, 2, { type: 'custom.team.left', objectId: 'team#1' });
    await world.advance();
    expect(offsets(await club.get('/events?type=custom.team.*'))).toEqual([0, 301, 302]);
    expect(offsets(await club.get('/events?type=payment.succeeded,custom.team.left&limit=1'))).toEqual([301]);

    const runsRead = new Set();
    const note = (items) => items.filter((item) => item?.events).map(({ sk }) => runsRead.add(sk));
    world.intercept = ({ table, ...services }) => ({
      ...services,
      table: {
        ...table,
        get: (key) => table.get(key).then((item) => note([item]) && item),
        query: (query) => table.query(query).then((found) => note(found.items) && found),
      },
    });
    const page = await club.get('/events?objectId=team%231');
    expect([offsets(page), page.nextOffset, runsRead.size]).toEqual([[0, 301, 302], 303, 2]);
    expect(offsets(await club.get('/events?objectId=team%231&offset=302'))).toEqual([302]);
  });

  it('holds a long poll until an event comes, and ends an empty one on a frozen clock', async () => {
    const club = await world.club();
    let pausedMs = 0;
    const pause = async (ms) => {
      pausedMs += ms;
      if (pausedMs === 1_000) await batch(club, 1, { type: 'custom.other' });
      if (pausedMs === 2_000) await batch(club, 1);
    };
    world.intercept = (services) => ({ ...services, pause });
    expect(offsets(await club.get('/events?offset=latest&type=custom.step&waitSeconds=20'))).toEqual([1]);
    expect(pausedMs).toBe(2_000);
    expect(await club.get('/events?offset=2&waitSeconds=3')).toMatchObject({ data: [], nextOffset: 2 });
    expect(pausedMs).toBe(5_000);
  });

  it('forgets events after their retention, says so, and keeps counting', async () => {
    const club = await world.club();
    for (const days of [1, 1, 5, 4]) {
      await batch(club, 2);
      await world.advance({ days });
    }
    expect(offsets(await club.get('/events'))).toEqual([4, 5, 6, 7]);
    for (const query of ['offset=3', 'offset=3&objectId=x']) {
      const { body } = await club.call('GET', `/events?${query}`);
      expect(body).toMatchObject({ status: 410, code: 'offset_expired', firstOffset: 4 });
    }
    // DynamoDB deletes expired items in any order.
    const { table } = world.ctx;
    const { items } = await table.query({ partition: `log#${club.id}`, limit: 10 });
    await table.writeMany({ remove: [items[1]] });
    expect(offsets(await club.get('/events'))).toEqual([4, 5, 6, 7]);
    await world.advance({ days: 10 });
    await table.writeMany({ remove: items });
    expect(await club.get('/events')).toEqual({ data: [], nextOffset: 8, highWaterMark: 8 });
    expect(offsets(await batch(club, 1))).toEqual([8]);
    expect(offsets(await club.get('/events'))).toEqual([8]);
  });

  it('lists the logs for a platform key only', async () => {
    const [busy, quiet] = [await world.club(), await world.club()];
    await batch(busy, 3);
    const { data } = await world.must('GET', '/v1/event-logs', undefined, { key: await keyWith(['events:read']) });
    expect(data).toContainEqual({ merchantId: busy.id, firstOffset: 0, lastOffset: 2, highWaterMark: 3 });
    expect(data).toContainEqual({ merchantId: quiet.id, firstOffset: null, lastOffset: null, highWaterMark: 0 });
    const key = await keyWith(['admin'], busy.id);
    for (const path of ['/v1/event-logs', '/v1/platform/events']) {
      expect((await world.call('GET', path, undefined, { key })).status).toBe(403);
    }
  });
});

describe('custom events', () => {
  it('are appended once for one key, also by simultaneous requests', async () => {
    const club = await world.club();
    const event = { type: 'custom.registration.completed', objectId: 'reg-1', data: { player: 'Zoé' } };
    const send = (body) => club.call('POST', '/events', body, { idempotencyKey: 'one' });
    for (const { body } of await Promise.all([send(event), send(event), send(event)])) {
      expect(body).toMatchObject({ ...event, offset: 0, objectType: 'custom' });
    }
    expect(offsets(await batch(club, 2))).toEqual([1, 2]);
    expect((await send(event)).body.offset).toBe(0);
    expect((await send({ ...event, objectId: 'reg-2' })).body.code).toBe('idempotency_key_reused');
    expect(await club.events()).toHaveLength(3);
  });

  it('are refused whole when one has a type of ours or is too large', async () => {
    const club = await world.club();
    for (const bad of [{ type: 'payment.succeeded' }, { type: 'custom.big', data: { text: 'x'.repeat(32_000) } }]) {
      const { body } = await club.call('POST', '/events/batch', { events: [{ type: 'custom.good' }, bad] });
      expect(body.errors[0].path).toMatch(/^events\.1\./);
    }
    expect(await club.events()).toEqual([]);
  });

  it('take a scope apart from reading', async () => {
    const club = await world.club();
    const statuses = async (scope) => {
      const key = await keyWith([scope], club.id);
      const append = await club.call('POST', '/events', { type: 'custom.step' }, { key });
      return [append.status, (await club.call('GET', '/events', undefined, { key })).status];
    };
    expect(await statuses('events:append')).toEqual([201, 403]);
    expect(await statuses('events:read')).toEqual([403, 200]);
    expect(await statuses('read')).toEqual([403, 200]);
  });
});

describe('a named consumer', () => {
  it('commits forward only, shows its lag, and can be reset and deleted', async () => {
    const club = await world.club();
    await batch(club, 5);
    await world.advance();
    const commit = async (offset) => (await club.call('POST', '/consumers/books/commit', { offset })).body;
    expect(await commit(3)).toMatchObject({ name: 'books', offset: 3, lag: 2 });
    expect(await commit(1)).toMatchObject({ offset: 3 });
    expect((await commit(6)).detail).toContain('at most 5');
    expect((await club.get('/consumers')).data).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ name: 'books', lag: 2 }),
        expect.objectContaining({ name: 'dues.eventbridge', lag: 0 }),
      ]),
    );
    expect(await club.post('/consumers/books/reset', { offset: 'earliest' })).toMatchObject({ offset: 0, lag: 5 });
    expect(await club.post('/consumers/books/reset', { offset: -1 })).toMatchObject({ offset: 4, lag: 1 });
    await club.must('DELETE', '/consumers/books');
    expect((await club.call('GET', '/consumers/books')).status).toBe(404);
    expect(await commit(1)).toMatchObject({ offset: 1 });
  });

  it("is not moved by a key that only reads, nor one of Dues's own by a merchant's key", async () => {
    const club = await world.club();
    const move = async (scope, path) =>
      (await club.call('POST', `/consumers/${path}`, { offset: 0 }, { key: await keyWith([scope], club.id) })).status;
    expect([await move('read', 'books/commit'), await move('events:read', 'books/commit')]).toEqual([403, 200]);
    expect(await move('admin', 'dues.eventbridge/commit')).toBe(409);
    expect(await move('admin', 'dues.eventbridge/reset')).toBe(403);
  });
});
