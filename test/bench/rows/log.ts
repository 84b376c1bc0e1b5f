// How fast one merchant's log can grow when publishers compete for it. Two cores cannot run them all on dynalite at that
// rate, so the table is in memory and each request waits as long as it might on AWS.
import assert from 'node:assert';
import { setTimeout } from 'node:timers/promises';
import pMap from 'p-map';
import { FUNCTIONS } from '#infra/functions.js';
import { chunks } from '#lib/base/core/chunks.js';
import { startContext } from '#lib/base/core/context.js';
import { toItem } from '#lib/base/records/envelope.js';
import { saveNewCards } from '#lib/cards/saved/from-payment.js';
import { highWaterMark } from '#lib/events/log/offsets.js';
import { publisher } from '#lib/events/log/publisher.js';
import { sqsEvent } from '#sandbox/aws/event-source.js';
import { MemoryTable } from '#test/simulation/world/memory-table.js';
import { copyOf, withModelPayment } from '../copies.js';
import { rounded, spread, times } from '../stats.js';

export const target = "one merchant's log takes at least 1,000 payments a second";

const PUBLISHERS = 20;
const REQUEST_MS = 10;
/** Stands for the SDK's work on a batch, in a function with a third of a core. */
const ITEM_MS = 0.25;

function distant(table: MemoryTable, counts: { writes: number }) {
  const after = async (items: number, call: () => Promise<unknown>) => {
    if (items > 0) await setTimeout(REQUEST_MS + items * ITEM_MS);
    return call();
  };
  const write = (items: number, call: () => Promise<unknown>) => {
    counts.writes += items;
    return after(items, call);
  };
  return {
    get: (key) => after(1, () => table.get(key)),
    getMany: (keys) => after(keys.length, () => table.getMany(keys)),
    query: (query) => after(1, () => table.query(query)),
    put: (item, version) => write(1, () => table.put(item, version)),
    writeMany: ({ put = [], remove = [] }) => write(put.length + remove.length, () => table.writeMany({ put, remove })),
  };
}

async function publishAll(sandbox, model, count: number) {
  const [table, counts] = [new MemoryTable(), { writes: 0 }];
  const services = { ...sandbox.account.services(), now: Date.now, table: distant(table, counts) };
  const context = () => startContext(services, 60_000);
  const items = times(count, (i) => toItem(copyOf(context(), model, i)));
  await table.writeMany({ put: items });

  const publish = publisher([], saveNewCards);
  const take = async (batch) => {
    const event = sqsEvent(
      'events',
      batch.map(({ pk }) => ({ Body: pk })),
    );
    assert.deepEqual(await publish(context(), event), { batchItemFailures: [] });
  };
  const start = performance.now();
  await pMap(chunks(items, FUNCTIONS.publisher.trigger.batchSize), take, { concurrency: PUBLISHERS });
  const perSecond = (count * 1_000) / (performance.now() - start);
  assert.equal(await highWaterMark(context(), model.merchantId), count);
  return { perSecond, writes: counts.writes / count };
}

export const measure = ({ small }) =>
  withModelPayment(async (sandbox, model) => {
    const rounds = [];
    while (rounds.length < (small ? 1 : 3)) rounds.push(await publishAll(sandbox, model, small ? 600 : 12_000));
    const perSecond = spread(
      rounds.map((round) => round.perSecond),
      0,
    );
    return {
      met: perSecond.median >= 1_000,
      perSecond,
      writesPerPayment: rounded(Math.max(...rounds.map(({ writes }) => writes))),
    };
  });
