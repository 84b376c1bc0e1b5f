import { Agenda } from '../simulators/agenda.js';
import type { Timed } from '../simulators/simulator.js';

/** One-off actions on the sandbox's clock, such as a delayed queue message. */
export class Timers implements Timed {
  readonly #agenda = new Agenda<{ action: () => Promise<void> }>();
  readonly #now: () => number;

  constructor(now: () => number) {
    this.#now = now;
  }

  after(delayMs: number, action: () => Promise<void>): void {
    this.#agenda.set({ action }, this.#now() + delayMs);
  }

  nextDueAt(): number | undefined {
    return this.#agenda.nextAt;
  }

  async runDue(): Promise<void> {
    for (const { item } of this.#agenda.takeDue(this.#now())) await item.action();
  }
}
