import { once } from 'node:events';
import { createServer } from 'node:http';
import { DynamoDBClient, ListTablesCommand } from '@aws-sdk/client-dynamodb';
import { describe, expect, it, onTestFinished } from 'vitest';
import { connectToAws } from '#lib/base/aws/connect.js';
import { webhookTransport } from '#lib/base/http/webhook-transport.js';
import { day } from '#test/plans/support.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

describe('behind API Gateway', () => {
  const upload = (club, encoding, type) => {
    const csv = `email,name,total,count,first due,every\nh@example.com,Hélène Côté,90.00,3,${day(club, 9)},month\n`;
    return club.call('POST', '/imports?dryRun=true', Buffer.from(csv, encoding), { headers: { 'content-type': type } });
  };

  it("reads Excel's CSV as bytes, and UTF-8 as text, and tells a text caller what became of the accents", async () => {
    const club = await world.club();
    expect((await upload(club, 'latin1', 'application/octet-stream')).text).toContain('Hélène Côté');
    expect((await upload(club, 'utf8', 'text/csv')).text).toContain('Hélène Côté');
    expect((await upload(club, 'latin1', 'text/csv; charset=windows-1252')).body).toMatchObject({
      code: 'unreadable_file',
      detail: expect.stringContaining('application/octet-stream'),
    });
  });

  it('decodes the path once', async () => {
    await world.must('PUT', '/v1/merchants/a%2Db', { name: 'Club' });
    const statusOf = async (id) => (await world.call('GET', `/v1/merchants/${id}`)).status;
    expect(await Promise.all(['a-b', 'a%2Db', 'a%252Db', 'a%25'].map(statusOf))).toEqual([200, 200, 404, 404]);
  });
});

async function serve(handle) {
  const server = createServer({ keepAliveTimeout: 600_000 }, handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

describe('connections', () => {
  const message = { id: 'evt', body: '{}', secrets: [], timeoutMs: 20_000 };

  it('to webhook endpoints stay within one limit, idle ones too', async () => {
    const [open, counts] = [new Set(), []];
    const endpoints = await Promise.all([1, 2, 3].map(() => serve((_request, reply) => reply.end())));
    const { buildConnector } = await import('undici');
    const connect = (target, callback) =>
      buildConnector({})(target, (error, socket) => {
        counts.push([...open.add(socket)].filter(({ destroyed }) => !destroyed).length);
        callback(error, socket);
      });
    const send = webhookTransport({ allowLoopback: true, now: Date.now, connectionsMax: 10, connect });
    const outcomes = await Promise.all(
      endpoints.flatMap(({ url }) => Array.from({ length: 40 }, () => send({ ...message, url }))),
    );
    expect(outcomes).toEqual(Array(120).fill({ status: 200 }));
    expect(Math.max(...counts)).toBe(10);
  });

  it('that are all taken do not count against another endpoint', async () => {
    const [silent, healthy] = [await serve(() => undefined), await serve((_request, reply) => reply.end())];
    const send = webhookTransport({ allowLoopback: true, now: Date.now, connectionsMax: 1 });
    void send({ ...message, url: silent.url });
    expect(await send({ ...message, url: healthy.url, timeoutMs: 20 })).toBeUndefined();
  });

  it('to AWS are dropped once idle', async () => {
    const { url: endpoint } = await serve((_request, reply) => reply.end('{}'));
    const credentials = { accessKeyId: 'sandbox', secretAccessKey: 'sandbox' };
    const client = connectToAws('dynamodb', DynamoDBClient, {
      endpoint,
      credentials,
      region: 'us-east-1',
      defaultsMode: 'standard',
    });
    await client.send(new ListTablesCommand({}));
    const { httpAgent, httpsAgent } = client.config.requestHandler.httpHandlerConfigs();
    await expect.poll(() => Object.values(httpAgent.freeSockets).flat()).toMatchObject([{ timeout: 4_000 }]);
    expect(httpsAgent.options).toMatchObject({ timeout: 4_000, keepAlive: true });
  });
});
