/** The sfc32 generator. Every choice in a run comes from one of these, so a seed replays exactly. */
export class Random {
  #a = 0x9e3779b9;
  #b = 0x243f6a88;
  #c: number;
  #d = 1;

  constructor(seed: number) {
    this.#c = seed | 0;
    for (let i = 0; i < 16; i += 1) this.next();
  }

  /** From 0 up to, but not including, 1. */
  next() {
    const sum = (this.#a + this.#b + this.#d) | 0;
    this.#d = (this.#d + 1) | 0;
    this.#a = this.#b ^ (this.#b >>> 9);
    this.#b = (this.#c + (this.#c << 3)) | 0;
    this.#c = (((this.#c << 21) | (this.#c >>> 11)) + sum) | 0;
    return (sum >>> 0) / 2 ** 32;
  }

  chance(probability: number) {
    return probability > 0 && this.next() < probability;
  }

  /** Both ends included. */
  int(min: number, max: number) {
    return min + Math.floor(this.next() * (max - min + 1));
  }

  /** As likely between 1 and 10 as between 100 and 1,000, so that close races and long waits both come up. */
  span(min: number, max: number) {
    return Math.round(min * (max / min) ** this.next());
  }

  pick<Value>(values: readonly Value[]): Value {
    return values[this.int(0, values.length - 1)];
  }

  /** Picks a key by its weight. */
  weighted<Name extends string>(weights: Partial<Record<Name, number>>): Name {
    const entries = Object.entries<number>(weights);
    let left = this.next() * entries.reduce((sum, [, weight]) => sum + weight, 0);
    return entries.find(([, weight]) => (left -= weight) < 0)[0] as Name;
  }

  readonly bytes = (size: number) => {
    const bytes = Buffer.allocUnsafe(size);
    for (let i = 0; i < size; i += 1) bytes[i] = this.next() * 256;
    return bytes;
  };
}
