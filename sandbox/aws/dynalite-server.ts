// dynalite 4.0.0 ends a query by calling its iterator's `return`, which Level's iterators lack, so none is ever closed.
// Each one left open holds a snapshot, and with it every file that LevelDB has since compacted away.

import type { Server } from 'node:http';
import dynalite from 'dynalite';
import stores, { type LevelIterator } from 'dynalite/db/index.js';

const closing = (iterator: LevelIterator): LevelIterator => Object.assign(iterator, { return: () => iterator.close() });

export function createDynalite(path: string | undefined): Server {
  const { create } = stores;
  // The server keeps its store to itself, so this is the only moment at which the store can be reached.
  stores.create = (options) => {
    const store = create(options);
    for (const method of ['keys', 'values'] as const) {
      const open = store.db[method].bind(store.db);
      store.db[method] = (range) => closing(open(range));
    }
    return store;
  };
  try {
    return dynalite({ path, createTableMs: 0 });
  } finally {
    stores.create = create;
  }
}
