import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { type Environment, readConfig } from '../core/config.js';
import type { Services } from '../core/context.js';
import type { Asset } from '../core/ports.js';
import { pooledRandomBytes } from '../core/random.js';
import { baseServices, required } from './base-services.js';
import type { Connect } from './connect.js';

export const ASSET_TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
};

function once<Value>(load: () => Promise<Value>): () => Promise<Value> {
  let value: Promise<Value> | undefined;
  return () => (value ??= load());
}

/** Everything but the table and the queues loads on first use, so a function starts with only what it needs. */
export function awsServices(environment: Environment, connect: Connect): Omit<Services, 'log' | 'metric'> {
  const bus = once(async () =>
    (await import('./bus.js')).eventBridgeBus(connect, required(environment, 'EVENT_BUS_NAME')),
  );
  const kms = once(async () => (await import('./kms.js')).kmsKeyService(connect, required(environment, 'KMS_KEY_ID')));
  const mailer = once(async () => (await import('./mailer.js')).sesMailer(connect, environment.MAIL_CONFIGURATION_SET));
  const secrets = once(async () => (await import('./secrets.js')).secretReader(connect));
  const transport = once(async () => (await import('../http/undici-transport.js')).undiciTransport());
  const config = readConfig(environment);
  const webhooks = once(async () =>
    (await import('../http/webhook-transport.js')).webhookTransport({
      allowLoopback: config.allowLoopback,
      now: Date.now,
    }),
  );
  return {
    ...baseServices(environment, connect),
    config,
    now: Date.now,
    randomBytes: pooledRandomBytes,
    pause: (ms) => setTimeout(ms),
    bus: { put: async (entries) => (await bus()).put(entries) },
    kms: {
      generate: async (merchantId) => (await kms()).generate(merchantId),
      unwrap: async (merchantId, wrapped) => (await kms()).unwrap(merchantId, wrapped),
    },
    mailer: { send: async (mail) => (await mailer()).send(mail) },
    transport: async (request) => (await transport())(request),
    webhooks: async (message) => (await webhooks())(message),
    rootKey: async () => (await secrets())(required(environment, 'ROOT_KEY_SECRET')),
    asset: (name) => readAsset(join(required(environment, 'LAMBDA_TASK_ROOT'), 'assets'), name),
  };
}

async function readAsset(directory: string, name: string): Promise<Asset | undefined> {
  const contentType = ASSET_TYPES[extname(name)];
  if (contentType === undefined || !/^[\w-]+\.\w+$/.test(name)) return undefined;
  const body = await readFile(join(directory, name), 'utf8').catch(() => undefined);
  return body === undefined ? undefined : { contentType, body };
}
