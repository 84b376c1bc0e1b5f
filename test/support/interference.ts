/** The services, with `around(call, name, args)` in place of every call to the table, the queues and the bus. */
export function wrapCalls(services, around) {
  const wrap = (port, names) =>
    Object.fromEntries(names.map((name) => [name, (...args) => around(() => port[name](...args), name, args)]));
  return {
    ...services,
    table: wrap(services.table, ['get', 'getMany', 'put', 'writeMany', 'query']),
    queues: wrap(services.queues, ['send']),
    bus: { put: (entries) => around(() => services.bus.put(entries), 'putEvents', [entries]) },
  };
}

/** A process that dies just before (even `point`) or just after (odd) one of its calls, and makes no call after that. */
export function dyingAt(services, point: number, onDeath = () => undefined) {
  let passed = 0;
  const pass = () => {
    passed += 1;
    if (passed === point + 1) onDeath();
    if (passed > point) throw new Error('Killed');
  };
  return wrapCalls(services, async (call) => {
    pass();
    const result = await call();
    pass();
    return result;
  });
}
