/** A value for `world.intercept` that notes each item read or written, and each query, of every function. */
export function countTableCalls() {
  const calls = { reads: 0, itemsRead: 0, written: [] };
  const read = (items) => {
    calls.reads += 1;
    calls.itemsRead += items.length;
    return items;
  };
  const intercept = ({ table, ...services }) => ({
    ...services,
    table: {
      get: async (key) => read([await table.get(key)])[0],
      getMany: async (keys) => (keys.length === 0 ? [] : read(await table.getMany(keys))),
      async query(query) {
        const found = await table.query(query);
        read(found.items);
        return found;
      },
      put(item, version) {
        calls.written.push(item);
        return table.put(item, version);
      },
      writeMany(changes) {
        calls.written.push(...(changes.put ?? []));
        return table.writeMany(changes);
      },
    },
  });
  return { calls, intercept };
}
