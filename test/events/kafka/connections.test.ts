// The copier's own services, made from an environment as in Lambda, against brokers that ask for TLS and a login.
import { createHash, createHmac } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { kafkaServices } from '#lib/events/kafka/services.js';
import { connectLocally } from '#sandbox/aws/connect.js';
import { KAFKA_SECRET } from '#sandbox/aws/stand-ins.js';
import { findTool } from '#test/support/tools.js';
import { useWorld } from '#test/support/world.js';
import { hasKafkaTools, startMockCluster } from './mock-cluster.js';
import { makeCertificate, startSecureProxy } from './secure-proxy.js';

const openssl = findTool('openssl');

describe.runIf(hasKafkaTools && openssl)('the connection to the brokers', () => {
  const world = useWorld();
  let cluster;
  let server;
  let client;
  beforeAll(async () => {
    cluster = await startMockCluster('dues', 'gzip', 'snappy', 'none');
    [server, client] = [makeCertificate(openssl), makeCertificate(openssl)];
  });
  afterAll(() => cluster.close());

  const setSecret = (secret) => world.sandbox.standIns.secrets.set(KAFKA_SECRET, JSON.stringify(secret));
  function copier(variables, secret = {}) {
    const { environment, endpoints } = world.sandbox.account;
    const all = { ...environment, KAFKA_BROKERS: cluster.brokers, KAFKA_TOPIC: 'dues', KAFKA_SECRET, ...variables };
    const { kafka } = kafkaServices(all, connectLocally(endpoints));
    setSecret(secret);
    onTestFinished(() => kafka.close());
    return kafka;
  }
  async function behind(options = {}) {
    const proxy = await startSecureProxy(cluster.brokers, { ...server, ...options });
    onTestFinished(() => proxy.close());
    return { KAFKA_BROKERS: proxy.brokers };
  }
  const messages = (mark, topic = 'dues') =>
    Array.from({ length: 8 }, () => ({
      topic,
      key: null,
      value: JSON.stringify({ mark, pad: 'é'.repeat(500) }),
      headers: {},
    }));
  const countOf = async (mark, topic) => (await cluster.read(topic)).filter(({ event }) => event.mark === mark).length;

  it.each(['gzip', 'snappy', 'none'])('compresses with %s, in a way that another client reads', async (codec) => {
    await copier({ KAFKA_TLS: 'false', KAFKA_COMPRESSION: codec }).send(messages(codec, codec));
    expect(await countOf(codec, codec)).toBe(8);
    expect(await cluster.codecs(codec)).toEqual([codec === 'none' ? 'uncompressed' : codec]);
  });

  it('trusts only the authority in the secret, and reads the secret again after a failure', async () => {
    const kafka = copier(await behind());
    await expect(kafka.send(messages('tls'))).rejects.toThrow('self-signed certificate');
    expect((await kafka.inspect()).problems).toEqual([expect.stringContaining('self-signed certificate')]);
    setSecret({ ca: server.cert });
    await kafka.send(messages('tls'));
    expect(await countOf('tls')).toBe(8);
  });

  it('shows a client certificate', async () => {
    const kafka = copier(await behind({ requestCert: true, ca: client.cert }), { ca: server.cert });
    await expect(kafka.send(messages('mutual'))).rejects.toThrow('Kafka did not take the events');
    setSecret({ ca: server.cert, ...client });
    await kafka.send(messages('mutual'));
    expect(await countOf('mutual')).toBe(8);
  });

  it('signs in with a password, and does not quote a wrong one', async () => {
    const secret = (password) => ({ ca: server.cert, sasl: { mechanism: 'plain', username: 'dues', password } });
    const kafka = copier(await behind({ admits: (login) => login === '\0dues\0right' }), secret('marker'));
    const { message } = await kafka.send(messages('plain')).catch((error) => error);
    expect(message).toContain('SASL authentication failed');
    expect(message).not.toContain('marker');
    setSecret(secret('right'));
    await kafka.send(messages('plain'));
    expect(await countOf('plain')).toBe(8);
  });

  /** Signature Version 4, worked out apart from the signer. */
  function isSignedBy(secretKey, url: URL) {
    const query = [...url.searchParams].filter(([name]) => !['X-Amz-Signature', 'User-Agent'].includes(name)).sort();
    const sha = (text) => createHash('sha256').update(text).digest('hex');
    const canonical = query.map((pair) => pair.map(encodeURIComponent).join('=')).join('&');
    const request = ['GET', '/', canonical, `host:${url.host}\n`, 'host', sha('')].join('\n');
    const [, ...scope] = url.searchParams.get('X-Amz-Credential').split('/');
    const text = ['AWS4-HMAC-SHA256', url.searchParams.get('X-Amz-Date'), scope.join('/'), sha(request)].join('\n');
    const sign = (key, part) => createHmac('sha256', key).update(part).digest();
    return (
      [...scope, text].reduce(sign, `AWS4${secretKey}`).toString('hex') === url.searchParams.get('X-Amz-Signature')
    );
  }

  it("signs in to MSK with the function's role", async () => {
    const role = { AWS_ACCESS_KEY_ID: 'dummy', AWS_SECRET_ACCESS_KEY: 'dummy-key', AWS_SESSION_TOKEN: 'dummy-session' };
    for (const [name, value] of Object.entries({ ...role, AWS_PROFILE: undefined })) vi.stubEnv(name, value);
    onTestFinished(() => vi.unstubAllEnvs());
    let url;
    const admits = (login) => {
      url = new URL(Buffer.from(/auth=Bearer ([\w-]+)/.exec(login)[1], 'base64url').toString());
      return isSignedBy('dummy-key', url);
    };
    const kafka = copier({ ...(await behind({ admits })), KAFKA_IAM_REGION: 'ca-central-1' }, { ca: server.cert });
    await kafka.send(messages('iam'));
    expect(await countOf('iam')).toBe(8);
    expect(Object.fromEntries(url.searchParams)).toMatchObject({
      Action: 'kafka-cluster:Connect',
      'X-Amz-Credential': expect.stringMatching(/^dummy\/\d{8}\/ca-central-1\/kafka-cluster\/aws4_request$/),
      'X-Amz-Security-Token': 'dummy-session',
    });
  });
});
