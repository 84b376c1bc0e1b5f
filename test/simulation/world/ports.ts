import { readConfig } from '#lib/base/core/config.js';
import type { Services } from '#lib/base/core/context.js';
import { unpacked } from '#lib/base/records/packing.js';
import type { Item, Table } from '#lib/base/records/table.js';
import { dialectFor } from '../scenario.js';
import { ORIGINS } from './gateways.js';
import type { Invocation } from './invocation.js';

export const ROOT_KEY = 'the-root-key';

/** No socket is ever opened. The names only tell the simulated network where a request goes. */
export const config = readConfig({
  PUBLIC_URL: 'https://dues.invalid',
  SPORTSPAY_URLS: `${ORIGINS['server 0']},${ORIGINS['server 1']}`,
  SPREEDLY_URL: ORIGINS.spreedly,
  ALLOWED_ORIGINS: 'https://platform.invalid',
  MAIL_SENDER: 'payments@dues.invalid',
});

function describe(item: Item) {
  const { pk, version, outbox } = unpacked(item);
  const types = JSON.parse(String(outbox ?? '[]')).flatMap(({ events }) => events.map(({ type }) => type));
  return `${pk} v${version}${types.length > 0 ? ` [${types.join(' ')}]` : ''}`;
}

function tableOf(call: Invocation): Table {
  const { table, faults, trace, scheduler, random } = call.world;
  const put = async (item: Item, expectedVersion: number) => {
    const written = await table.put(item, expectedVersion);
    trace?.(call.label, `${written ? 'wrote' : 'lost the write of'} ${describe(item)}`);
    if (!written || !faults.strikes('write_repeated_by_sdk', item.pk)) return written;
    await scheduler.sleep(random.span(20, 3_000));
    return table.put(item, expectedVersion);
  };
  return {
    get: (key) => call.read('table', 'a read', () => table.get(key)),
    getMany: (keys) => call.read('table', 'a read', () => table.getMany(keys)),
    async query(query) {
      // Most shards of most sweeps are empty, and waiting for each of them would double the time of a run.
      const peeked = query.index === 'wake' ? await table.query(query) : undefined;
      return peeked?.items.length === 0 ? peeked : call.read('table', 'a query', () => table.query(query));
    },
    put: (item, expectedVersion) => call.effect('table', item.pk, () => put(item, expectedVersion)),
    writeMany: (changes) => call.effect('table', 'a batch write', () => table.writeMany(changes)),
  };
}

export function portsOf(call: Invocation): Omit<Services, 'now' | 'cache'> {
  const { world } = call;
  const { random, faults, heard } = world;
  const putEvent = ({ detail }) => {
    const isRefused = faults.strikes('put_events_partial', call.label);
    if (isRefused) call.wasFaulted = true;
    else heard.bus.push(detail);
    return !isRefused;
  };
  const sendMail = (mail) => {
    const outcome = faults.strikes('mail_fails', mail.subject)
      ? random.pick(['throttled', 'refused', 'unknown'] as const)
      : 'sent';
    if (outcome === 'sent' || (outcome === 'unknown' && random.chance(0.5))) world.receiveMail(mail);
    return { kind: outcome };
  };
  const postWebhook = ({ body }) => {
    if (faults.strikes('webhook_fails', call.label)) return { status: 500 };
    heard.webhooks.push(body);
    return { status: 200 };
  };
  return {
    config: {
      ...config,
      tableName: world.tableName,
      sportspayDialect: dialectFor(world.gateways.sportspay.readings, world.scenario.seed),
    },
    randomBytes: random.bytes,
    pause: (ms) => world.scheduler.sleep(ms),
    table: tableOf(call),
    queues: {
      send: (lane, bodies, delaySeconds = 0) =>
        call.effect('queues', `a send to ${lane}`, () => world.queues.send(lane, bodies, delaySeconds, call.hops + 1)),
    },
    bus: { put: (entries) => call.effect('bus', 'PutEvents', () => entries.map(putEvent)) },
    kms: {
      async generate(merchantId) {
        const key = random.bytes(32);
        return { key, wrapped: `${merchantId} ${key.toString('hex')}` };
      },
      unwrap: (merchantId, wrapped) =>
        call.read('kms', 'KMS', () => Buffer.from(wrapped.slice(merchantId.length + 1), 'hex')),
    },
    mailer: { send: (mail) => call.effect('outside', 'a mail', () => sendMail(mail)) },
    webhooks: (message) => call.effect('outside', 'a webhook', () => postWebhook(message)),
    transport: (request) => call.effect('gateway', 'a gateway call', () => world.gateways.carry(request, call)),
    kafka: undefined,
    rootKey: async () => ROOT_KEY,
    asset: async () => undefined,
    log: { warn: () => undefined, error: (message, fields) => call.logError(message, fields) },
    metric: () => undefined,
  };
}
