// An AWS account and two gateways in one process, on virtual time, with every choice drawn from one seed.
import { type FunctionName, functionSpecs } from '#infra/functions.js';
import { instantAt } from '#lib/base/core/calendar.js';
import { DAY, MINUTE, SECOND } from '#lib/base/core/time.js';
import type { Item } from '#lib/base/records/table.js';
import { functionFor, httpEvent } from '#sandbox/runtime/api-gateway.js';
import { dailySchedule } from '#sandbox/runtime/daily-schedule.js';
import type { Violation } from '../checks/ending.js';
import { type Scenario, scenarioOf } from '../scenario.js';
import { Containers } from './containers.js';
import { Faults } from './faults.js';
import { Gateways } from './gateways.js';
import { Invocation } from './invocation.js';
import { MemoryTable } from './memory-table.js';
import { Queues } from './queues.js';
import { Random } from './random.js';
import { Scheduler } from './scheduler.js';

const INDEX_LAG_MS = 60 * SECOND;

/** Any day of a year. A quarter of the runs begin just before the gateway's batch closes. */
function startOf(random: Random) {
  const date = new Date(Date.UTC(2027, 0, random.int(1, 365))).toISOString().slice(0, 10);
  return (
    instantAt('America/Toronto', date) - (random.chance(0.25) ? random.span(SECOND, 20 * MINUTE) : random.int(0, DAY))
  );
}

export class World {
  readonly scenario: Scenario;
  readonly random: Random;
  readonly scheduler: Scheduler;
  readonly faults: Faults;
  readonly gateways: Gateways;
  tableName = 'dues';
  table = new MemoryTable((apply, item) => this.#index(apply, item));
  readonly queues: Queues;
  containers = new Containers(this);
  /** What has left Dues for the platform and the payers. */
  readonly heard = { bus: [], webhooks: [], mail: [] };
  readonly counts = { invocations: 0, gatewayCalls: 0, cards: 0 };
  readonly violations: { check: Violation; message: string }[] = [];
  readonly trace: ((who: string, what: string) => void) | undefined;
  readonly #wakeTimes = new Map<string, number>();
  #firstWakeAt = Infinity;
  #sweptAt = 0;
  #isStopped = false;

  constructor(seed: number, print?: (line: string) => void) {
    this.scenario = scenarioOf(seed);
    this.random = new Random(seed);
    this.scheduler = new Scheduler(startOf(this.random));
    const stamp = () => new Date(this.scheduler.now).toISOString().slice(5, 23).replace('T', ' ');
    this.trace = print && ((who, what) => print(`${stamp()}  ${who.padEnd(18)} ${what}`));
    this.faults = new Faults(this);
    this.queues = new Queues(this);
    this.gateways = new Gateways(this);
    for (const [name, { trigger }] of functionSpecs) {
      if (trigger.type === 'everyMinute') this.scheduler.watch(this.#sweeps(name));
      if (trigger.type === 'daily') {
        const now = () => this.scheduler.now;
        this.scheduler.watch(dailySchedule(now, trigger, () => this.invoke(name, {})));
      }
    }
  }

  fail(check: Violation, message: string) {
    this.trace?.('VIOLATION', `${check}: ${message}`);
    this.violations.push({ check, message });
  }

  invoke(name: FunctionName, event: unknown, hops = 0) {
    return this.#isStopped ? Promise.resolve(undefined) : new Invocation(this, name, hops).run(event);
  }

  /** As the runbook says: Dues is stopped, and then deployed on a new table. The queues keep their messages. */
  async restore(items: Item[]) {
    this.#isStopped = true;
    await this.scheduler.sleep(this.random.span(10 * MINUTE, 120 * MINUTE));
    this.trace?.('run', 'The table is restored');
    this.#wakeTimes.clear();
    this.table = new MemoryTable((apply, item) => this.#index(apply, item));
    await this.table.writeMany({ put: items });
    this.tableName = `dues-${this.scheduler.now}`;
    this.containers = new Containers(this);
    this.#isStopped = false;
    await this.invoke('sweeper', {});
  }

  /** Through API Gateway. Gives `undefined` if the function did not answer. */
  http(method: string, url: string, headers: Record<string, string> = {}, body = '') {
    const address = new URL(url);
    return this.invoke(functionFor(address.pathname), httpEvent(method, address, headers, Buffer.from(body)));
  }

  receiveMail(mail) {
    this.trace?.('mail', `${mail.to}: ${mail.subject}`);
    this.heard.mail.push({ ...mail, at: this.scheduler.now });
  }

  #index(apply: () => void, item: Item | undefined) {
    const isIndexed = item?.writeId !== undefined;
    if (isIndexed && this.faults.strikes('index_behind', item.pk)) this.scheduler.after(INDEX_LAG_MS, apply);
    else apply();
    if (!isIndexed) return;
    if (item.wakeAt === undefined) this.#wakeTimes.delete(item.pk);
    else this.#wakeTimes.set(item.pk, Number(item.wakeAt));
    this.#firstWakeAt = Math.min(...this.#wakeTimes.values());
  }

  /** Every minute, but for those in which no record is due. */
  #sweeps(name: FunctionName) {
    return {
      nextDueAt: () => {
        const from = Math.max(this.#firstWakeAt, this.#sweptAt + 1, this.scheduler.now);
        return from === Infinity ? undefined : Math.ceil(from / MINUTE) * MINUTE;
      },
      runDue: async () => {
        this.#sweptAt = this.scheduler.now;
        if (!this.faults.strikes('sweep_missed', name)) await this.invoke(name, {});
      },
    };
  }
}
