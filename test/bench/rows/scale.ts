// Counts reads, which do not depend on the store, so the table is in memory: dynalite would take minutes to fill.
import assert from 'node:assert';
import { isDeepStrictEqual } from 'node:util';
import { run as api } from '../../../functions/api.js';
import { chunks } from '../../../lib/core/chunks.js';
import { startContext } from '../../../lib/core/context.js';
import { deriveId } from '../../../lib/core/ids.js';
import { DAY } from '../../../lib/core/time.js';
import { paymentKind } from '../../../lib/payments/record.js';
import { toItem } from '../../../lib/records/envelope.js';
import { pendingEvents } from '../../../lib/records/outbox.js';
import { load } from '../../../lib/records/store.js';
import { enclose } from '../../../lib/records/stored.js';
import { sweep } from '../../../lib/records/sweep.js';
import { searchFollower } from '../../../lib/search/follower.js';
import { MemoryTable } from '../../simulation/world/memory-table.js';
import { countTableCalls } from '../../support/table-calls.js';
import { startMeteredSandbox } from '../cost/metered-sandbox.js';
import { CARD, paymentBody, requestEvent } from '../requests.js';
import { times } from '../stats.js';

export const target = 'listing, search and the sweep make the same reads at 100,000 records as at 1,000';

const SURNAMES = ['Tremblay', 'Singh', 'Nguyen', 'Okafor'];
const DUE = 20;

/** Copies of one real payment, two to a customer. One in ten has a timer, and the first few of those are due. */
async function seed(ctx, model, count: number) {
  const copy = (i: number) => {
    const family = Math.floor(i / 2);
    const customer = { email: `family${family}@example.com`, name: `Camille ${SURNAMES[family % SURNAMES.length]}` };
    const timer = i % 10 === 0 && { status: 'unknown', dueAt: ctx.now() + (i < 10 * DUE ? -1 : DAY) };
    const attempts = [{ ...model.attempts[0], ...timer }];
    const state = { ...model, id: deriveId('pay', String(i)), createdAt: model.createdAt - i, customer, attempts };
    return enclose(ctx, paymentKind, { state, events: ['payment.succeeded'] }, {});
  };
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

export async function measure({ small }) {
  const { sandbox, request } = await startMeteredSandbox();
  try {
    const { id } = await request('POST', '/payments', paymentBody(sandbox.sportspay.tokenize('DEMO0001', CARD)));
    await sandbox.timeline.advance(0);
    const ctx = startContext(sandbox.account.services(), 60_000);
    const { state } = await load(ctx, paymentKind, { merchantId: sandbox.merchantId, id });
    const [few, many] = small ? [300, 600] : [1_000, 100_000];
    const figures = { [few]: await readsAt(sandbox, state, few), [many]: await readsAt(sandbox, state, many) };
    const readsOf = (count: number) => Object.values(figures[count]).map(({ reads }) => reads);
    return { met: isDeepStrictEqual(readsOf(few), readsOf(many)), ...figures };
  } finally {
    await sandbox.close();
  }
}
