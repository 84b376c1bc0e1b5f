import { MINUTE } from '#lib/base/core/time.js';
import { unpacked } from '#lib/base/records/packing.js';
import type { Item, Table } from '#lib/base/records/table.js';
import type { Timed } from '../simulators/simulator.js';

/** Knows when the records of each shard are due, so that a moved clock can skip what the sweep would find empty. */
export class DueMinutes {
  readonly #noted = new Map<string, { version: number; shard?: string; minute?: number }>();
  /** By shard, then by minute: how many records fall due in it. */
  readonly #counts = new Map<string, Map<number, number>>();

  note({ pk, version, writeId, wakeAt, wakeShard }: Item): void {
    const before = this.#noted.get(pk);
    // Only records have a write id. Answers to two writes of one record can arrive out of order.
    if (writeId === undefined || Number(version) < (before?.version ?? 0)) return;
    const timer = wakeAt !== undefined && {
      shard: String(wakeShard),
      minute: Math.ceil(Number(wakeAt) / MINUTE) * MINUTE,
    };
    const after = { version: Number(version), ...timer };
    this.#noted.set(pk, after);
    this.#count(before, -1);
    this.#count(after, 1);
  }

  /** The table, with each successful write noted. `onEvent` hears of those that hold events. */
  watch(table: Table, onEvent: () => void): Table {
    return {
      get: (key) => table.get(key),
      getMany: (keys) => table.getMany(keys),
      writeMany: (changes) => table.writeMany(changes),
      query: (query) => {
        const isEmpty = query.index === 'wake' && this.#firstMinute(query.partition) - MINUTE >= Number(query.to);
        return isEmpty ? Promise.resolve({ items: [] }) : table.query(query);
      },
      put: async (item, expectedVersion) => {
        const written = await table.put(item, expectedVersion);
        if (written) this.note(item);
        if (written && unpacked(item).outbox !== undefined) onEvent();
        return written;
      },
    };
  }

  schedule(now: () => number, sweep: () => Promise<unknown>): Timed {
    let sweptAt = 0;
    return {
      nextDueAt: () => {
        const first = Math.min(...[...this.#counts.keys()].map((shard) => this.#firstMinute(shard)));
        return Number.isFinite(first) ? Math.max(first, sweptAt - (sweptAt % MINUTE) + MINUTE) : undefined;
      },
      async runDue() {
        sweptAt = now();
        await sweep();
      },
    };
  }

  #firstMinute(shard: string): number {
    let first = Number.POSITIVE_INFINITY;
    for (const minute of this.#counts.get(shard)?.keys() ?? []) first = Math.min(first, minute);
    return first;
  }

  #count({ shard, minute }: { shard?: string; minute?: number } = {}, change: number): void {
    if (shard === undefined || minute === undefined) return;
    const counts = this.#counts.get(shard) ?? new Map<number, number>();
    const count = (counts.get(minute) ?? 0) + change;
    if (count === 0) counts.delete(minute);
    else counts.set(minute, count);
    this.#counts.set(shard, counts);
  }
}
