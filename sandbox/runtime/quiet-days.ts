import { DAY } from '#lib/base/core/time.js';
import type { Timed } from '../simulators/simulator.js';

/** A day's payments are compared on the morning after, so a change matters to two daily runs. */
const AFTERMATH_MS = 2 * DAY;

/**
 * Lets a long move of the clock skip the daily runs that could find nothing: those on days when neither Dues nor a
 * gateway has lately done anything. The first two days of a move and its last always run.
 */
export class QuietDays {
  readonly #now: () => number;
  #activeAt = 0;
  #movingTo = 0;

  constructor(now: () => number) {
    this.#now = now;
  }

  get isQuiet(): boolean {
    return this.#now() - this.#activeAt > AFTERMATH_MS && this.#movingTo - this.#now() >= DAY;
  }

  noteActivity(): void {
    this.#activeAt = this.#now();
  }

  noteMove(target: number): void {
    this.noteActivity();
    this.#movingTo = target;
  }

  /** A simulator, with everything that it does by itself noted. */
  watch(source: Timed): Timed {
    return {
      nextDueAt: () => source.nextDueAt(),
      runDue: () => {
        this.noteActivity();
        return source.runDue();
      },
    };
  }
}
