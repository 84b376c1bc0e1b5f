import { lookup } from 'node:dns/promises';
import { Webhook } from 'standardwebhooks';
import { buildConnector, type Client, errors, request } from 'undici';
import type { WebhookMessage, WebhookOutcome, WebhookTransport } from '../core/destinations.js';
import { Connections } from './connections.js';
import { bareHost, isAllowedAddress, isIpAddress, urlFault } from './public-address.js';

const CONNECT_TIMEOUT_MS = 5_000;
const REPLY_BYTES_MAX = 64 * 1024;
/** Leaves a third of a function's file descriptors for the rest. */
const CONNECTIONS_MAX = 680;

interface Options {
  connectionsMax?: number;
  allowLoopback: boolean;
  /** Real time, also in the sandbox: receivers compare a signature's time with their own clock. */
  now: () => number;
  resolve?: (hostname: string) => Promise<string[]>;
  connect?: buildConnector.connector;
}

class AddressRefused extends Error {
  override readonly name = 'AddressRefused';
}

/** IPv4 first, since a Lambda function has no IPv6 route by default. */
async function resolveByDns(hostname: string): Promise<string[]> {
  const found = await lookup(hostname, { all: true });
  return found.sort((a, b) => a.family - b.family).map(({ address }) => address);
}

/** Connects to the very address that it checked, so a name cannot resolve to another in between. */
function guardedConnector(options: Options): buildConnector.connector {
  const { allowLoopback, resolve = resolveByDns, connect = buildConnector({ timeout: CONNECT_TIMEOUT_MS }) } = options;
  return (target, callback) => {
    const host = bareHost(target.hostname);
    const isLiteral = isIpAddress(host);
    const connectToFirst = ([hostname, ...others]: string[]): void => {
      if (hostname === undefined) return callback(new Error('No address answered'), null);
      connect({ ...target, hostname, servername: isLiteral ? undefined : host }, (...result) => {
        if (result[0] && others.length > 0) connectToFirst(others);
        else callback(...result);
      });
    };
    (isLiteral ? Promise.resolve([host]) : resolve(host))
      .then((addresses) => {
        if (!addresses.every((address) => isAllowedAddress(address, allowLoopback))) throw new AddressRefused();
        connectToFirst(addresses);
      })
      .catch((error: Error) => callback(error, null));
  };
}

function signedHeaders({ id, body, secrets }: WebhookMessage, now: number): Record<string, string> {
  return {
    'content-type': 'application/json',
    'user-agent': 'Dues',
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now / 1_000)),
    'webhook-signature': secrets.map((secret) => new Webhook(secret).sign(id, new Date(now), body)).join(' '),
  };
}

export function webhookTransport(options: Options): WebhookTransport {
  const connections = new Connections(options.connectionsMax ?? CONNECTIONS_MAX, guardedConnector(options));
  const post = async (message: WebhookMessage, dispatcher: Client): Promise<WebhookOutcome> => {
    const { url, body, timeoutMs } = message;
    // Not `AbortSignal.timeout`, whose timer would keep each message in memory long after its reply.
    const limit = new AbortController();
    const { signal } = limit;
    const timer = setTimeout(() => limit.abort(), timeoutMs);
    // undici heeds the signal only once it is connected, and a name can take longer than that to resolve.
    const timedOut = new Promise<never>((_, reject) => signal.addEventListener('abort', reject));
    try {
      const headers = signedHeaders(message, options.now());
      const reply = await Promise.race([request(url, { method: 'POST', headers, body, signal, dispatcher }), timedOut]);
      // Only the status counts. A short reply is read to keep the connection; a long one closes it.
      await reply.body.dump({ limit: REPLY_BYTES_MAX }).catch(() => undefined);
      return { status: reply.statusCode };
    } catch (error) {
      // It may still be connecting, and the next message must not wait behind that.
      void dispatcher.destroy();
      if (error instanceof AddressRefused) return { error: 'address_refused' };
      return { error: signal.aborted || error instanceof errors.ConnectTimeoutError ? 'timeout' : 'connection_failed' };
    } finally {
      clearTimeout(timer);
    }
  };
  return async (message) => {
    const { url, timeoutMs } = message;
    if (urlFault(url, options.allowLoopback) !== undefined) return { error: 'address_refused' };
    return connections.use(new URL(url).origin, timeoutMs / 2, (client) => post(message, client));
  };
}
