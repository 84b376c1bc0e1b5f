import { INDEXES, type Item, type Key, type Query, type Table } from '#lib/base/records/table.js';

const ITEM_BYTES_MAX = 400 * 1024;

const keyText = ({ pk, sk }: Key) => `${pk}\n${sk}`;
const compare = (a, b) => (a < b ? -1 : Number(a > b));
const only = (item, names: string[]) =>
  Object.fromEntries(names.filter((name) => name in item).map((name) => [name, item[name]]));

/** Items by partition, as the table or one index holds them. */
class Partitions {
  readonly #byPartition = new Map<string, Map<string, Item>>();
  readonly #partitionOf = new Map<string, string>();

  constructor(readonly names: { partition: string; sort: string; include?: readonly string[] }) {}

  set(key: string, item: Item | undefined) {
    this.#byPartition.get(this.#partitionOf.get(key))?.delete(key);
    const partition = item?.[this.names.partition] as string;
    if (partition === undefined || item[this.names.sort] === undefined) return;
    this.#partitionOf.set(key, partition);
    this.#byPartition.set(partition, (this.#byPartition.get(partition) ?? new Map()).set(key, item));
  }

  query({ partition, from, to, descending, limit, after }: Query) {
    const { sort, include } = this.names;
    const order = (a, b) => (compare(a[sort], b[sort]) || compare(a.pk, b.pk)) * (descending ? -1 : 1);
    const found = [...(this.#byPartition.get(partition)?.values() ?? [])]
      .filter((item) => item[sort] >= (from ?? item[sort]) && item[sort] <= (to ?? item[sort]))
      .filter((item) => after === undefined || order(after, item) < 0)
      .sort(order)
      .slice(0, limit);
    const keys = ['pk', 'sk', this.names.partition, sort];
    return {
      items: found.map((item) => (include ? only(item, [...keys, ...include]) : { ...item }) as Item),
      // Like DynamoDB, it does not look ahead: a full page always has a position.
      next: found.length === limit ? only(found.at(-1), keys) : undefined,
    };
  }
}

/** DynamoDB, as far as Dues uses it. `table-contract.test.ts` holds it to that. */
export class MemoryTable implements Table {
  readonly #items = new Map<string, Item>();
  readonly #table = new Partitions({ partition: 'pk', sort: 'sk' });
  readonly #indexes = new Map(Object.entries(INDEXES).map(([name, names]) => [name, new Partitions(names)]));
  readonly #propagate: (apply: () => void, item: Item | undefined) => void;
  readonly #indexedWrite = new Map<string, number>();
  #writes = 0;

  /** `propagate` decides when a write reaches the indexes. */
  constructor(propagate: (apply: () => void, item: Item | undefined) => void = (apply) => apply()) {
    this.#propagate = propagate;
  }

  scan() {
    return [...this.#items.values()];
  }

  async get(key: Key) {
    const item = this.#items.get(keyText(key));
    return item && { ...item };
  }

  async getMany(keys: Key[]) {
    return [...new Set(keys.map(keyText))].flatMap((key) => this.#items.get(key) ?? []).map((item) => ({ ...item }));
  }

  async put(item: Item, expectedVersion: number) {
    const stored = this.#items.get(keyText(item));
    if (expectedVersion === 0 ? stored !== undefined : stored?.version !== expectedVersion) return false;
    this.#write(item, item);
    return true;
  }

  async writeMany({ put = [], remove = [] }: { put?: Item[]; remove?: Key[] }) {
    for (const key of remove) this.#write(key, undefined);
    for (const item of put) this.#write(item, item);
  }

  async query(query: Query) {
    return (this.#indexes.get(query.index) ?? this.#table).query(query);
  }

  #write(target: Key, given: Item | undefined) {
    const key = keyText(target);
    const item = given && stored(given);
    if (item) this.#items.set(key, item);
    else this.#items.delete(key);
    this.#table.set(key, item);
    const write = (this.#writes += 1);
    this.#propagate(() => {
      // An index may skip a state of an item, but never goes back to an older one.
      if (write < (this.#indexedWrite.get(key) ?? 0)) return;
      this.#indexedWrite.set(key, write);
      for (const index of this.#indexes.values()) index.set(key, item);
    }, item);
  }
}

function stored(given: Item) {
  const item = {} as Item;
  let bytes = 0;
  for (const name in given) {
    const value = given[name];
    if (value === undefined) continue;
    if (typeof value === 'number' && !Number.isFinite(value)) throw new RangeError(`${name} is ${value}`);
    item[name] = value;
    bytes += name.length + (typeof value === 'string' ? Buffer.byteLength(value) : 8);
  }
  if (bytes > ITEM_BYTES_MAX) throw new RangeError('Item size has exceeded the maximum allowed size');
  return item;
}
