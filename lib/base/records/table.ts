export interface Key {
  pk: string;
  sk: string;
}

/** Items are flat. Anything nested is JSON text in one attribute. */
export interface Item extends Key {
  format: number;
  [attribute: string]: string | number | undefined;
}

/** All three are sparse, hold only keys and `include`, and may lag: they suggest, and the item decides. */
export const INDEXES = {
  wake: { partition: 'wakeShard', sort: 'wakeAt', sortType: 'N', include: ['lane'] },
  list: { partition: 'listKey', sort: 'listOrder', sortType: 'S', include: [] },
  group: { partition: 'groupKey', sort: 'groupOrder', sortType: 'S', include: [] },
} as const;
export type IndexName = keyof typeof INDEXES;

/** Epoch seconds after which DynamoDB may delete an item. Housekeeping only: nothing relies on it happening. */
export const TTL_ATTRIBUTE = 'ttl';

export type Position = Record<string, string | number>;

export interface Query {
  /** Without an index the query reads the table itself, consistently. */
  index?: IndexName;
  partition: string;
  /** Bounds on the sort key, both inclusive. */
  from?: string | number;
  to?: string | number;
  descending?: boolean;
  limit: number;
  after?: Position;
}

export interface Found {
  /** From an index, only the keys and included attributes. */
  items: Item[];
  /** Present when there may be more. */
  next?: Position;
}

export interface Table {
  /** Reads consistently. */
  get(key: Key): Promise<Item | undefined>;
  /** Reads consistently, in the order asked for, leaving out what does not exist. */
  getMany(keys: Key[]): Promise<Item[]>;
  /** Writes only if the stored item has this `version`, or, for 0, does not exist. Says whether it wrote. */
  put(item: Item, expectedVersion: number): Promise<boolean>;
  /** Writes and deletes without conditions. Only for items that are derived from others. */
  writeMany(changes: { put?: Item[]; remove?: Key[] }): Promise<void>;
  query(query: Query): Promise<Found>;
}

const ITEMS_PER_QUERY = 100;

/** Every item that a query finds, a page in memory at a time. */
export async function* queryAll(table: Table, query: Omit<Query, 'limit' | 'after'>): AsyncGenerator<Item> {
  let after: Position | undefined;
  do {
    const { items, next } = await table.query({ ...query, limit: ITEMS_PER_QUERY, after });
    yield* items;
    after = next;
  } while (after !== undefined);
}
