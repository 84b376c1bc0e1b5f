import QuickLRU from 'quick-lru';

/** How long one function may go on using a key, a merchant's settings or a credential that has changed. */
const CACHE_LIFETIME_MS = 30_000;
const ENTRIES_MAX = 5_000;

/** Remembers what a warm function has looked up. Misses and failures are not remembered. */
export class Cache {
  readonly #entries = new QuickLRU<string, { value: Promise<unknown>; loadedAt: number }>({ maxSize: ENTRIES_MAX });
  readonly #now: () => number;

  constructor(now: () => number) {
    this.#now = now;
  }

  async get<Value>(key: string, load: () => Promise<Value>, lifetimeMs = CACHE_LIFETIME_MS): Promise<Value> {
    const entry = this.#entries.get(key);
    if (entry && Math.abs(this.#now() - entry.loadedAt) < lifetimeMs) return entry.value as Promise<Value>;
    const value = load();
    this.#entries.set(key, { value, loadedAt: this.#now() });
    let loaded: Value | undefined;
    try {
      loaded = await value;
      return loaded;
    } finally {
      if (loaded === undefined) this.forget(key);
    }
  }

  forget(key: string): void {
    this.#entries.delete(key);
  }
}
