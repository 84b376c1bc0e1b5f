// Counts the requests of each console page and report, on a table in memory. DynamoDB's limits on one request are applied.
import assert from 'node:assert';
import { run as api } from '#functions/api.js';
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { startContext } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';
import { load } from '#lib/base/records/store.js';
import { depositKind } from '#lib/books/deposits/record.js';
import { planKind } from '#lib/plans/record.js';
import { MemoryTable } from '#test/simulation/world/memory-table.js';
import { withModelPayment } from '../copies.js';
import { planBody, requestEvent } from '../requests.js';
import { paymentIdAt, planIdAt, seedSeasons } from '../rig/seasons.js';

export const target =
  'with 20,000 plans and five seasons, each console page and report makes as many requests as with 200';

const KEYS_PER_REQUEST = 100;
const QUERY_BYTES_MAX = 1024 * 1024;
/** As in the console's `useList`. */
const [PAGE_SIZE, REQUESTS_PER_PAGE] = [25, 8];

const list = (path: string) => ({ path: `${path}${path.includes('?') ? '&' : '?'}limit=${PAGE_SIZE}`, isList: true });

function pagesOf(today: string, depositId: string) {
  const email = 'email=family0@example.com';
  const range = `from=${addDays(today, -200)}&to=${addDays(today, -40)}`;
  const opened = (path: string, id: string) => [`/${path}/${id}`, `/timelines/${id}`];
  return {
    overview: ['/overview', '/payments?limit=5', '/reconciliations?limit=1', '/review-items?status=open&limit=3'],
    pastDue: [list('/plans?overdue=true')],
    payments: [list('/payments'), '/reports/programs'],
    paymentsFiltered: [list(`/payments?program=U11&from=${addDays(today, -400)}`), '/reports/programs'],
    offlinePayments: [list('/offline-payments')],
    payment: opened('payments', paymentIdAt(0)),
    plans: [list('/plans'), '/reports/programs'],
    plansByStatus: [list('/plans?status=needs_card'), '/reports/programs'],
    plansByProgram: [list('/plans?program=U11'), '/reports/programs'],
    plan: opened('plans', planIdAt(0)),
    family: [
      `/family?${email}`,
      ...['plans', 'payments', 'payment-methods', 'mail'].map((one) => list(`/${one}?${email}`)),
    ],
    searchByName: ['plan', 'payment'].map((type) => list(`/search?q=trem&type=${type}`)),
    searchByEmail: ['plan', 'payment'].map((type) => list(`/search?q=family0@example.com&type=${type}`)),
    books: [
      `/reports/programs?${range}`,
      list(`/deposits?${range}`),
      list('/reports/receivables'),
      '/reports/receivables?limit=1',
    ],
    deposit: [`/deposits/${depositId}`, list(`/deposits/${depositId}/items`)],
    bulkActions: [list('/bulk-actions')],
    reviewItems: [list('/review-items?status=open')],
    mail: [list('/mail')],
    reconciliations: [list('/reconciliations')],
    imports: [list('/imports')],
    webhooks: [list('/webhook-endpoints'), list('/consumers')],
    programReport: ['/reports/programs'],
    receivables: ['/reports/receivables'],
    journal: ['/journal?limit=25'],
    quickbooks: [`/exports/quickbooks.csv?${range}`],
    xero: [`/exports/xero.csv?${range}`],
  };
}

function counting(table, counts) {
  const note = (requests: number, items) => {
    counts.table += requests;
    counts.items += items.length;
    return items;
  };
  return {
    get: async (key) => note(1, [await table.get(key)])[0],
    getMany: async (keys) => note(Math.ceil(keys.length / KEYS_PER_REQUEST), await table.getMany(keys)),
    async query(query) {
      const found = await table.query(query);
      note(Math.ceil(JSON.stringify(found.items).length / QUERY_BYTES_MAX), found.items);
      return found;
    },
  };
}

async function countsAt(sandbox, models, size) {
  const table = new MemoryTable();
  for await (const item of sandbox.account.dynamo.scan()) await table.writeMany({ put: [item] });
  const services = { ...sandbox.account.services(), table, queues: { send: async () => undefined } };
  await seedSeasons(startContext(services, 60_000), models, size);

  async function open(loads) {
    const counts = { http: 0, table: 0, items: 0, rows: 0 };
    const get = async (path: string) => {
      const event = requestEvent(sandbox.apiKey, 'GET', `/v1/merchants/${sandbox.merchantId}${path}`);
      const reply = await api(startContext({ ...services, table: counting(table, counts) }, 60_000), event);
      assert.equal(reply.statusCode, 200, `${path}: ${reply.body}`);
      counts.http += 1;
      return path.includes('.csv') ? {} : JSON.parse(reply.body);
    };
    for (const { path, isList } of loads.map((one) => (typeof one === 'string' ? { path: one } : one))) {
      let [rows, cursor] = [0, ''];
      for (let requests = 0; requests < (isList ? REQUESTS_PER_PAGE : 1) && rows < PAGE_SIZE; requests += 1) {
        const { data = [], nextCursor } = await get(path + cursor);
        rows += data.length;
        if (!nextCursor) break;
        cursor = `&cursor=${encodeURIComponent(nextCursor)}`;
      }
      counts.rows += rows;
    }
    return counts;
  }

  // The process then has the key and the merchant at hand, as it has for all but its first request.
  await open(['/overview']);
  const figures = {};
  for (const [name, loads] of Object.entries(pagesOf(dateIn('America/Toronto', sandbox.now()), models.deposit.id)))
    figures[name] = await open(loads);
  return figures;
}

async function modelsOf(sandbox, payment) {
  const { merchantId } = sandbox;
  const call = async (method: string, path: string, body?: object) => {
    const event = requestEvent(sandbox.apiKey, method, `/v1/merchants/${merchantId}${path}`, body);
    return JSON.parse((await sandbox.account.invoke('api', event)).body);
  };
  await sandbox.timeline.advance(9 * DAY);
  const { id } = await call('POST', '/plans', planBody(sandbox.now(), 6));
  await sandbox.timeline.advance(0);
  const ctx = startContext(sandbox.account.services(), 60_000);
  const [deposit] = (await call('GET', '/deposits')).data;
  return {
    payment,
    plan: (await load(ctx, planKind, { merchantId, id })).state,
    deposit: (await load(ctx, depositKind, { merchantId, id: deposit.id })).state,
  };
}

export const measure = ({ small }) =>
  withModelPayment(async (sandbox, payment) => {
    const models = await modelsOf(sandbox, payment);
    const few = await countsAt(sandbox, models, { plans: 200, seasons: 1 });
    const many = await countsAt(sandbox, models, { plans: small ? 1_000 : 20_000, seasons: 5 });
    const side = (measure: string, name: string) => [few[name][measure], many[name][measure]];
    const pages = Object.fromEntries(
      Object.keys(few).map((name) => [
        name,
        Object.fromEntries(Object.keys(few[name]).map((one) => [one, side(one, name)])),
      ]),
    );
    const grown = Object.keys(few).filter((name) => ['http', 'table'].some((one) => many[name][one] > few[name][one]));
    return { met: grown.length === 0, grown, pages };
  });
