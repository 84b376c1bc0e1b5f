import type { Dispatcher } from 'undici';
// The package's entry also loads fetch, WebSockets and mocks, which a new function's first payer would wait for.
import Agent from 'undici/lib/dispatcher/agent.js';
import type { Delivery, Transport } from '../core/transport.js';

const CONNECT_TIMEOUT_MS = 3_000;
const REPLY_BYTES_MAX = 4_000_000;

/** Short, because a connection that the server has just closed turns a charge into an unknown outcome. */
const KEEP_ALIVE_MS = 4_000;

function keptAliveAgent(): Dispatcher {
  return new Agent({
    connect: { timeout: CONNECT_TIMEOUT_MS },
    keepAliveTimeout: KEEP_ALIVE_MS,
    keepAliveMaxTimeout: KEEP_ALIVE_MS,
  });
}

/** Built on `dispatch`, the one interface that tells whether a request was ever written to a socket. */
export function undiciTransport(dispatcher = keptAliveAgent(), replyBytesMax = REPLY_BYTES_MAX): Transport {
  return ({ method, url, headers, body, timeoutMs }) =>
    new Promise<Delivery>((resolve) => {
      const { origin, pathname, search } = new URL(url);
      const chunks: Buffer[] = [];
      let head: Pick<Delivery & { kind: 'reply' }, 'status' | 'headers'> = { status: 0, headers: {} };
      let size = 0;
      let started: Dispatcher.DispatchController | undefined;
      let ended = false;

      const end = (delivery: Delivery): void => {
        ended = true;
        clearTimeout(timer);
        resolve(delivery);
      };
      const fail = (): void => end({ kind: started ? 'no_reply' : 'not_sent' });
      const timer = setTimeout(() => {
        fail();
        started?.abort(new Error('Timed out'));
      }, timeoutMs);

      dispatcher.dispatch(
        { origin, path: pathname + search, method, headers, body, idempotent: false },
        {
          onRequestStart(controller) {
            // Once reported as not sent, it must never leave, however late the connection opens.
            if (ended) controller.abort(new Error('Given up before sending'));
            started = controller;
          },
          onResponseStart(_controller, status, replyHeaders) {
            head = { status, headers: replyHeaders };
          },
          onResponseData(controller, chunk) {
            size += chunk.length;
            if (size > replyBytesMax) controller.abort(new Error('Reply too large'));
            else chunks.push(chunk);
          },
          onResponseEnd: () => end({ kind: 'reply', ...head, body: Buffer.concat(chunks).toString() }),
          onResponseError: fail,
        },
      );
    });
}
