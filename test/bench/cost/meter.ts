// Counts what AWS would bill, by coming between the sandbox's functions and their services.
import { INDEXES, type Item } from '#lib/base/records/table.js';
import { sum } from '../stats.js';

const valueBytes = (value) =>
  typeof value === 'string' ? Buffer.byteLength(value) : 1 + Math.ceil(`${value}`.length / 2);

function bytesOf(item?: Item) {
  const present = Object.entries(item ?? {}).filter(([, value]) => value !== undefined);
  return sum(present.map(([name, value]) => name.length + valueBytes(value)));
}

const readUnits = (bytes: number) => Math.max(1, Math.ceil(bytes / 4_096));

/** An index entry costs one unit to add, change or remove, and two to move. */
function indexUnits(before: Item | undefined, after: Item | undefined, { partition, sort, include }) {
  const [was, is] = [before, after].map((item) => item?.[partition] !== undefined);
  if (!was || !is) return Number(was) + Number(is);
  const differs = (names: string[]) => names.some((name) => before[name] !== after[name]);
  return differs([partition, sort]) ? 2 : Number(differs(include));
}

/** A write costs a unit for each KB of the old or the new item, whichever is larger, even if its condition fails. */
export function writeUnits(before: Item | undefined, after: Item | undefined, succeeded = true) {
  const own = Math.max(1, Math.ceil(Math.max(bytesOf(before), bytesOf(after)) / 1_024));
  return own + (succeeded ? sum(Object.values(INDEXES).map((index) => indexUnits(before, after, index))) : 0);
}

export class Meter {
  counts: Record<string, number> = {};
  writeUnitsByKind: Record<string, number> = {};
  readonly #items = new Map<string, Item>();

  reset() {
    this.counts = {};
    this.writeUnitsByKind = {};
  }

  add(name: string, amount = 1) {
    this.counts[name] = (this.counts[name] ?? 0) + amount;
  }

  #wrote({ pk, sk }, after: Item | undefined, succeeded = true) {
    const key = `${pk}\n${sk}`;
    const before = this.#items.get(key);
    const units = writeUnits(before, after, succeeded);
    const [kind] = pk.split('#');
    this.add('writeUnits', units);
    this.writeUnitsByKind[kind] = (this.writeUnitsByKind[kind] ?? 0) + units;
    if (!succeeded) return;
    this.add('storedBytes', bytesOf(after) - bytesOf(before));
    this.#items.set(key, after);
  }

  table(table) {
    const requests = (entries: number, perRequest: number) =>
      this.add('tableRequests', Math.ceil(entries / perRequest));
    const readItems = (keys) => {
      requests(keys.length, 100);
      this.add('readUnits', sum(keys.map(({ pk, sk }) => readUnits(bytesOf(this.#items.get(`${pk}\n${sk}`))))));
    };
    return {
      get: (key) => table.get(key).finally(() => readItems([key])),
      getMany: (keys) => table.getMany(keys).finally(() => readItems(keys)),
      query: async (query) => {
        const found = await table.query(query);
        requests(1, 1);
        this.add('readUnits', readUnits(sum(found.items.map(bytesOf))) / (query.index ? 2 : 1));
        return found;
      },
      put: async (item, version) => {
        const succeeded = await table.put(item, version);
        requests(1, 1);
        this.#wrote(item, item, succeeded);
        return succeeded;
      },
      writeMany: async ({ put = [], remove = [] }) => {
        await table.writeMany({ put, remove });
        requests(put.length + remove.length, 25);
        for (const key of remove) this.#wrote(key, undefined);
        for (const item of put) this.#wrote(item, item);
      },
    };
  }
}
