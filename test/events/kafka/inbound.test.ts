import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kafkaEvent } from '#sandbox/aws/kafka-source.js';
import { useWorld } from '#test/support/world.js';
import { recordsOf } from './records.js';

const world = useWorld();
const deliver = (records) => world.sandbox.account.invoke('kafka-reader', kafkaEvent(records));
const steps = (club, count, from = 0, data = {}) =>
  Array.from({ length: count }, (_, i) => ({
    merchantId: club.id,
    type: 'custom.step',
    data: { n: from + i, ...data },
  }));
async function numbersOf(club) {
  await world.advance();
  return (await club.events()).map(({ data }) => data.n);
}
const upTo = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);
const setAsideIn = async (topic) =>
  (await world.must('GET', '/v1/kafka/set-aside?limit=100')).data
    .filter((message) => message.topic === topic)
    .sort((a, b) => a.offset - b.offset);

describe('an inbound message', () => {
  it("becomes a custom event in its own merchant's log, and goes on to the bus", async () => {
    const [a, b] = [await world.club(), await world.club()];
    const registered = { type: 'custom.registered', objectId: 'reg-1', data: { name: 'Hélène' } };
    await deliver(
      recordsOf([
        { merchantId: a.id, ...registered },
        { merchantId: b.id, type: 'custom.bare' },
      ]),
    );
    await world.advance();
    expect(await a.events()).toMatchObject([{ ...registered, actor: 'kafka', objectType: 'custom', offset: 0 }]);
    expect(await b.events()).toMatchObject([{ type: 'custom.bare', data: {} }]);
    expect(world.sandbox.standIns.busEvents.map(({ type }) => type)).toContain('custom.registered');
  });

  it('counts once and keeps its order, however it is batched again, by one function or two', async () => {
    const batches = fc.array(fc.tuple(fc.nat(6), fc.integer({ min: 1, max: 9 }), fc.boolean()), { minLength: 4 });
    const property = fc.asyncProperty(batches, async (cuts) => {
      const club = await world.club();
      const records = recordsOf(steps(club, 30));
      let sent = 0;
      for (const [back, more, twice] of cuts) {
        const batch = records.slice(Math.max(0, sent - back), sent + more);
        await Promise.all([deliver(batch), twice && deliver(batch.slice(0, -1))]);
        sent = Math.min(sent + more, 30);
      }
      await deliver(records);
      expect(await numbersOf(club)).toEqual(upTo(30));
    });
    await fc.assert(property, { seed: 20, numRuns: 5 });
  });

  it('counts once when the function dies at any write', async () => {
    for (let fatal = 1; fatal <= 5; fatal += 1) {
      const club = await world.club();
      const records = [0, 1].flatMap((partition) => recordsOf(steps(club, 3, 3 * partition), { partition }));
      let writes = 0;
      world.intercept = ({ table, ...services }, name) => {
        const put = async (...args) => {
          const written = await table.put(...args);
          if (name === 'kafka-reader' && (writes += 1) === fatal) throw new Error('Killed');
          return written;
        };
        return { ...services, table: { ...table, put } };
      };
      await expect(deliver(records)).rejects.toThrow();
      await deliver(records);
      expect(await numbersOf(club)).toEqual(upTo(6));
    }
  });

  it('is taken in a batch far larger than one record can hold', async () => {
    const club = await world.club();
    await deliver(recordsOf([...steps(club, 30, 0, { pad: 'x'.repeat(31_000) }), ...steps(club, 470, 30)]));
    expect(await numbersOf(club)).toEqual(upTo(500));
  });

  it('is not mistaken for a repeat after its topic was made again', async () => {
    const club = await world.club();
    await deliver(recordsOf(steps(club, 5)));
    const later = recordsOf(steps(club, 3, 5), { timestamp: 1_900_000_000_000 });
    for (const batch of [later.slice(0, 2), later, later]) await deliver(batch);
    expect(await numbersOf(club)).toEqual(upTo(8));
  });

  it('is set aside with its reason if it is bad, once, and holds up nothing', async () => {
    const club = await world.club();
    const own = await club.post('/events', { type: 'custom.step', data: { n: 0 } });
    const good = { merchantId: club.id, type: 'custom.step' };
    const bad = [
      ['card 4111 1111 1111 1111', 'unreadable', 'not valid JSON'],
      [Buffer.from([0xff, 0xfe]), 'unreadable', 'not UTF-8'],
      [null, 'unreadable', 'no value'],
      [[], 'invalid', 'expected object'],
      [{ ...good, type: 'payment.succeeded' }, 'invalid', 'type: Must begin with custom.'],
      [{ type: 'custom.step' }, 'invalid', 'merchantId: Required'],
      [`{"data":${'['.repeat(5_000)}${']'.repeat(5_000)}}`, 'invalid', 'nest'],
      [{ ...good, data: { pad: 'x'.repeat(32_000) } }, 'too_large', '32000 bytes'],
      [{ ...good, data: { pad: 'x'.repeat(900_000) } }, 'too_large', '32000 bytes'],
      [{ ...good, merchantId: 'nobody' }, 'unknown_merchant', 'No merchant'],
      [{ ...good, merchantId: '*' }, 'unknown_merchant', 'No merchant'],
      [own, 'own_event', 'event of Dues'],
    ];
    const records = recordsOf([...bad.map(([value]) => value), ...steps(club, 2, 1)], { topic: 'mixed' });
    world.metrics.length = 0;
    await deliver(records);
    await deliver(records);
    expect(await numbersOf(club)).toEqual([0, 1, 2]);
    const kept = await setAsideIn('mixed');
    expect(kept).toMatchObject(
      bad.map(([, reason, detail], offset) => ({ offset, reason, detail: expect.stringContaining(detail) })),
    );
    expect(kept[0]).toMatchObject({ value: 'card ****', bytes: 24 });
    expect(world.metrics.filter(({ name }) => name === 'KafkaMessagesSetAside')).toHaveLength(bad.length);
  });

  it('may give null for what it leaves out', async () => {
    const club = await world.club();
    await deliver(recordsOf([{ merchantId: club.id, type: 'custom.bare', objectId: null, data: null }]));
    await world.advance();
    expect(await club.events()).toMatchObject([{ type: 'custom.bare', data: {} }]);
  });

  it("loses its excerpt when a person whom it names is erased, unless it is another merchant's", async () => {
    const [club, other] = [await world.club(), await world.club()];
    const email = 'zoe@example.com';
    const { body: payment } = await club.charge({ customer: { email, name: 'Zoé Roy' } });
    const bad = (merchantId, data) => ({ merchantId, type: 'registered', data });
    const theirs = [
      bad(club.id, { email }),
      bad('typo', { email }),
      bad(club.id, { id: payment.id }),
      '{"who":"Roy,\\nZo\\u00e9',
    ];
    const records = recordsOf([...theirs, bad(other.id, { email }), bad(club.id, { name: 'Al Roy' })], {
      topic: 'people',
    });
    await deliver(records);
    await world.advance();
    await club.post('/erasures', { email });
    await world.advance({ minutes: 10 });
    await deliver(records);
    expect((await setAsideIn('people')).map(({ value }) => value === '[erased]')).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  it('stays set aside when its merchant is made later, and the next one is taken', async () => {
    const club = { id: 'late' };
    const records = recordsOf(steps(club, 2), { topic: 'early' });
    await deliver(records.slice(0, 1));
    await world.must('PUT', '/v1/merchants/late', {
      name: 'Late',
      sportspay: { terminalId: 'LATE0001', password: 'x' },
    });
    await deliver(records);
    expect((await world.must('GET', '/v1/merchants/late/events?offset=0')).data).toMatchObject([{ data: { n: 1 } }]);
    expect(await setAsideIn('early')).toHaveLength(1);
  });
});
