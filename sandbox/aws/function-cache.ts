import { Cache } from '#lib/base/core/cache.js';

/**
 * Each function has a cache of its own, as on AWS, so none gets a key that its role could not have fetched.
 * Unlike on AWS, what one forgets they all forget, so that a change shows everywhere at once.
 */
export class FunctionCache extends Cache {
  readonly #all: Set<FunctionCache>;

  constructor(now: () => number, all: Set<FunctionCache>) {
    super(now);
    this.#all = all.add(this);
  }

  override forget(key: string): void {
    for (const cache of this.#all) cache.#forgetHere(key);
  }

  #forgetHere(key: string): void {
    super.forget(key);
  }
}
