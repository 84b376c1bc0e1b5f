import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { undiciTransport } from '#lib/base/http/undici-transport.js';
import { listen } from '#sandbox/simulators/listen.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

describe('reading a request', () => {
  it.each([
    ['broken JSON', Buffer.from('{"name": 4111111111111111'), 400, 'not valid JSON'],
    ['Windows-1252', Buffer.from('{"name":"Québec"}', 'latin1'), 400, 'not UTF-8'],
    ['too many bytes', Buffer.alloc(300_000, ' '), 413, 'most allowed'],
    ['more than Lambda takes', Buffer.alloc(7_000_000, ' '), 413, 'No body may pass'],
    ['deep nesting', Buffer.from(`${'['.repeat(100_000)}${']'.repeat(100_000)}`), 422, 'nest at most'],
  ])('refuses %s and names the cause', async (_name, body, status, cause) => {
    const reply = await world.call('PUT', '/v1/merchants/x', body);
    expect(reply.body).toMatchObject({ status, detail: expect.stringContaining(cause) });
    expect(reply.text).not.toContain('4111');
  });

  it('takes a byte-order mark', async () => {
    expect(await world.must('PUT', '/v1/merchants/bom', Buffer.from('\ufeff{"name":"Québec"}'))).toMatchObject({
      name: 'Québec',
    });
  });

  it('tells an unknown route, a wrong method and a bad cursor apart', async () => {
    expect((await world.call('GET', '/v1/nothing')).status).toBe(404);
    expect((await world.call('PATCH', '/v1/keys')).status).toBe(405);
    expect((await world.call('GET', '/v1/keys?cursor=x')).body.errors[0].path).toBe('cursor');
  });
});

describe('the transport', () => {
  const send = (url, timeoutMs = 5_000) =>
    undiciTransport()({ method: 'POST', url, headers: {}, body: 'x', timeoutMs });

  it('knows that a refused connection carried nothing', async () => {
    const closed = await listen(async () => undefined);
    await closed.close();
    expect(await send(closed.url)).toEqual({ kind: 'not_sent' });
  });

  it('takes a dropped connection as possibly acted on, and does not send again', async () => {
    let requests = 0;
    const server = await listen(async () => void (requests += 1));
    onTestFinished(server.close);
    expect(await send(server.url)).toEqual({ kind: 'no_reply' });
    expect(requests).toBe(1);
  });

  it('gives up on a server that never answers', async () => {
    const server = createServer(() => undefined);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close().closeAllConnections());
    expect(await send(`http://127.0.0.1:${server.address().port}`, 500)).toEqual({ kind: 'no_reply' });
  });
});
