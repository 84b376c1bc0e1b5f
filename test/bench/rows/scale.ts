// Counts reads, which do not depend on the store, so the table is in memory: dynalite would take minutes to fill.
import assert from 'node:assert';
import { isDeepStrictEqual } from 'node:util';
import { run as api } from '#functions/api.js';
import { chunks } from '#lib/base/core/chunks.js';
import { startContext } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';
import { toItem } from '#lib/base/records/envelope.js';
import { pendingEvents } from '#lib/base/records/outbox.js';
import { sweep } from '#lib/base/records/sweep.js';
import { searchFollower } from '#lib/payers/search/follower.js';
import { MemoryTable } from '#test/simulation/world/memory-table.js';
import { countTableCalls } from '#test/support/table-calls.js';
import { copyOf, withModelPayment } from '../copies.js';
import { requestEvent } from '../requests.js';
import { times } from '../stats.js';

export const target = 'listing, search and the sweep make the same reads at 100,000 records as at 1,000';

const DUE = 20;

/** One copy in ten has a timer, and the first few of those are due. */
async function seed(ctx, model, count: number) {
  const timer = (i: number) => i % 10 === 0 && { status: 'unknown', dueAt: ctx.now() + (i < 10 * DUE ? -1 : DAY) };
  const copy = (i: number) => copyOf(ctx, model, i, timer(i));
  const numbers = times(count, (i) => i);
  for (const batch of chunks(numbers, 100)) {
    const envelopes = batch.map(copy);
    await ctx.table.writeMany({ put: envelopes.map((envelope) => toItem({ ...envelope, outbox: [] })) });
    await searchFollower.take(ctx, { merchantId: model.merchantId, events: envelopes.flatMap(pendingEvents) });
  }
}

async function readsAt(sandbox, model, count: number) {
  const woken = [];
  const queues = { send: async (_lane, keys) => void woken.push(...keys) };
  const services = { ...sandbox.account.services(), table: new MemoryTable(), queues };
  await seed(startContext(services, 60_000), model, count);

  const get = (path: string) => async (ctx) => {
    const reply = await api(ctx, requestEvent(sandbox.apiKey, 'GET', `/v1/merchants/${model.merchantId}${path}`));
    assert.equal(reply.statusCode, 200, reply.body);
    return JSON.parse(reply.body).data.length;
  };
  const operations = {
    list: get('/payments?limit=20'),
    listByStatus: get('/payments?limit=20&status=unknown'),
    searchByName: get('/search?limit=20&q=trem'),
    searchByEmail: get('/search?limit=20&q=family7@example.com'),
    searchByCard: get('/search?limit=20&q=1111'),
    sweep: (ctx) => sweep(ctx).then(() => woken.length),
  };
  const figures = {};
  for (const [name, operate] of Object.entries(operations)) {
    const { calls, intercept } = countTableCalls();
    const found = await operate(startContext(intercept(services), 60_000));
    assert(found > 0, `${name} found nothing`);
    figures[name] = { found, reads: calls.reads, itemsRead: calls.itemsRead };
  }
  return figures;
}

export const measure = ({ small }) =>
  withModelPayment(async (sandbox, model) => {
    const [few, many] = small ? [300, 600] : [1_000, 100_000];
    const figures = { [few]: await readsAt(sandbox, model, few), [many]: await readsAt(sandbox, model, many) };
    const readsOf = (count: number) => Object.values(figures[count]).map(({ reads }) => reads);
    return { met: isDeepStrictEqual(readsOf(few), readsOf(many)), ...figures };
  });
