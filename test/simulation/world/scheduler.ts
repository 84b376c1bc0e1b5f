import type { Timed } from '#sandbox/simulators/simulator.js';

interface Timer {
  at: number;
  /** Cleared to cancel it. */
  fire?: () => unknown;
}

/** A run that takes more steps than this is going round in circles. */
const STEPS_MAX = 400_000;

export class Runaway extends Error {}

/** Virtual time. One timer fires at a time, and whatever it sets off runs until it waits for another. */
export class Scheduler {
  now: number;
  steps = 0;
  /** Latest first. */
  readonly #timers: Timer[] = [];
  readonly #watched: { source: Timed; isBusy: boolean }[] = [];
  #failure: { error: unknown } | undefined;

  constructor(startAt: number) {
    this.now = startAt;
  }

  /** If `fire` returns a promise, time stands still until it settles, so it must not wait for a timer. */
  at(at: number, fire: () => unknown): Timer {
    const timer = { at: Math.max(at, this.now), fire };
    this.#timers.splice(this.#timers.findLastIndex((other) => other.at > timer.at) + 1, 0, timer);
    return timer;
  }

  after(ms: number, fire: () => unknown) {
    return this.at(this.now + ms, fire);
  }

  sleep(ms: number) {
    return new Promise<void>((resolve) => this.after(ms, resolve));
  }

  /** Starts work that runs beside the rest. If it throws, so does the run. */
  spawn(work: Promise<unknown>) {
    work.catch((error) => (this.#failure ??= { error }));
  }

  watch(source: Timed) {
    this.#watched.push({ source, isBusy: false });
  }

  async run<Result>(main: Promise<Result>): Promise<Result> {
    let isOver = false;
    this.spawn(main.finally(() => (isOver = true)));
    for (;;) {
      await new Promise(setImmediate);
      if (this.#failure) throw this.#failure.error;
      if (isOver) return main;
      if ((this.steps += 1) > STEPS_MAX) throw new Runaway(`Still busy after ${STEPS_MAX} steps`);
      const held = this.#step();
      if (held instanceof Promise) await held;
    }
  }

  #step() {
    while (this.#timers.length > 0 && this.#timers.at(-1).fire === undefined) this.#timers.pop();
    let at = this.#timers.at(-1)?.at ?? Infinity;
    let due;
    for (const watched of this.#watched) {
      const dueAt = watched.isBusy ? undefined : watched.source.nextDueAt();
      if (dueAt !== undefined && dueAt <= at) [at, due] = [dueAt, watched];
    }
    if (at === Infinity) throw new Runaway('Everything waits, and no timer is left');
    this.now = Math.max(this.now, at);
    if (due === undefined) return this.#timers.pop().fire();
    due.isBusy = true;
    return this.spawn(due.source.runDue().finally(() => (due.isBusy = false)));
  }
}
