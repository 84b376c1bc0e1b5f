// What keeps a payment quick and cheap, and that none of it can lose an event.
import { describe, expect, it } from 'vitest';
import { FUNCTIONS } from '#infra/functions.js';
import { itemKey } from '#lib/base/records/keys.js';
import { packed, unpacked } from '#lib/base/records/packing.js';
import { startReceiver } from '#test/events/webhooks/receiver.js';
import { customer } from '#test/support/club.js';
import { wrapCalls } from '#test/support/interference.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const itemOf = (club, kind, { id }) => world.ctx.table.get(itemKey(`${kind}#${club.id}#${id}`));
const without = (lost) => (services) => ({
  ...services,
  queues: { send: async (lane, ...rest) => lost.includes(lane) || services.queues.send(lane, ...rest) },
});

describe('a payment', () => {
  it.each([
    [2, {}],
    [3, { orderId: 'registration-1' }],
  ])('waits for %d round trips to AWS with %o', async (expected, extra) => {
    const club = await world.club();
    // These fill a new function's caches.
    for (let i = 0; i < 2; i += 1) await club.charge();
    let trips = 0;
    const count = async (call) => {
      const own = trips + 1;
      return call().finally(() => (trips = Math.max(trips, own)));
    };
    world.intercept = (services, name) => (name === 'api' ? wrapCalls(services, count) : services);
    expect((await club.charge(extra)).status).toBe(201);
    expect(trips).toBe(expected);
  });

  it('reaches its webhook through two queues, with no delay and no batching window', async () => {
    const [club, receiver] = [await world.club(), await startReceiver()];
    await club.post('/webhook-endpoints', { url: receiver.url, types: ['payment.*'] });
    await club.charge();
    await world.advance({ minutes: 1 });
    const hops = [];
    world.intercept = (services, name) =>
      wrapCalls(services, (call, method, [lane, , delaySeconds]) => {
        if (method === 'send') hops.push([name, lane, delaySeconds]);
        return call();
      });
    await club.charge();
    await world.advance();
    expect(receiver.received).toHaveLength(2);
    expect(hops).toEqual([
      ['api', 'events', 0],
      ['publisher', 'webhooks', 0],
    ]);
    for (const name of ['publisher', 'webhook-sender']) expect(FUNCTIONS[name].trigger.batchWindowSeconds).toBeFalsy();
  });

  /** The last write lands only once the publisher has paused this often. */
  async function overtaken(pauses: number) {
    const club = await world.club();
    let land;
    const landing = new Promise((resolve) => (land = resolve));
    let paused = 0;
    const pause = async () => (paused += 1) === pauses && (land(), charging);
    const late = async (call, method, [item]) => {
      if (method === 'put' && item.pk.startsWith('payment#') && item.version === 2) await landing;
      return call();
    };
    world.intercept = (services, name) => (name === 'api' ? wrapCalls(services, late) : { ...services, pause });
    const charging = club.charge();
    await expect.poll(() => paused, { timeout: 10_000 }).toBeGreaterThanOrEqual(Math.min(pauses, 3));
    return { club, land, charging };
  }

  it('is published at once although its message overtook its write', async () => {
    const { club, charging } = await overtaken(2);
    expect(await club.eventTypes((await charging).body.id)).toEqual(['payment.succeeded']);
  });

  it('is published by the sweep if the publisher gave up waiting', async () => {
    const { club, land, charging } = await overtaken(Infinity);
    land();
    const { id } = (await charging).body;
    await world.advance({ minutes: 2 });
    expect(await club.eventTypes(id)).toEqual(['payment.succeeded']);
  });
});

describe('a checkout whose events wait', () => {
  async function completed(lost) {
    const club = await world.club();
    const checkout = await club.post('/checkouts', { amount: 5000, customer, returnUrl: 'http://127.0.0.1/done' });
    await world.advance();
    world.intercept = without(lost);
    await club.payCheckout(checkout);
    expect(await itemOf(club, 'checkout', checkout)).toMatchObject({ lane: 'acks', packed: expect.any(String) });
    return { club, checkout };
  }

  it('is published by the sweep, and then lies in the table as plain JSON', async () => {
    const { club, checkout } = await completed(['events', 'acks']);
    world.intercept = undefined;
    await world.advance({ minutes: 2 });
    expect((await club.eventTypes(checkout.id)).at(-1)).toBe('checkout.completed');
    const { state, wakeAt, packed } = await itemOf(club, 'checkout', checkout);
    expect([JSON.parse(state).status, wakeAt, packed]).toEqual(['complete', undefined, undefined]);
  });

  it("leaves the acknowledgements' lane while the publisher is down", async () => {
    const { club, checkout } = await completed(['events']);
    await world.advance({ seconds: 20 });
    expect(await itemOf(club, 'checkout', checkout)).toMatchObject({ lane: 'events' });
  });
});

describe('a packed item', () => {
  const state = JSON.stringify({ name: 'Zoë\n\u{1F3D2}\uD800', status: 'succeeded', note: 'breakdown '.repeat(80) });
  const item = { pk: 'a', sk: '-', format: 2, state, exchanges: '[]' };

  it('opens whole', () => {
    expect(packed(item)).not.toHaveProperty('state');
    expect(unpacked(packed(item))).toEqual(item);
  });

  it('opens as it was first stored, which any change to the dictionary would prevent', () => {
    const stored = 'eLvtTRtbq4YVUVH5h1fH5H2Y3z8ppjTFAqwOa/0AqRAQaU5hlDXKGmWhs5Rqubi4omMBG8tKqg==';
    expect(unpacked({ pk: 'a', sk: '-', format: 2, packed: stored })).toEqual(item);
  });
});
