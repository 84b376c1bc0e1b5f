import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CARDS, customer } from '#test/support/club.js';
import { dyingAt } from '#test/support/interference.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const SEED = 5;
const ROUNDS = 4;

/** Each type of object to rebuild, and where the API lists it. */
const LISTS = { payment: '/payments' };

/** As a careful platform does: the same request, with the same key, until it gets an answer. */
async function insist(club, path, body = {}) {
  const idempotencyKey = crypto.randomUUID();
  for (let tries = 0; tries < 20; tries += 1) {
    const reply = await club.call('POST', path, body, { idempotencyKey });
    if (reply.status < 500) return reply.body.payment ?? reply.body;
  }
  throw new Error(`${path} never answered`);
}

async function pay(club, { card = CARDS.approves, ...body } = {}) {
  const source = { oneTimeToken: await club.oneTimeToken(card) };
  return insist(club, '/payments', { amount: 5000, customer, source, ...body });
}

const STORIES = [
  (club) => pay(club),
  (club) => pay(club, { card: CARDS.noFunds }),
  async (club) => insist(club, `/payments/${(await pay(club)).id}/refunds`, { amount: 1200 }),
  async (club) => insist(club, `/payments/${(await pay(club, { capture: 'manual' })).id}/capture`),
  async (club) => insist(club, `/payments/${(await pay(club, { capture: 'manual' })).id}/void`),
  (club) => world.fault('Sale', 'lose_reply').then(() => pay(club)),
];

/** Kills many of every function's invocations, each at a random one of its calls. */
function crashAtRandom() {
  const points = fc.sample(fc.noBias(fc.nat(40)), { seed: SEED, numRuns: 1_000 });
  const deaths = new Set();
  let invocations = 0;
  world.intercept = (services, name) =>
    dyingAt(services, points[invocations++ % points.length], () => deaths.add(name));
  return deaths;
}

describe('a platform that knows only the feed', () => {
  it('rebuilds every object as the API shows it, after a run with crashes', async () => {
    const club = await world.club();
    const deaths = crashAtRandom();
    for (let round = 0; round < ROUNDS; round += 1) {
      for (const story of STORIES) await story(club);
      await world.advance({ minutes: 3 });
    }
    world.intercept = undefined;
    await world.advance({ hours: 2 });
    expect([...deaths]).toEqual(expect.arrayContaining(['api', 'publisher']));
    expect(world.takeErrors().filter(({ stack }) => !/Killed|AggregateError/.test(stack))).toEqual([]);

    const books = new Map();
    for (const [offset, event] of (await club.events()).entries()) {
      const objectVersion = (books.get(event.objectId)?.objectVersion ?? 0) + 1;
      expect(event).toMatchObject({ offset, objectVersion });
      books.set(event.objectId, event);
    }
    const rebuilt = (type) =>
      [...books.values()].filter(({ objectType }) => objectType === type).map(({ data }) => data);
    const byId = (objects) => Object.fromEntries(objects.map((object) => [object.id, object]));
    for (const [type, path] of Object.entries(LISTS)) {
      const { data, nextCursor } = await club.get(`${path}?limit=100`);
      expect([data.length > 0, nextCursor]).toEqual([true, null]);
      expect(byId(rebuilt(type))).toEqual(byId(data));
    }

    const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
    const paid = rebuilt('payment').filter(({ status }) => status === 'succeeded');
    expect(sum(paid.map(({ amount }) => amount))).toBe(sum(await club.captured()));
    expect(sum(paid.map(({ refundedAmount }) => refundedAmount))).toBe(sum(await club.captured('refund')));
  });
});
