import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { load, upsert } from '#lib/base/records/store.js';
import { appendOutboxes } from '#lib/events/log/append.js';
import { busFollower } from '#lib/events/log/bus.js';
import { followerWaker } from '#lib/events/log/catch-up.js';
import { consumerKind } from '#lib/events/log/consumer.js';
import { readClaims } from '#lib/events/log/log-items.js';
import { publisher } from '#lib/events/log/publisher.js';
import { rewriteEvents } from '#lib/events/log/rewrite.js';
import { dyingAt, wrapCalls } from '#test/support/interference.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const schema = z.object({ merchantId: z.string(), id: z.string(), text: z.string() });
const note = { name: 'note', schema, published: { schema, view: (state) => state, events: {} } };

/** Sends no wake message, so the test decides when a publisher runs. */
const quiet = () => ({ ...world.ctx, queues: { send: async () => undefined } });

async function raise(club, id, { text = 'private', count = 1, ctx = quiet() } = {}) {
  const ref = { merchantId: club.id, id };
  await upsert(ctx, note, ref, () => ({ state: { ...ref, text }, events: Array(count).fill('note.changed') }));
}

const publish = (ctx, club, ids, followers = [busFollower]) =>
  publisher([() => followers])(ctx, { Records: ids.map((id) => ({ messageId: id, body: `note#${club.id}#${id}` })) });

const onBus = (club) =>
  world.sandbox.standIns.busEvents.map(({ detail }) => JSON.parse(detail)).filter((e) => e.merchantId === club.id);

/** Each object's events once and in order, on offsets with no gap, all of them on the bus and found by object. */
async function expectExactly(club, counts: Record<string, number>) {
  const events = await club.events();
  const upTo = (length, first = 0) => Array.from({ length }, (_, i) => first + i);
  expect(events.map(({ offset }) => offset)).toEqual(upTo(Object.values(counts).reduce((a, b) => a + b)));
  for (const [id, count] of Object.entries(counts)) {
    const own = events.filter(({ objectId }) => objectId === id);
    expect(own.map(({ objectVersion }) => objectVersion)).toEqual(upTo(count, 1));
    expect((await club.get(`/events?objectId=${id}&limit=1000`)).data).toEqual(own);
  }
  const places = (list) => new Set(list.map(({ id, offset }) => `${id} ${offset}`));
  expect(places(onBus(club))).toEqual(places(events));
}

const listedClaims = (club) => readClaims(world.ctx, club.id, { from: 0, end: 1_000 });

/** Runs `scene` for point 0, 1, 2, ... until it says that the point was never reached. Returns how many there were. */
async function atEachPoint(scene) {
  let point = 0;
  while (await scene(await world.club(), point)) point += 1;
  return point;
}

// The next publisher releases a small claim itself, and only passes a large one.
describe.each([
  ['small', {}, { days: 2 }],
  ['large', { c: 1 }, { minutes: 5 }],
])('a log of %s claims', (_size, more, stall) => {
  const ids = ['a', 'b', ...Object.keys(more)];

  it('has each event once, and the bus misses none, wherever a publisher dies', async () => {
    const points = await atEachPoint(async (club, point) => {
      await raise(club, 'a', { count: 2 });
      for (const id of ids.slice(1)) await raise(club, id);
      let died = false;
      await publish(
        dyingAt(quiet(), point, () => void (died = true)),
        club,
        ids,
      );
      world.takeErrors();
      // Every other pair of points, a newer event comes first; otherwise only the sweep can mend things.
      const newer = point % 4 < 2 ? 1 : 0;
      if (newer) await raise(club, 'a', { ctx: world.ctx });
      await world.advance({ minutes: 2 });
      await expectExactly(club, { a: 2 + newer, b: 1, ...more });
      return died;
    });
    expect(points).toBeGreaterThan(15);
  });

  it('has each event once when a publisher stalls between any two calls', async () => {
    const points = await atEachPoint(async (club, point) => {
      for (const id of ids) await raise(club, id);
      let calls = 0;
      const stalling = wrapCalls({ ...quiet(), deadline: Infinity }, async (call) => {
        if (calls++ === point) {
          await raise(club, 'a', { ctx: world.ctx });
          await world.advance(stall);
          await raise(club, 'b');
        }
        return call();
      });
      await publish(stalling, club, ids);
      await world.advance({ minutes: 2 });
      const count = calls > point ? 2 : 1;
      await expectExactly(club, { a: count, b: count, ...more });
      return calls > point;
    });
    expect(points).toBeGreaterThan(7);
  });

  it('has each event once when another claim comes between any two calls, and dies before its release', async () => {
    const points = await atEachPoint(async (club, point) => {
      for (const id of ids) await raise(club, id);
      let calls = 0;
      const unreleasing = wrapCalls(quiet(), (call, name, [item]) =>
        name === 'put' && item.pk.startsWith('note#') ? Promise.reject(new Error('Killed')) : call(),
      );
      const overtaken = wrapCalls(quiet(), async (call) => {
        for (let claims = calls++ === point ? 2 : 0; claims > 0; claims -= 1) {
          await raise(club, 'a');
          for (const id of ['x', 'y']) await raise(club, id);
          await publish(unreleasing, club, ['a', 'x', 'y']);
        }
        return call();
      });
      await publish(overtaken, club, ids);
      world.takeErrors();
      await world.advance({ minutes: 2 });
      await expectExactly(club, { b: 1, ...more, ...(calls > point ? { a: 3, x: 2, y: 2 } : { a: 1 }) });
      return calls > point;
    });
    expect(points).toBeGreaterThan(7);
  });
});

