import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A map that survives `kill -9`: every `set` is appended to a journal file before it returns. */
export class Book<Value> {
  readonly #entries = new Map<string, Value>();
  readonly #file: string | undefined;

  /** With no file the book lives in memory only. */
  constructor(file?: string) {
    this.#file = file;
    if (file === undefined || !existsSync(file)) return;
    // A kill can cut the last line short. What follows the last newline was never acknowledged.
    for (const line of readFileSync(file, 'utf8').split('\n').slice(0, -1)) {
      const [key, value] = JSON.parse(line) as [string, Value];
      this.#entries.set(key, value);
    }
    writeFileSync(`${file}.new`, [...this.#entries].map((entry) => `${JSON.stringify(entry)}\n`).join(''));
    renameSync(`${file}.new`, file);
  }

  get(key: string): Value | undefined {
    return this.#entries.get(key);
  }

  set(key: string, value: Value): void {
    if (this.#file !== undefined) appendFileSync(this.#file, `${JSON.stringify([key, value])}\n`);
    this.#entries.set(key, value);
  }

  /** In the order of first insertion. */
  values(): IterableIterator<Value> {
    return this.#entries.values();
  }

  get size(): number {
    return this.#entries.size;
  }
}

/** Opens one simulator's books by name. */
export function shelf(directory: string | undefined, prefix: string): <Value>(name: string) => Book<Value> {
  if (directory === undefined) return () => new Book();
  mkdirSync(directory, { recursive: true });
  return (name) => new Book(join(directory, `${prefix}-${name}.jsonl`));
}
