// Calls off a program of plans and one-off payments, with the real code and the SportsPay simulator. The table is in
// memory, so the memory that counts is what one step of the worker reads, and what it holds at its first outcome.
import assert from 'node:assert';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import pMap from 'p-map';
import { run as api } from '#functions/api.js';
import { startContext } from '#lib/base/core/context.js';
import { load } from '#lib/base/records/store.js';
import { bulkActionKind } from '#lib/plans/bulk/record.js';
import { bulkActionWaker } from '#lib/plans/bulk/wake.js';
import { MemoryTable } from '#test/simulation/world/memory-table.js';
import { startMeteredSandbox } from '../cost/metered-sandbox.js';
import { CARD, paymentBody, planBody, requestEvent } from '../requests.js';
import { rounded, times } from '../stats.js';

export const target = 'a bulk action over 2,000 objects takes as much for each as over 200, and no more memory';

const SLACK = 1.5;
const MEMORY_SAMPLES = 3;

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
const liveKb = () => (collect(), process.memoryUsage().heapUsed / 1_024);

async function callOff(sandbox, count: number) {
  const { merchantId, apiKey, account } = sandbox;
  const memory = new MemoryTable();
  for await (const item of account.dynamo.scan()) await memory.writeMany({ put: [item] });
  const seen = { requests: 0, recordBytes: 0, bytesRead: 0, onOutcome: () => undefined };
  const counted = (name: string) => async (first, second) => {
    seen.requests += 1;
    if (name === 'put' && first.pk.startsWith('bulk-action#')) {
      seen.recordBytes = Math.max(seen.recordBytes, JSON.stringify(first).length);
    }
    if (name === 'put' && first.pk.startsWith('bulk-entries#') && first.version > 1) seen.onOutcome();
    const found = await memory[name](first, second);
    seen.bytesRead += JSON.stringify(found ?? '').length;
    return found;
  };
  const table = Object.fromEntries(
    ['get', 'getMany', 'query', 'put', 'writeMany'].map((name) => [name, counted(name)]),
  );
  const context = () =>
    startContext({ ...account.services(), table, queues: { send: async () => undefined } }, 600_000);
  async function call(method: string, path: string, body?: object) {
    const reply = await api(context(), requestEvent(apiKey, method, `/v1/merchants/${merchantId}${path}`, body));
    assert(reply.statusCode < 300, reply.body);
    return JSON.parse(reply.body);
  }

  const planIds = [];
  async function payTwice() {
    const token = sandbox.sportspay.tokenize('DEMO0001', CARD);
    const { customer, source } = paymentBody(token);
    const { id: paymentMethodId } = await call('POST', '/payment-methods', { customer, source });
    const shared = { customer, program: 'U11' };
    await call('POST', '/payments', { ...shared, amount: 5_000, source: { paymentMethodId } });
    const plan = await call('POST', '/plans', { ...planBody(sandbox.now(), 3), ...shared, paymentMethodId });
    await call('POST', `/plans/${plan.id}/instalments/${plan.instalments[0].id}/collect`, {});
    planIds.push(plan.id);
  }
  await pMap(times(count / 2, String), payTwice, { concurrency: 4 });

  const order = { action: 'withdraw', program: 'U11', keep: 100 };
  let start = performance.now();
  const preview = await call('POST', '/bulk-actions?dryRun=true', order);
  const previewSeconds = rounded((performance.now() - start) / 1_000);
  const { id } = await call('POST', '/bulk-actions', order);
  seen.requests = 0;
  let [steps, stepKb, stepReadKb, samplingMs] = [0, 0, 0, 0];
  const sample = () => {
    const from = performance.now();
    const kb = liveKb();
    samplingMs += performance.now() - from;
    return kb;
  };
  const isRunning = async () =>
    (await load({ ...context(), table: memory }, bulkActionKind, { merchantId, id })).state.work;
  start = performance.now();
  for (; await isRunning(); steps += 1) {
    assert(steps < count + 10, 'The action does not end');
    const before = steps % Math.ceil(count / 16 / MEMORY_SAMPLES) === 0 ? sample() : undefined;
    seen.bytesRead = 0;
    seen.onOutcome = () => {
      if (before) stepKb = Math.max(stepKb, sample() - before);
      seen.onOutcome = () => undefined;
    };
    await bulkActionWaker.wake(context(), { merchantId, id }, 'work');
    stepReadKb = Math.max(stepReadKb, Math.round(seen.bytesRead / 1_024));
  }
  const seconds = rounded((performance.now() - start - samplingMs) / 1_000, 1);
  const { requests, recordBytes } = seen;
  expectDone(await call('GET', `/bulk-actions/${id}`), count, preview.refund);

  // A list of ids stays in the record until each has its own item.
  const ids = times(count, (i) => planIds[i] ?? `plan_${String(i).padStart(24, '0')}`);
  await call('POST', '/bulk-actions', { action: 'remind', planIds: ids });
  const perObject = rounded(requests / count, 1);
  return {
    seconds,
    previewSeconds,
    steps,
    requests,
    perObject,
    stepKb: Math.round(stepKb),
    stepReadKb,
    recordBytes,
    recordBytesWithIds: seen.recordBytes,
  };
}

function expectDone({ status, done, refunded }, count: number, previewed: number) {
  assert.deepEqual({ status, done, refunded }, { status: 'completed', done: count, refunded: previewed });
}

export async function measure({ small }) {
  const [few, many] = small ? [4, 20] : [200, 2_000];
  const figures = {};
  for (const count of [few, many]) {
    const { sandbox } = await startMeteredSandbox();
    figures[count] = await callOff(sandbox, count).finally(() => sandbox.close());
  }
  const isFlat = (name: string) => figures[many][name] <= SLACK * figures[few][name];
  return { met: ['perObject', 'stepKb', 'stepReadKb', 'recordBytes'].every(isFlat), ...figures };
}
