import { addDays, dateIn, instantAt } from '../../lib/core/calendar.js';
import { MINUTE } from '../../lib/core/time.js';
import type { Item, Table } from '../../lib/records/table.js';
import type { Timed } from '../simulators/simulator.js';

export function dailySchedule(
  now: () => number,
  { hour, timeZone }: { hour: number; timeZone: string },
  run: () => Promise<unknown>,
): Timed {
  const following = (): number => {
    const today = dateIn(timeZone, now());
    const at = instantAt(timeZone, today, hour);
    return at > now() ? at : instantAt(timeZone, addDays(today, 1), hour);
  };
  let next = following();
  return {
    nextDueAt: () => next,
    async runDue() {
      next = following();
      await run();
    },
  };
}

/** Knows in which minutes some record is due, so that a moved clock can skip the sweeps that would find nothing. */
export class DueMinutes {
  readonly #minuteOf = new Map<string, number>();
  readonly #counts = new Map<number, number>();
  readonly #versions = new Map<string, number>();

  note({ pk: key, version, writeId, wakeAt }: Item): void {
    // Only records have a write id. Answers to two writes of one record can arrive out of order.
    if (writeId === undefined || Number(version) < (this.#versions.get(key) ?? 0)) return;
    this.#versions.set(key, Number(version));
    this.#count(this.#minuteOf.get(key), -1);
    const minute = wakeAt === undefined ? undefined : Math.ceil(Number(wakeAt) / MINUTE) * MINUTE;
    this.#count(minute, 1);
    if (minute === undefined) this.#minuteOf.delete(key);
    else this.#minuteOf.set(key, minute);
  }

  /** The table, with each successful write noted. */
  watch(table: Table): Table {
    return {
      get: (key) => table.get(key),
      getMany: (keys) => table.getMany(keys),
      query: (query) => table.query(query),
      writeMany: (changes) => table.writeMany(changes),
      put: async (item, expectedVersion) => {
        const written = await table.put(item, expectedVersion);
        if (written) this.note(item);
        return written;
      },
    };
  }

  schedule(now: () => number, sweep: () => Promise<unknown>): Timed {
    let sweptAt = 0;
    return {
      nextDueAt: () => {
        let first = Number.POSITIVE_INFINITY;
        for (const minute of this.#counts.keys()) first = Math.min(first, minute);
        return Number.isFinite(first) ? Math.max(first, sweptAt - (sweptAt % MINUTE) + MINUTE) : undefined;
      },
      async runDue() {
        sweptAt = now();
        await sweep();
      },
    };
  }

  #count(minute: number | undefined, change: number): void {
    if (minute === undefined) return;
    const count = (this.#counts.get(minute) ?? 0) + change;
    if (count === 0) this.#counts.delete(minute);
    else this.#counts.set(minute, count);
  }
}
