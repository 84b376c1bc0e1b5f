// The sandbox's flags and `dues kafka`, with kcat at the other end.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as z from 'zod';
import { KAFKA_FLAGS, kafkaVariables } from '#sandbox/kafka-flags.js';
import { dues } from '#test/cli/run.js';
import { useWorld } from '#test/support/world.js';
import { hasKafkaTools, startMockCluster } from './mock-cluster.js';

const variablesOf = (flags) => kafkaVariables(z.object(KAFKA_FLAGS).parse(flags));

describe.runIf(hasKafkaTools)('a sandbox on a broker', () => {
  const environment = {};
  let cluster;
  beforeAll(async () => {
    cluster = await startMockCluster('out', 'in');
    const flags = { 'kafka-brokers': cluster.brokers, 'kafka-topic': 'out', 'kafka-inbound-topic': 'in' };
    Object.assign(environment, variablesOf(flags));
  });
  afterAll(() => cluster.close());
  const world = useWorld({ environment });
  const soon = { timeout: 15_000, interval: 200 };
  const report = async () => (await dues(world, ['kafka', '--json'])).json;
  const copiesOf = async (club) => (await cluster.read('out')).filter(({ event }) => event.merchantId === club.id);

  it("takes another client's messages in order, copies them out, and reports both directions", async () => {
    const club = await world.club();
    const lines = Array.from({ length: 40 }, (_, n) =>
      JSON.stringify({ merchantId: club.id, type: 'custom.n', data: { n } }),
    );
    await cluster.write('in', [...lines.slice(0, 20), 'not JSON'], '-p', '1', '-z', 'snappy');
    await expect.poll(() => club.events(), soon).toHaveLength(20);
    await cluster.order('leader', 'in', 1, 3);
    await cluster.write('in', lines.slice(20), '-p', '1');
    await expect.poll(async () => (await report()).lag, soon).toEqual({ outbound: 0, inbound: 0 });
    expect((await club.events()).map(({ data }) => data.n)).toEqual([...lines.keys()]);
    expect(await copiesOf(club)).toHaveLength(40);

    const { brokers, topics, setAside, problems } = await report();
    expect(brokers.map(({ address }) => address).join(',')).toBe(cluster.brokers);
    expect(topics[1].partitions[1]).toMatchObject({
      leader: 3,
      inSyncReplicas: [1, 2, 3],
      nextOffset: 41,
      committedOffset: 41,
    });
    expect(topics[0].partitions.reduce((sum, { nextOffset }) => sum + nextOffset, 0)).toBe(
      (await cluster.read()).length,
    );
    expect({ setAside, problems }).toMatchObject({ setAside: [{ offset: 20, reason: 'unreadable' }], problems: [] });
    const { code, stdout } = await dues(world, ['kafka']);
    expect(stdout).toMatch(/Topic in \(inbound\)[^]*\n {2}1 +3 +1,2,3 +1,2,3 +0 +41 +41 +0\n/);
    expect(code).toBe(0);
  });

  it('shows the lag of messages that the function fails on, and takes them once it is well', async () => {
    const club = await world.club();
    world.intercept = (services, name) => {
      if (name === 'kafka-reader') throw new Error('The table is away');
      return services;
    };
    await cluster.write('in', Array(3).fill(JSON.stringify({ merchantId: club.id, type: 'custom.n' })), '-p', '0');
    await expect.poll(() => world.logs.map(({ cause }) => cause), soon).toContain('The table is away');
    expect((await report()).lag.inbound).toBe(3);
    world.intercept = undefined;
    await expect.poll(() => club.events(), soon).toHaveLength(3);
  });

  it('names a partition with no leader, and the log that waits for it', async () => {
    const club = await world.club();
    await cluster.order('leader', 'out', 2, -1);
    const events = Array.from({ length: 20 }, (_, i) => ({ type: 'custom.n', objectId: `team-${i}` }));
    await club.post('/events/batch', { events });
    const { code, json } = await dues(world, ['kafka', '--json']);
    await cluster.resetLeaders('out');
    expect(json.problems).toContain('Partition 2 of out has no leader.');
    expect([code, json.behind]).toEqual([3, [{ log: club.id, lag: 20 }]]);
    await world.advance({ minutes: 1 });
  });

  it('copies one log again, or all of them', async () => {
    const club = await world.club();
    await club.post('/events', { type: 'custom.n' });
    await world.advance();
    expect((await dues(world, ['kafka', '--copy-again', club.id, '--json'])).json).toEqual({ logs: 1, events: 1 });
    await world.advance();
    expect((await dues(world, ['kafka', '--copy-again', 'all'])).code).toBe(0);
    await world.advance();
    expect(await copiesOf(club)).toHaveLength(3);
    expect((await dues(world, ['kafka', '--copy-again', 'nobody'])).stderr).toContain('no such merchant');
  });
});

describe("the sandbox's Kafka flags", () => {
  it.each([
    [{ 'kafka-topic': 'a' }, 'needs --kafka-brokers'],
    [{ 'kafka-brokers': '127.0.0.1' }, 'host:port'],
    [{ 'kafka-brokers': 'kafka.example:9092' }, 'on this machine'],
    [{ 'kafka-brokers': 'localhost:1', 'kafka-topic': 'a', 'kafka-inbound-topic': 'a' }, 'its own events'],
  ])('refuse %o', (flags, cause) => {
    expect(() => variablesOf(flags)).toThrow(cause);
  });
});
