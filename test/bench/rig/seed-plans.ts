import assert from 'node:assert';
import pMap from 'p-map';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { awsServices } from '#lib/base/aws/services.js';
import { chunks } from '#lib/base/core/chunks.js';
import { startContext } from '#lib/base/core/context.js';
import { fromItem, toItem } from '#lib/base/records/envelope.js';
import { saveNewCard } from '#lib/cards/saved/save.js';
import { createPlan, planRequestSchema } from '#lib/plans/create.js';
import { connectLocally } from '#sandbox/aws/connect.js';
import { MemoryTable } from '#test/simulation/world/memory-table.js';
import { CARD, planBody } from '../requests.js';

/** Makes plans with the real code, in memory and without HTTP, and then copies them to the table as published. */
export async function seedPlans({ environment, endpoints, sportspay, askGateway }, merchantId: string, count: number) {
  const real = { ...awsServices(environment, connectLocally(endpoints)), log: console, metric: () => undefined };
  const merchant = await loadMerchant(startContext(real, 60_000), merchantId);
  const table = new MemoryTable();
  const transport = async ({ body }) => ({ kind: 'reply', status: 200, headers: {}, body: await askGateway(body) });
  const context = () => startContext({ ...real, table, transport, queues: { send: async () => undefined } }, 60_000);

  const body = planRequestSchema.parse(planBody(Date.now(), 6));
  const source = { oneTimeToken: sportspay.tokenize(merchant.sportspay.terminalId, CARD) };
  const card = await saveNewCard(context(), merchant, { id: merchant.vault.id('pm'), customer: body.customer, source });
  for (let i = 0; i < count; i += 1) {
    const id = merchant.vault.id('plan', String(i));
    const { isPending, failure } = await createPlan(context(), merchant, id, { ...body, paymentMethodId: card.id });
    assert(!isPending && !failure);
  }
  const items = table
    .scan()
    .map((item) => (item.writeId ? toItem({ ...fromItem(item), outbox: [], eventCount: 0 }) : item));
  await pMap(chunks(items, 25), (put) => real.table.writeMany({ put }), { concurrency: 4 });
}
