import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { itemKey } from '#lib/base/records/keys.js';
import { create, load, update } from '#lib/base/records/store.js';
import { openReview } from '#lib/reviews/steps.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const counter = { name: 'counter', schema: z.object({ merchantId: z.string(), id: z.string(), count: z.number() }) };
const increment = (state) => ({ state: { ...state, count: state.count + 1 } });
const newCounter = async (id) => (await create(world.ctx, counter, { state: { merchantId: 'm', id, count: 0 } })).state;
const review = (ctx, club) =>
  openReview(ctx, { merchantId: club.id, type: 'payment_unknown', subject: 'a', summary: 'Look.' });

describe('the store', () => {
  it('loses no update among simultaneous writers', async () => {
    const ref = await newCounter('race');
    await Promise.all(Array.from({ length: 12 }, () => update(world.ctx, counter, ref, increment)));
    expect((await load(world.ctx, counter, ref)).state.count).toBe(12);
  });

  it('recognizes its own write when the SDK repeats it after a lost answer', async () => {
    const ref = await newCounter('repeat');
    const { table } = world.ctx;
    const put = async (item, version) => (await table.put(item, version)) && table.put(item, version);
    const written = await update({ ...world.ctx, table: { ...table, put } }, counter, ref, increment);
    expect(written).toMatchObject({ changed: true, state: { count: 1 } });
  });

  it('applies a request once, and refuses its key with another request', async () => {
    const ref = await newCounter('request');
    const send = (fingerprint) => update(world.ctx, counter, ref, increment, { request: { key: 'k', fingerprint } });
    await send('a');
    expect(await send('a')).toMatchObject({ changed: false, state: { count: 1 } });
    await expect(send('b')).rejects.toMatchObject({ status: 422, code: 'idempotency_key_reused' });
  });

  it('migrates an older format, and refuses a newer one', async () => {
    const ref = await newCounter('format');
    const newer = { ...counter, migrations: [(state) => ({ ...state, count: 100 })] };
    expect((await update(world.ctx, newer, ref, increment)).state.count).toBe(101);
    expect(await world.ctx.table.get(itemKey('counter#m#format'))).toMatchObject({ format: 2 });
    await expect(load(world.ctx, counter, ref)).rejects.toThrow('newer than this release');
  });
});

describe('the outbox', () => {
  it('is published by the sweep when its message is lost', async () => {
    const club = await world.club();
    const id = await review({ ...world.ctx, queues: { send: () => Promise.reject(new Error('down')) } }, club);
    expect(await club.eventTypes(id)).toEqual([]);
    await world.advance({ minutes: 2 });
    expect(await club.eventTypes(id)).toEqual(['review_item.opened']);
  });

  it('sends an entry again that failed inside a successful PutEvents', async () => {
    const club = await world.club();
    await world.fault('PutEvents', 'outage', 2);
    const id = await review(world.ctx, club);
    await club.post(`/review-items/${id}/resolve`, { note: 'Looked.' });
    await world.advance({ minutes: 2 });
    const events = await club.events();
    expect([...new Set(events.map(({ type, data }) => `${type} ${data.status}`))].sort()).toEqual([
      'review_item.opened open',
      'review_item.resolved resolved',
    ]);
  });
});
