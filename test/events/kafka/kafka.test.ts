import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { clientConfig } from '#lib/events/kafka/client-config.js';
import { KAFKA_SECRET } from '#sandbox/aws/stand-ins.js';
import { useWorld } from '#test/support/world.js';
import { hasKafkaTools, startMockCluster } from './mock-cluster.js';

describe.runIf(hasKafkaTools)('the copy to Kafka', () => {
  const environment = { KAFKA_TOPIC: 'dues', KAFKA_TLS: 'false', KAFKA_SECRET };
  let cluster;
  beforeAll(async () => {
    cluster = await startMockCluster('dues', 'teams', 'rosters', 'java');
    environment.KAFKA_BROKERS = cluster.brokers;
  });
  afterAll(() => cluster.close());
  afterEach(() => cluster.resetLeaders('dues'));
  const world = useWorld({ environment });
  beforeAll(() => world.sandbox.standIns.secrets.set(KAFKA_SECRET, '{}'));

  async function raise(club, count) {
    const events = Array.from({ length: count }, (_, i) => ({ type: 'custom.step', objectId: `team-${i % 10}` }));
    await club.post('/events/batch', { events });
    await world.advance();
  }
  const copied = async (club) => (await cluster.read()).filter(({ event }) => event.merchantId === club.id);
  const offsetsOf = async (club) => (await copied(club)).map(({ event }) => event.offset).sort((a, b) => a - b);
  const partitionsOf = (messages) => new Set(messages.map(({ partition }) => partition)).size;
  const configured = (change) => (services) => ({ ...services, config: { ...services.config, kafka: change } });

  it("holds the feed's events, each object's in order in one partition", async () => {
    const club = await world.club();
    await raise(club, 100);
    await raise(club, 20);
    const messages = await copied(club);
    const events = await club.events();
    expect(messages).toHaveLength(120);
    expect(partitionsOf(messages)).toBeGreaterThan(1);
    for (const id of new Set(events.map(({ objectId }) => objectId))) {
      const own = messages.filter(({ key }) => key === id);
      expect(own.map(({ event }) => event)).toEqual(events.filter(({ objectId }) => objectId === id));
      expect(partitionsOf(own)).toBe(1);
    }
    expect(messages[0].headers).toEqual(['id', messages[0].event.id, 'type', 'custom.step']);
    expect(await club.get('/consumers/dues.kafka')).toMatchObject({ offset: 120, lag: 0 });
  });

  it.each([
    ['merchant', 1],
    ['round_robin', 4],
  ])('can be partitioned by %s', async (partitionBy, partitions) => {
    const club = await world.club();
    world.intercept = configured({ ...world.ctx.config.kafka, partitionBy });
    await raise(club, 20);
    const messages = await copied(club);
    expect(partitionsOf(messages)).toBe(partitions);
    expect(messages.map(({ key }) => key)).toEqual(Array(20).fill(partitionBy === 'merchant' ? club.id : null));
  });

  it("puts each key where Kafka's Java client does", async () => {
    const club = await world.club();
    const keys = Array.from({ length: 100 }, (_, i) => `équipe-${i * 7919}`);
    await club.post('/events/batch', { events: keys.map((objectId) => ({ type: 'custom.step', objectId })) });
    await world.advance();
    const lines = keys.map((key) => `${key}|{}`);
    await cluster.write('java', lines, '-K', '|', '-X', 'topic.partitioner=murmur2_random');
    const places = (messages) => Object.fromEntries(messages.map(({ key, partition }) => [key, partition]));
    expect(places(await copied(club))).toEqual(places(await cluster.read('java')));
    expect(partitionsOf(await copied(club))).toBe(4);
  });

  it('sends each type to the topic of its narrowest match', async () => {
    const club = await world.club();
    const topicsByType = { 'custom.team.*': 'teams', 'custom.team.roster.*': 'rosters', 'custom.team.x': 'rosters' };
    world.intercept = configured({ ...world.ctx.config.kafka, topicsByType });
    const types = ['custom.team.made', 'custom.team.roster.added', 'custom.team.x', 'custom.teams'];
    await club.post('/events/batch', { events: types.map((type) => ({ type, objectId: 'one' })) });
    await world.advance();
    const typesIn = async (topic) => (await cluster.read(topic)).map(({ event }) => event.type);
    expect(await typesIn('teams')).toEqual(['custom.team.made']);
    expect(await typesIn('rosters')).toEqual(['custom.team.roster.added', 'custom.team.x']);
    expect((await copied(club)).map(({ event }) => event.type)).toEqual(['custom.teams']);
  });

  it('loses nothing and repeats nothing while leaders move between batches', async () => {
    const club = await world.club();
    await raise(club, 20);
    for (const partition of [0, 1, 2, 3]) {
      await cluster.order('leader', 'dues', partition, ((partition + 1) % 3) + 1);
      await raise(club, 20);
    }
    expect(await offsetsOf(club)).toEqual([...Array(100).keys()]);
    expect(await club.get('/consumers/dues.kafka')).toMatchObject({ offset: 100, lag: 0 });
  });

  it('loses nothing in a rolling restart, and shows a partition without a leader as lag', async () => {
    const club = await world.club();
    await raise(club, 20);
    for (const broker of [1, 2, 3]) {
      await cluster.order('down', broker);
      await raise(club, 20);
      expect((await club.get('/consumers/dues.kafka')).lag).toBe(20);
      for (const partition of [0, 1, 2, 3]) await cluster.order('leader', 'dues', partition, (broker % 3) + 1);
      await world.advance({ seconds: 10 });
      expect((await club.get('/consumers/dues.kafka')).lag).toBe(0);
      await cluster.order('up', broker);
    }
    expect([...new Set(await offsetsOf(club))]).toEqual([...Array(80).keys()]);
    expect(world.logs.findLast(({ name }) => name === 'dues.kafka').stack).toContain('ECONNREFUSED');
  });

  it('commits nothing while the brokers are silent, and then catches up with nothing lost', async () => {
    const club = await world.club();
    await raise(club, 5);
    cluster.freeze();
    await raise(club, 5);
    await raise(club, 5);
    expect(await club.get('/consumers/dues.kafka')).toMatchObject({ offset: 5, lag: 10 });
    cluster.thaw();
    await world.advance({ minutes: 1 });
    expect(await club.get('/consumers/dues.kafka')).toMatchObject({ offset: 15, lag: 0 });
    expect(new Set((await copied(club)).map(({ event }) => event.offset)).size).toBe(15);
  });

  it('starts from the oldest event when switched on later, and sends again after a reset', async () => {
    const club = await world.club();
    world.intercept = configured(undefined);
    await raise(club, 2);
    expect((await club.call('GET', '/consumers/dues.kafka')).status).toBe(404);
    world.intercept = undefined;
    await raise(club, 1);
    await club.post('/consumers/dues.kafka/reset', { offset: -1 });
    await world.advance();
    expect((await copied(club)).map(({ event }) => event.offset).sort()).toEqual([0, 1, 2, 2]);
  });
});

describe("the Kafka client's settings", () => {
  const settings = { brokers: ['127.0.0.1:1'], topic: 'dues', partitionBy: 'object', tls: true };
  const pem = (name) => `-----BEGIN ${name}-----`;

  it.each(['scram-sha-256', 'scram-sha-512'])('take a %s login from the secret', (mechanism) => {
    const sasl = { mechanism, username: 'dues', password: 'marker' };
    const expected = { tls: {}, sasl: { ...sasl, mechanism: mechanism.toUpperCase() } };
    expect(clientConfig(settings, JSON.stringify({ sasl }))).toMatchObject(expected);
  });

  it.each([
    ['password=marker', 'not JSON'],
    [JSON.stringify({ key: pem('marker') }), 'cert and key go together'],
    [JSON.stringify({ sasl: { mechanism: 'gssapi', password: 'marker' } }), 'sasl.mechanism'],
  ])('name what is wrong with the secret %#, without quoting it', (secret, fault) => {
    expect(() => clientConfig(settings, secret)).toThrow(fault);
    expect(() => clientConfig(settings, secret)).not.toThrow('marker');
  });
});
