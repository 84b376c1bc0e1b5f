import { earliest } from '#lib/base/core/time.js';
import type { Timed } from '../simulators/simulator.js';

interface MovableClock {
  now(): number;
  moveTo(epochMs: number): void;
}

/** Moves the clock from one due time to the next, so that everything happens in its order. */
export class Timeline {
  readonly #clock: MovableClock;
  readonly #sources: Timed[];
  readonly #idle: () => Promise<void>;
  readonly #onMove: (target: number) => void;
  #turn: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  /** `idle` resolves once no queue has anything left to deliver. */
  constructor(clock: MovableClock, sources: Timed[], idle: () => Promise<void>, onMove: (target: number) => void) {
    this.#onMove = onMove;
    this.#clock = clock;
    this.#sources = sources;
    this.#idle = idle;
  }

  advance(ms: number): Promise<void> {
    return this.#inTurn(async () => {
      const target = this.#clock.now() + ms;
      this.#onMove(target);
      for (;;) {
        await this.#idle();
        const next = earliest(...this.#sources.map((source) => source.nextDueAt()));
        if (next === undefined || next > Math.max(target, this.#clock.now())) break;
        this.#clock.moveTo(next);
        await this.#runDue();
      }
      this.#clock.moveTo(target);
    });
  }

  /** Runs what real time has made due, unless the clock is being moved. */
  async tick(): Promise<void> {
    if (this.#waiting === 0) await this.#inTurn(() => this.#runDue());
  }

  async #runDue(): Promise<void> {
    for (const source of this.#sources) {
      if ((source.nextDueAt() ?? Number.POSITIVE_INFINITY) <= this.#clock.now()) await source.runDue();
    }
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    this.#waiting += 1;
    const result = this.#turn.then(work).finally(() => {
      this.#waiting -= 1;
    });
    this.#turn = result.catch(() => undefined);
    return result;
  }
}