describe('the log', () => {
  it('takes a claim while the one before is still being released, and leaves no claim listed', async () => {
    const club = await world.club();
    for (const id of 'abcdef') await raise(club, id);
    const written = [];
    const second = wrapCalls(quiet(), (call, name, [item]) => {
      if (name === 'put' && item.pk.startsWith('note#')) written.push(item.pk.at(-1));
      return call();
    });
    let overtaking;
    const first = wrapCalls(quiet(), async (call, name, [item]) => {
      if (name === 'put' && item.pk.startsWith('note#')) await (overtaking ??= publish(second, club, [...'def']));
      return call();
    });
    await publish(first, club, [...'abc']);
    expect(written.sort()).toEqual([...'def']);
    await expectExactly(club, { a: 1, b: 1, c: 1, d: 1, e: 1, f: 1 });
    expect(await listedClaims(club)).toEqual([]);
  });

  it('releases and unlists the claim of a publisher that died, once its time is up', async () => {
    const club = await world.club();
    for (const id of 'abc') await raise(club, id);
    await appendOutboxes(
      quiet(),
      club.id,
      [...'abc'].map((id) => `note#${club.id}#${id}`),
    );
    const publishLater = async (seconds) => {
      const ctx = { ...quiet(), now: () => world.ctx.now() + seconds * 1_000, deadline: Infinity };
      await raise(club, 'd', { ctx });
      await publish(ctx, club, ['d']);
      return (await listedClaims(club)).length;
    };
    expect([await publishLater(59), await publishLater(61)]).toEqual([1, 0]);
    await world.advance({ minutes: 2 });
    await expectExactly(club, { a: 1, b: 1, c: 1, d: 2 });
  });

  it('has each event once when publishers race each other and the writers', async () => {
    const club = await world.club();
    const ids = ['a', 'b', 'c', 'd'];
    const work = async (id, i) => {
      for (let round = 0; round < 6; round += 1) {
        await raise(club, id);
        await publish(world.ctx, club, [id, ...ids.slice((i + round) % ids.length)]);
      }
    };
    await Promise.all(ids.map(work));
    await expectExactly(club, { a: 6, b: 6, c: 6, d: 6 });
  });

  it("keeps one object's order when its writers' clocks disagree", async () => {
    const club = await world.club();
    await raise(club, 'a');
    await raise(club, 'a', { ctx: { ...quiet(), now: () => world.ctx.now() - 5_000 } });
    await publish(world.ctx, club, ['a']);
    await expectExactly(club, { a: 2 });
  });

  it('splits what is too large for one item or one PutEvents', async () => {
    const club = await world.club();
    await raise(club, 'large', { text: randomBytes(45_000).toString('base64'), count: 12 });
    await raise(club, 'many', { count: 300 });
    await publish(world.ctx, club, ['large', 'many']);
    await expectExactly(club, { large: 12, many: 300 });
  });

  it('takes a batch in one head, one claim, one run and one position, beside two writes for each object', async () => {
    const club = await world.club();
    const ids = Array.from({ length: 30 }, (_, i) => `n${i}`);
    await raise(club, 'first', { ctx: world.ctx });
    await world.advance();
    for (const id of ids) await raise(club, id);
    const written = {};
    const counting = wrapCalls(world.ctx, (call, name, [arg]) => {
      const items = { put: [arg], writeMany: arg.put, send: [{ pk: 'message' }] }[name] ?? [];
      for (const [kind] of items.map(({ pk }) => pk.split('#'))) written[kind] = (written[kind] ?? 0) + 1;
      return call();
    });
    await publish(counting, club, ids);
    expect(written).toEqual({ 'log-head': 1, 'log-claim': 1, log: 1, consumer: 1, 'log-object': 30, note: 30 });
  });

  it('loses no event of a record that is due to be discarded', async () => {
    const ref = { merchantId: (await world.club()).id, id: 'a' };
    const change = { state: { ...ref, text: '' }, events: ['note.changed'] };
    const { envelope } = await upsert(world.ctx, { ...note, discardAt: () => 0 }, ref, () => change);
    expect(envelope.ttl * 1_000).toBeGreaterThanOrEqual(world.ctx.now() + 14 * 86_400_000);
  });
});

