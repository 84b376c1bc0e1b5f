// Starts the simulators, each on a port of its own.
import { randomBytes } from 'node:crypto';
import { isLoopback } from '#lib/base/core/origins.js';
import type { DataDirectory } from './data-directory.js';
import { Book } from './simulators/books.js';
import type { FaultSource } from './simulators/faults.js';
import { type Listener, listen } from './simulators/listen.js';
import type { Endpoint, SimulatorOptions } from './simulators/simulator.js';
import { type Readings as SportsPayReadings, SportsPaySimulator } from './simulators/sportspay/index.js';
import { type Readings as SpreedlyReadings, SpreedlySimulator } from './simulators/spreedly/index.js';

export interface Simulators {
  sportspay: SportsPaySimulator;
  spreedly: SpreedlySimulator;
}

export interface GatewayOptions {
  data: DataDirectory;
  now: () => number;
  faults: FaultSource;
  readings?: { sportspay?: Partial<SportsPayReadings>; spreedly?: Partial<SpreedlyReadings> };
}

const POST_TIMEOUT_MS = 5_000;

const post: SimulatorOptions['post'] = async (url, body, contentType) => {
  if (!URL.canParse(url) || !isLoopback(new URL(url))) return undefined;
  const signal = AbortSignal.timeout(POST_TIMEOUT_MS);
  try {
    const response = await fetch(url, {
      method: 'POST',
      body,
      headers: { 'content-type': contentType },
      signal,
      redirect: 'manual',
    });
    return { status: response.status, body: await response.text() };
  } catch {
    return undefined;
  }
};

export async function startGateways({
  data,
  now,
  faults,
  readings,
}: GatewayOptions): Promise<Simulators & { close(): Promise<void> }> {
  const common = { now, faults, randomBytes, post };
  const sportspay = new SportsPaySimulator({
    ...common,
    directory: data.subdirectory('sportspay'),
    readings: readings?.sportspay,
  });
  const spreedly = new SpreedlySimulator({
    ...common,
    directory: data.subdirectory('spreedly'),
    readings: readings?.spreedly,
  });

  // Open checkouts hold URLs of these servers, so each keeps its port across restarts if it can.
  const ports = new Book<number>(data.file('ports'));
  const serve = async (name: string, endpoint: Endpoint): Promise<Listener> => {
    const listener = await listen(endpoint, ports.get(name)).catch(() => listen(endpoint));
    ports.set(name, listener.port);
    return listener;
  };
  const a = await serve('sportspay-a', sportspay.server(0));
  const b = await serve('sportspay-b', sportspay.server(1));
  const core = await serve('spreedly', spreedly.endpoint);
  sportspay.origins = [a.url, b.url];
  spreedly.origin = core.url;
  return { sportspay, spreedly, close: async () => void (await Promise.all([a.close(), b.close(), core.close()])) };
}
