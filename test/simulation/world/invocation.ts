// One call of one function, and the ports through which it reaches the world. Each port call waits for the scheduler.
import { FUNCTIONS, type FunctionName } from '#infra/functions.js';
import { startContext } from '#lib/base/core/context.js';
import { errorFields } from '#lib/base/core/ports.js';
import { SECOND } from '#lib/base/core/time.js';
import { HANDLERS } from '#sandbox/runtime/handlers.js';
import { InjectedFault } from './faults.js';
import { portsOf } from './ports.js';
import type { World } from './world.js';

/** What an injected fault can be by the time that it is logged. */
const FAULT_ERRORS = /^(InjectedFault|AggregateError|Problem|Error: EventBridge kept refusing)/;

const never = () => new Promise<never>(() => undefined);

export class Invocation {
  readonly label: string;
  /** Some call of it has failed on purpose, which excuses an error. */
  wasFaulted = false;
  #isDead = false;
  #end: (result?: unknown) => void;

  constructor(
    readonly world: World,
    readonly name: FunctionName,
    /** How many invocations lead up to this one. */
    readonly hops: number,
  ) {
    this.label = `${name}#${(world.counts.invocations += 1)}`;
  }

  /** Gives `undefined` if the function crashed, timed out or threw. */
  async run(event: unknown) {
    const { world, name } = this;
    const container = world.containers.take(name);
    const limitMs = FUNCTIONS[name].timeoutSeconds * SECOND;
    const limit = world.scheduler.after(limitMs, () => {
      if (!this.wasFaulted && world.faults.isPlain) world.fail('errors', `${name} ran out of time`);
      this.#die('timed out');
    });
    const result = await new Promise((resolve) => {
      this.#end = resolve;
      const ctx = startContext({ ...portsOf(this), now: container.now, cache: container.cache }, limitMs);
      HANDLERS[name](ctx, event as never).then(resolve, (error) => resolve(this.logError('threw', errorFields(error))));
    });
    limit.fire = undefined;
    if (!this.#isDead) world.containers.keepWarm(name, container);
    return result;
  }

  logError(message: string, { error, stack }: Record<string, unknown> = {}) {
    const cause = `${error}: ${String(stack).replace(/^\w+: /, '')}`;
    this.world.trace?.(this.label, `${message}: ${cause.split('\n')[0]}`);
    if (!this.wasFaulted || !FAULT_ERRORS.test(cause)) this.world.fail('errors', `${this.name}: ${message}: ${cause}`);
  }

  /** A call that changes nothing outside, so that a crash next to it is no different from one at the next effect. */
  async read<Result>(service: string, what: string, act: () => Result) {
    await this.#travel(service, what);
    return this.#deliver(await act());
  }

  /** A write, a send or a gateway call. Once it has left, it happens even if the function dies meanwhile. */
  async effect<Result>(service: string, what: string, act: () => Result) {
    const { faults, scheduler, random } = this.world;
    const where = `${this.label} at ${what}`;
    if (!this.#isDead && faults.strikes('crash_before', where)) this.#die('crashed');
    await this.#travel(service, what);
    const result = await act();
    const isGateway = service === 'gateway';
    if (faults.strikes(isGateway ? 'crash_at_gateway' : 'crash_after', where)) this.#die('crashed');
    if (this.#stalls(what)) await scheduler.sleep(random.span(200, 40 * SECOND));
    if (['table', 'queues', 'bus'].includes(service) && faults.strikes('write_reports_error', where))
      await this.#refuse('The answer was lost');
    return this.#deliver(result);
  }

  async #travel(service: string, what: string) {
    if (this.#isDead) await never();
    const { faults, scheduler, random } = this.world;
    await scheduler.sleep(this.#stalls(what) ? random.span(200, 20 * SECOND) : random.span(2, 40));
    if (service === 'gateway' || service === 'outside') return;
    if (faults.isDown(service) || faults.strikes('throttled', `${this.label} at ${what}`))
      await this.#refuse(`${service} is throttled`);
  }

  #stalls(what: string) {
    const stalls = this.world.faults.strikes('stall', `${this.label} at ${what}`);
    this.wasFaulted ||= stalls;
    return stalls;
  }

  async #refuse(message: string) {
    this.wasFaulted = true;
    throw await this.#deliver(new InjectedFault(message));
  }

  /** A dead function hears nothing, so not even its `catch` and `finally` blocks run. */
  #deliver<Result>(result: Result) {
    return this.#isDead ? never() : result;
  }

  #die(how: string) {
    if (this.#isDead) return;
    this.world.trace?.(this.label, how);
    this.#isDead = true;
    this.#end();
  }
}
