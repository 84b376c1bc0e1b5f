// Lambda's execution environments. Each has its own cache and clock, serves one invocation at a time, and dies in a crash.
import type { FunctionName } from '../../../infra/functions.js';
import { Cache } from '../../../lib/core/cache.js';
import { SECOND } from '../../../lib/core/time.js';
import type { World } from './world.js';

const SKEW_MAX_MS = 30 * SECOND;

/** A cache sets aside room for thousands of entries, so making one for each container would slow every run. */
class ReusableCache extends Cache {
  readonly #keys = new Set<string>();

  constructor(readonly clock = { now: Date.now }) {
    super(() => clock.now());
  }

  override get<Value>(key: string, ...rest: [() => Promise<Value>, number?]) {
    this.#keys.add(key);
    return super.get(key, ...rest);
  }

  emptied(now: () => number) {
    for (const key of this.#keys) this.forget(key);
    this.#keys.clear();
    this.clock.now = now;
    return this;
  }
}

const spareCaches: ReusableCache[] = [];

export class Containers {
  readonly #warm = new Map();
  readonly #caches: ReusableCache[] = [];

  constructor(readonly world: World) {}

  take(name: FunctionName) {
    return this.#warm.get(name)?.pop() ?? this.#start(name);
  }

  keepWarm(name: FunctionName, container) {
    this.#warm.set(name, [...(this.#warm.get(name) ?? []), container]);
  }

  /** Only once the run is over. */
  recycle() {
    spareCaches.push(...this.#caches.splice(0));
  }

  #start(name: FunctionName) {
    const { faults, random, scheduler } = this.world;
    const skewMs = faults.strikes('clock_skew', name) ? random.pick([-1, 1]) * random.span(50, SKEW_MAX_MS) : 0;
    const now = () => scheduler.now + (faults.isOn ? skewMs : 0);
    const cache = (spareCaches.pop() ?? new ReusableCache()).emptied(now);
    this.#caches.push(cache);
    return { now, cache };
  }
}
