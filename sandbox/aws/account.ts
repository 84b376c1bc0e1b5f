// A local stand-in for the AWS account: the table, the queues, the other services, and the functions between them.

import { randomUUID } from 'node:crypto';
import { FUNCTIONS, type FunctionName, functionSpecs } from '#infra/functions.js';
import type { Connect } from '#lib/base/aws/connect.js';
import { awsServices } from '#lib/base/aws/services.js';
import type { Environment } from '#lib/base/core/config.js';
import { type Services, startContext } from '#lib/base/core/context.js';
import { errorFields, type Log } from '#lib/base/core/ports.js';
import { LANES, type Lane } from '#lib/base/records/lanes.js';
import { type Queues, queueUrlVariable } from '#lib/base/records/queues.js';
import { kafkaServices } from '#lib/events/kafka/services.js';
import type { DataDirectory } from '../data-directory.js';
import { builtAsset } from '../runtime/assets.js';
import { dailySchedule } from '../runtime/daily-schedule.js';
import { DueMinutes } from '../runtime/due-minutes.js';
import { HANDLERS, type Invoke } from '../runtime/handlers.js';
import type { QuietDays } from '../runtime/quiet-days.js';
import { Timers } from '../runtime/timers.js';
import { Book } from '../simulators/books.js';
import type { FaultSource } from '../simulators/faults.js';
import { type Listener, listen } from '../simulators/listen.js';
import type { Timed } from '../simulators/simulator.js';
import { connectLocally, type Endpoints } from './connect.js';
import { type LocalDynamo, startDynamo, TABLE_NAME } from './dynamo.js';
import { EventSource } from './event-source.js';
import { FunctionCache } from './function-cache.js';
import { UNSIGNED } from './in-process.js';
import { Roles } from './roles.js';
import { CONFIGURATION_SET } from './ses.js';
import { type LocalSqs, startSqs } from './sqs.js';
import { ROOT_KEY_SECRET, StandIns } from './stand-ins.js';

export interface AccountOptions {
  data: DataDirectory;
  now: () => number;
  faults: FaultSource;
  /** Absent when a gateway is not ours, since that one could have done anything. */
  quietDays?: QuietDays;
  log: Log;
  metric: Services['metric'];
  environment: Environment;
  /** The table gets a new name, as a restored one does. */
  restored?: boolean;
  /** Lets a test come between a function and its services. */
  intercept?: (services: Services, name: FunctionName) => Services;
}

interface Servers {
  dynamo: LocalDynamo;
  sqs: LocalSqs;
  standIns: StandIns;
  standInsListener: Listener;
}

export class LocalAccount {
  readonly dynamo: LocalDynamo;
  readonly sqs: LocalSqs;
  readonly standIns: StandIns;
  readonly roles: Roles;
  readonly endpoints: Endpoints;
  readonly environment: Environment;
  /** Delayed messages, the sweep and the daily schedules. */
  readonly timed: Timed[];
  readonly #options: AccountOptions;
  readonly #standInsListener: Listener;
  readonly #timers: Timers;
  readonly #dueMinutes = new DueMinutes();
  readonly #sources = new Map<Lane, EventSource>();
  readonly #services = new Map<FunctionName | undefined, Services>();
  readonly #caches = new Set<FunctionCache>();
  readonly #tableName: string;
  #recovery: Promise<void> = Promise.resolve();

  static async start(options: AccountOptions): Promise<LocalAccount> {
    const standIns = new StandIns(options.data.file, options.faults, options.now);
    const [dynamo, sqs, standInsListener] = await Promise.all([
      startDynamo(options.data.subdirectory('table')),
      startSqs(),
      listen(standIns.endpoint),
    ]);
    return new LocalAccount(options, { dynamo, sqs, standIns, standInsListener });
  }

