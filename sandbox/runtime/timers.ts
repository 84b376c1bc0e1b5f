import type { Timed } from '../simulators/simulator.js';

/** One-off actions on the sandbox's clock, such as a delayed queue message. */
export class Timers implements Timed {
  #pending: { at: number; action: () => Promise<void> }[] = [];
  readonly #now: () => number;

  constructor(now: () => number) {
    this.#now = now;
  }

  after(delayMs: number, action: () => Promise<void>): void {
    this.#pending.push({ at: this.#now() + delayMs, action });
  }

  nextDueAt(): number | undefined {
    return this.#pending.reduce<number | undefined>((next, { at }) => Math.min(at, next ?? at), undefined);
  }

  async runDue(): Promise<void> {
    const now = this.#now();
    const due = this.#pending.filter(({ at }) => at <= now);
    this.#pending = this.#pending.filter(({ at }) => at > now);
    for (const { action } of due.sort((a, b) => a.at - b.at)) await action();
  }
}
