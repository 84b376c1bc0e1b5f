import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import type { Endpoint } from './simulator.js';

export interface Listener {
  url: string;
  port: number;
  close(): Promise<void>;
}

/** Serves an endpoint over HTTP, on loopback only. */
export async function listen(endpoint: Endpoint, port = 0): Promise<Listener> {
  const handle = getRequestListener(
    async (request, { incoming }) => {
      const response = await endpoint(request);
      if (response === undefined) incoming.socket.destroy();
      return response ?? new Response(null);
    },
    { overrideGlobalObjects: false },
  );
  // Outlasts the clients' idle time, so that the server never closes a connection as a request sets out on it.
  const server = createServer({ keepAliveTimeout: 120_000 }, (request, response) => void handle(request, response));
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
  const bound = (server.address() as AddressInfo).port;
  return {
    url: `http://127.0.0.1:${bound}`,
    port: bound,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
