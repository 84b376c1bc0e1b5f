// Lambda's execution environments. Each has its own cache and clock, serves one invocation at a time, and dies in a crash.
import type { FunctionName } from '#infra/functions.js';
import { Cache } from '#lib/base/core/cache.js';
import { SECOND } from '#lib/base/core/time.js';
import type { World } from './world.js';

const SKEW_MAX_MS = 30 * SECOND;

export class Containers {
  readonly #warm = new Map();

  constructor(readonly world: World) {}

  take(name: FunctionName) {
    return this.#warm.get(name)?.pop() ?? this.#start(name);
  }

  keepWarm(name: FunctionName, container) {
    this.#warm.set(name, [...(this.#warm.get(name) ?? []), container]);
  }

  #start(name: FunctionName) {
    const { faults, random, scheduler } = this.world;
    const skewMs = faults.strikes('clock_skew', name) ? random.pick([-1, 1]) * random.span(50, SKEW_MAX_MS) : 0;
    const now = () => scheduler.now + (faults.isOn ? skewMs : 0);
    return { now, cache: new Cache(now) };
  }
}