describe('a follower', () => {
  it('that is dead stops neither the log nor, once back, misses anything', async () => {
    const club = await world.club();
    world.intercept = (services) => ({ ...services, bus: { put: () => Promise.reject(new Error('down')) } });
    for (let hour = 0; hour < 3; hour += 1) {
      await raise(club, 'a', { ctx: world.ctx });
      await world.advance({ minutes: 10 });
    }
    expect(await club.events()).toHaveLength(3);
    expect(await club.get('/consumers/dues.eventbridge')).toMatchObject({ offset: 0, lag: 3 });
    expect(world.metrics).toContainEqual({ name: 'FollowerFailures', value: 1 });
    world.intercept = undefined;
    await world.advance({ minutes: 5 });
    expect(onBus(club).map(({ offset }) => offset)).toEqual([0, 1, 2]);
  });

  it('folds each event exactly once, through deaths and doubled wake-ups', async () => {
    const club = await world.club();
    const ref = { merchantId: club.id, id: 'dues.offsets' };
    const follower = {
      name: ref.id,
      take: async (_ctx, { events, folded = [] }) => [...folded, ...events.map(({ offset }) => offset)],
    };
    const wake = (ctx) => followerWaker([() => [follower]]).wake(ctx, ref, 'followers');
    const rounds = 24;
    for (let point = 0; point < rounds; point += 1) {
      await raise(club, 'a');
      await Promise.all([point, point + 3].map((at) => publish(dyingAt(quiet(), at), club, ['a'], [follower])));
      await wake(dyingAt(quiet(), point % 9)).catch(() => undefined);
    }
    world.takeErrors();
    await publish(quiet(), club, ['a'], [follower]);
    const later = () => ({ ...quiet(), now: () => world.ctx.now() + 600_000, deadline: Infinity });
    await Promise.all([wake(later()), wake(later())]);
    expect((await load(world.ctx, consumerKind, ref)).state.folded).toEqual([...Array(rounds).keys()]);
  });
});

describe("rewriting an object's events", () => {
  const erase = (ctx, club, id) =>
    rewriteEvents(ctx, note, { merchantId: club.id, id }, ({ data }) => ({ data: { ...data, text: null } }));

  it('changes only their data, also for events still in the outbox, beside another rewrite', async () => {
    const club = await world.club();
    for (const id of ['a', 'b', 'c']) await raise(club, id);
    await publish(world.ctx, club, ['a', 'b', 'c']);
    const before = await club.events();
    await raise(club, 'a');
    await Promise.all([erase(world.ctx, club, 'a'), erase(world.ctx, club, 'b')]);
    await world.advance({ minutes: 2 });
    const after = await club.events();
    expect(after.map(({ data }) => data.text)).toEqual([null, null, 'private', null]);
    expect(after.slice(0, 3).map(({ data, ...rest }) => rest)).toEqual(before.map(({ data, ...rest }) => rest));
  });

  it('is not undone by a publisher that had stalled with the old events in hand', async () => {
    const club = await world.club();
    await raise(club, 'a');
    const stalling = wrapCalls(world.ctx, async (call, name, [item]) => {
      if (name === 'put' && item.events) await erase(world.ctx, club, 'a');
      return call();
    });
    await publish(stalling, club, ['a']);
    expect((await club.events()).map(({ data }) => data.text)).toEqual([null]);
  });
});
