import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A platform's webhook endpoint on loopback, for one test. Set `answer` to change how it replies. */
export async function startReceiver() {
  const receiver = {
    url: '',
    received: [],
    answer: (response, _event) => void response.end(),
    fail(status) {
      receiver.answer = (response) => void response.writeHead(status).end();
    },
    offsets: () => receiver.received.map(({ event }) => event.offset),
  };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const event = JSON.parse(body);
    receiver.received.push({ headers: request.headers, path: request.url, body, event });
    receiver.answer(response, event);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  receiver.url = `http://127.0.0.1:${server.address().port}/hook?token=hidden`;
  onTestFinished(() => void server.close().closeAllConnections());
  return receiver;
}
