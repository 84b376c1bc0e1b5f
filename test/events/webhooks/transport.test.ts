import { describe, expect, it } from 'vitest';
import { urlFault } from '#lib/base/http/public-address.js';
import { webhookTransport } from '#lib/base/http/webhook-transport.js';
import { startReceiver } from './receiver.js';

const message = { id: 'evt_1', body: '{}', secrets: [`whsec_${btoa('a'.repeat(32))}`], timeoutMs: 60_000 };

const PRIVATE = [
  ...['127.0.0.1', '0.0.0.0', '10.1.2.3', '172.16.0.1', '192.168.1.1', '169.254.1.1', '100.64.0.1', '224.0.0.1'],
  ...['::1', '::', 'fe80::1', 'fd00::1', '::ffff:10.1.2.3', '::a01:203', '64:ff9b::a01:203', '2002:a01:203::1'],
];
const PUBLIC = '93.184.216.34';

/** Its resolver and its connector are both fakes, so it opens no socket whatever the guard decides. */
function deployed(...answers: string[][]) {
  const connections = [];
  const transport = webhookTransport({
    allowLoopback: false,
    now: Date.now,
    resolve: async () => answers.shift(),
    connect: (target, callback) => {
      connections.push(target);
      callback(new Error('This connector connects nowhere'), null);
    },
  });
  return { connections, send: (url = 'https://hooks.example/in') => transport({ ...message, url }) };
}

describe('deployed, the sender', () => {
  it.each(PRIVATE)('refuses %s, alone, among public addresses, or in the URL', async (address) => {
    const { send, connections } = deployed([address], [PUBLIC, address]);
    const literal = `https://${address.includes(':') ? `[${address}]` : address}/`;
    expect([await send(), await send(), await send(literal)]).toEqual(Array(3).fill({ error: 'address_refused' }));
    expect(connections).toEqual([]);
  });

  it('connects to the address that it checked, and checks again at the next connection', async () => {
    const { send, connections } = deployed([PUBLIC], ['10.1.2.3']);
    expect([await send(), await send()]).toEqual([{ error: 'connection_failed' }, { error: 'address_refused' }]);
    expect(connections).toMatchObject([{ hostname: PUBLIC, servername: 'hooks.example', protocol: 'https:' }]);
  });

  it.each([
    ['http://hooks.example/', 'https://'],
    ['https://user:password@hooks.example/', 'no user name'],
    ['https://localhost/', 'public address'],
    ['https://0x0a010203/', 'public address'],
  ])('names what is wrong with %s', (url, fault) => {
    expect(urlFault(url, false)).toContain(fault);
  });
});

describe('the sender', () => {
  const send = webhookTransport({ allowLoopback: true, now: Date.now });

  it('follows no redirect', async () => {
    const [receiver, elsewhere] = [await startReceiver(), await startReceiver()];
    receiver.answer = (response) => void response.writeHead(307, { location: elsewhere.url }).end();
    expect(await send({ ...message, url: receiver.url })).toEqual({ status: 307 });
    expect(elsewhere.received).toEqual([]);
  });

  it('stops reading a reply that never ends', async () => {
    const receiver = await startReceiver();
    receiver.answer = (response) => void response.write('x'.repeat(200_000));
    expect(await send({ ...message, url: receiver.url, timeoutMs: 600_000 })).toEqual({ status: 200 });
  });

  it('gives up on an endpoint that never answers', async () => {
    const receiver = await startReceiver();
    receiver.answer = () => undefined;
    expect(await send({ ...message, url: receiver.url, timeoutMs: 50 })).toEqual({ error: 'timeout' });
  });
});
