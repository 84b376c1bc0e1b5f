// Saves the sandbox the two things that only a real network needs, signatures and sockets, which are half of a call's work.
import { EventEmitter } from 'node:events';
import type { Server } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { buildApp } from 'fauxqs';

interface SdkRequest {
  method: 'POST';
  path: string;
  headers: Record<string, string>;
  body?: string | Uint8Array;
}

const bytesOf = (body: SdkRequest['body'] = ''): Buffer =>
  typeof body === 'string' ? Buffer.from(body) : Buffer.copyBytesFrom(body);

/** dynalite wants the form of a signature, and checks no more. */
const SIGNATURE = {
  authorization:
    'AWS4-HMAC-SHA256 Credential=sandbox/20270101/us-east-1/aws/aws4_request, SignedHeaders=host, Signature=0',
  'x-amz-date': '20270101T000000Z',
};

/** Options for an SDK client. */
export const UNSIGNED = {
  signer: {
    sign: (request: SdkRequest): Promise<SdkRequest> =>
      Promise.resolve(Object.assign(request, { headers: { ...request.headers, ...SIGNATURE } })),
  },
};

/** Options for an SDK client, whose requests then go straight to dynalite's HTTP handler. */
export function straightToDynalite(server: Server): object {
  const handle = ({ method, path: url, headers, body }: SdkRequest): Promise<object> =>
    new Promise((resolve) => {
      const request = Object.assign(new EventEmitter(), { method, url, headers });
      const replyHeaders: Record<string, string> = {};
      const response = {
        statusCode: 200,
        setHeader: (name: string, value: string | number) => (replyHeaders[name.toLowerCase()] = String(value)),
        end: (content = '') =>
          resolve({ response: { statusCode: response.statusCode, headers: replyHeaders, body: Buffer.from(content) } }),
      };
      server.emit('request', request, response);
      request.emit('data', bytesOf(body));
      // A turn of the event loop, as a socket would give, so that timers and other requests are not starved.
      setImmediate(() => request.emit('end'));
    });
  return { requestHandler: { handle } };
}

/** The same for fauxqs. */
export function straightToFauxqs(app: ReturnType<typeof buildApp>): object {
  const handle = async ({ method, path: url, headers, body }: SdkRequest): Promise<object> => {
    await nextTurn();
    const reply = await app.inject({ method, url, headers, payload: bytesOf(body) });
    return { response: { statusCode: reply.statusCode, headers: reply.headers, body: reply.rawPayload } };
  };
  return { requestHandler: { handle } };
}