  private constructor(options: AccountOptions, { dynamo, sqs, standIns, standInsListener }: Servers) {
    const { now, log } = options;
    const { url } = standInsListener;
    this.dynamo = dynamo;
    this.sqs = sqs;
    this.standIns = standIns;
    this.roles = new Roles(log);
    this.endpoints = { dynamodb: dynamo.url, sqs: sqs.url, events: url, kms: url, secretsmanager: url, ses: url };
    this.environment = {
      TABLE_NAME,
      ROOT_KEY_SECRET,
      EVENT_BUS_NAME: 'dues',
      KMS_KEY_ID: 'sandbox',
      MAIL_CONFIGURATION_SET: CONFIGURATION_SET,
      ...Object.fromEntries(LANES.map((lane) => [queueUrlVariable(lane), sqs.queues[lane].url])),
      ...options.environment,
    };
    this.#options = options;
    const names = new Book<string>(options.data.file('table-name'));
    if (options.restored) names.set('name', `${TABLE_NAME}-restored-${randomUUID().slice(0, 8)}`);
    this.#tableName = names.get('name') ?? TABLE_NAME;
    this.#standInsListener = standInsListener;
    this.#timers = new Timers(now);
    this.timed = [this.#timers];
    standIns.ses.publish = (body) => this.services().queues.send('mail', [body]);
    for (const [name, spec] of functionSpecs) {
      const { trigger } = spec;
      const scheduled = (): Promise<unknown> =>
        this.invoke(name, {}).catch((error) => log.error(`The ${name} schedule failed`, errorFields(error)));
      if (trigger.type === 'everyMinute') this.timed.push(this.#dueMinutes.schedule(now, scheduled));
      const unlessQuiet = (): Promise<unknown> => (options.quietDays?.isQuiet ? Promise.resolve() : scheduled());
      if (trigger.type === 'daily') this.timed.push(dailySchedule(now, trigger, unlessQuiet));
      if (trigger.type !== 'queue') continue;
      const source = { sqs, log, spec: { ...spec, trigger }, timers: this.#timers };
      this.#sources.set(trigger.lane, new EventSource({ ...source, invoke: (event) => this.invoke(name, event) }));
    }
  }

  readonly invoke: Invoke = async <Result>(name: FunctionName, event: unknown): Promise<Result> => {
    const services = this.services(name);
    const ctx = startContext(
      this.#options.intercept?.(services, name) ?? services,
      FUNCTIONS[name].timeoutSeconds * 1_000,
    );
    return (await HANDLERS[name](ctx, event as never)) as Result;
  };

  /** Under that function's role. Without a name nothing is refused, for set-up and for tests. */
  services(name?: FunctionName): Services {
    const services = this.#services.get(name) ?? this.#connect(name);
    this.#services.set(name, services);
    return services;
  }

  /** Finds the timers again after a restart, which the queues do not survive. `idle` waits for it. */
  recover(): void {
    const { table } = this.services();
    const scan = async (): Promise<void> => {
      for await (const item of this.dynamo.scan()) {
        // dynalite writes an item's index entries apart from the item, so a kill can lose one. A rewrite restores it.
        const rewrite = this.#options.data.crashed && (item.wakeAt ?? item.groupKey) !== undefined;
        if (rewrite) await table.put(item, Number(item.version));
        else this.#dueMinutes.note(item);
      }
      // A moved clock skips the sweeps that find nothing due, and this one is to notice the name.
      if (this.#options.restored) await this.invoke('sweeper', {});
    };
    this.#recovery = scan().catch((error) => this.#options.log.error('The scan at start failed', errorFields(error)));
  }

  /** Looks at every queue, for messages that were put there from outside. */
  pokeQueues(): void {
    for (const source of this.#sources.values()) source.poke();
  }

  readonly idle = async (): Promise<void> => {
    await this.#recovery;
    for (;;) {
      const sources = [...this.#sources.values()];
      // A batch goes on gathering until nothing else is left that could add to it.
      if (sources.every((source) => source.running.length === 0)) for (const source of sources) source.flush();
      const running = sources.flatMap((source) => source.running);
      if (running.length === 0) return;
      await Promise.all(running);
    }
  };

  async close(): Promise<void> {
    for (const source of this.#sources.values()) source.stop();
    await this.idle();
    await this.#services.get('kafka-copier')?.kafka?.close();
    await Promise.all([this.dynamo.close(), this.sqs.close(), this.#standInsListener.close()]);
  }

  #connect(name: FunctionName | undefined): Services {
    const { now, log, metric } = this.#options;
    const connect: Connect = (service, Client, options) =>
      connectLocally(this.endpoints)(service, Client, {
        ...options,
        ...UNSIGNED,
        ...(service === 'dynamodb' && this.dynamo.clientOptions),
        ...(service === 'sqs' && this.sqs.clientOptions),
      });
    const servicesOf = name === 'kafka-copier' ? kafkaServices : awsServices;
    const real = servicesOf(this.environment, name === undefined ? connect : this.roles.assume(name, connect));
    const table = this.#dueMinutes.watch(real.table, () => this.#options.quietDays?.noteActivity());
    return {
      ...real,
      // dynalite keeps the table under its first name.
      config: { ...real.config, tableName: this.#tableName, tableIsBrought: this.#tableName !== TABLE_NAME },
      now,
      log,
      metric,
      table,
      cache: new FunctionCache(now, this.#caches),
      queues: this.#onOurClock(real.queues),
      asset: builtAsset,
    };
  }

  /** fauxqs counts delays in real time, so a delayed message waits here instead. */
  #onOurClock(queues: Queues): Queues {
    const deliver = async (lane: Lane, bodies: string[]): Promise<void> => {
      await queues.send(lane, bodies);
      this.#sources.get(lane)?.poke();
    };
    return {
      send: async (lane, bodies, delaySeconds = 0) => {
        if (delaySeconds === 0) await deliver(lane, bodies);
        else this.#timers.after(delaySeconds * 1_000, () => deliver(lane, bodies));
      },
    };
  }
}
