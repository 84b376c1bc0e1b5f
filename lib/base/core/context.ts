import type { Queues } from '../records/queues.js';
import type { Table } from '../records/table.js';
import type { Cache } from './cache.js';
import type { Config } from './config.js';
import type { KafkaCluster, WebhookTransport } from './destinations.js';
import type { Exchange } from './exchange.js';
import type { Metric } from './metrics.js';
import type { Asset, Bus, KeyService, Log, Mailer } from './ports.js';
import type { Transport } from './transport.js';

/** Everything outside the process. Code in `lib` reaches the world only through this. */
export interface Services {
  config: Config;
  /** Epoch milliseconds. */
  now: () => number;
  randomBytes: (size: number) => Buffer;
  /** Waits in real time, for a request that watches for a change. Timers belong in records, not here. */
  pause: (ms: number) => Promise<void>;
  table: Table;
  queues: Queues;
  bus: Bus;
  kms: KeyService;
  mailer: Mailer;
  /** HTTP to the gateways. */
  transport: Transport;
  webhooks: WebhookTransport;
  /** Only in the function that copies the log. */
  kafka?: KafkaCluster;
  /** The first admin key, from Secrets Manager. */
  rootKey: () => Promise<string>;
  asset: (name: string) => Promise<Asset | undefined>;
  cache: Cache;
  log: Log;
  metric: (name: Metric, value?: number) => void;
}

/** All that the notification receiver needs. */
export type BaseServices = Pick<Services, 'table' | 'queues' | 'cache' | 'log' | 'metric'>;

/** The services, as seen by one request or one queue message. */
export interface Context extends Services {
  /** Who causes the events written here: `key:<id>`, `payer`, `gateway` or `system`. */
  actor: string;
  /** When all calls to the outside must be over, in epoch milliseconds. */
  deadline: number;
  /** Gateway exchanges not yet stored. The next record written that keeps a timeline takes them. */
  trail: Exchange[];
}

/** What a file in `functions` exports as `run`, for Lambda and the sandbox alike. */
export type Handler<Event, Result, Ctx = Context> = (ctx: Ctx, event: Event) => Promise<Result>;

/** Time kept back from a function's limit to record an outcome. */
const RECORDING_MARGIN_MS = 5_000;

export function startContext(services: Services, remainingMs: number): Context {
  return { ...services, actor: 'system', deadline: services.now() + remainingMs - RECORDING_MARGIN_MS, trail: [] };
}

/** A context for one of several pieces of work that run side by side. */
export function branch(ctx: Context, actor = ctx.actor): Context {
  return { ...ctx, actor, trail: [] };
}
