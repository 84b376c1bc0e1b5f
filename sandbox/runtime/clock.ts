import { Book } from '../simulators/books.js';

interface ClockOptions {
  /** Where a new clock starts. A clock that was saved later than this keeps its own time. */
  startAt?: number;
  /** Stands still between moves, which makes tests exact. */
  frozen?: boolean;
  file?: string;
}

/** Real time plus an offset that only grows. */
export class Clock {
  readonly #base: () => number;
  readonly #saved: Book<number>;
  #offset: number;

  constructor({ startAt, frozen, file }: ClockOptions) {
    const started = Date.now();
    this.#base = frozen ? () => started : Date.now;
    this.#saved = new Book(file);
    this.#offset = this.#saved.get('offset') ?? (startAt ?? started) - started;
    this.#saved.set('offset', this.#offset);
    if (startAt !== undefined) this.moveTo(startAt);
  }

  readonly now = (): number => this.#base() + this.#offset;

  moveTo(epochMs: number): void {
    if (epochMs <= this.now()) return;
    this.#offset = epochMs - this.#base();
    this.#saved.set('offset', this.#offset);
  }
}
