// The largest inputs that the limits allow, one invocation at a time as on Lambda. The rush row reports its own peaks.
import assert from 'node:assert';
import { FUNCTIONS } from '#infra/functions.js';
import { DAY } from '#lib/base/core/time.js';
import { ROWS_MAX } from '#lib/books/imports/limits.js';
import { eventSource } from '../rig/event-sources.js';
import { type Rig, withRig } from '../rig/rig.js';
import { times } from '../stats.js';

export const target = 'no function peaks at 256 MB or more';

function spreadsheet(rows: number) {
  const firstDue = new Date(Date.now() + 14 * DAY).toISOString().slice(0, 10);
  const line = (i: number) =>
    `imported${i}@example.com,Camille Tremblay,${'U12 '.repeat(20)}${i},1200.00,12,${firstDue},month`;
  return ['email,name,description,total,count,first due,every', ...times(rows, line)].join('\n');
}

async function loadHeavily(rig: Rig, scale: number) {
  const { id, path, notificationUrl } = await rig.club();
  await rig.servers.call('seedPlans', id, 1_000 * scale);
  await rig.request('POST', `${path}/webhook-endpoints`, { url: rig.account.webhookUrl });
  const events = times(100, (i) => ({ type: 'custom.roster.changed', data: { i, note: 'x'.repeat(2_300) } }));
  for (let i = 0; i < 10 * scale; i += 1) await rig.request('POST', `${path}/events/batch`, { events });
  await rig.request('POST', `${path}/reconciliations`);
  for (const name of ['publisher', 'follower', 'webhook-sender', 'reconciler']) await eventSource(rig, name).drain();

  await rig.request('GET', '/openapi.json');
  await rig.request('GET', `${path}/events?limit=1000`);
  await rig.request('GET', `${path}/exports/instalments.csv?cursor=start`);
  const sheet = spreadsheet(ROWS_MAX * scale);
  await rig.request('POST', `${path}/imports?dryRun=true`, sheet);
  await rig.request('POST', `${path}/imports`, sheet);
  assert((await eventSource(rig, 'worker').poll(false)) > 0);
  await rig.request('POST', notificationUrl, 'X'.repeat(160 * 1_024));
  await eventSource(rig, 'notification-consumer').drain();
}

export const measure = ({ bundles, small }) =>
  withRig(bundles, {}, async (rig) => {
    await loadHeavily(rig, small ? 0.002 : 1);
    for (const [name, { trigger }] of small ? [] : Object.entries(FUNCTIONS)) {
      if (trigger.type === 'daily' || trigger.type === 'everyMinute') await (await rig.lambda(name)).invoke({});
    }
    const peakMb = {};
    for (const [name, lambda] of rig.functions) peakMb[name] = (await (await lambda).call('usage')).peakMb;
    const notRun = Object.keys(FUNCTIONS).filter((name) => !(name in peakMb));
    return { met: Math.max(...Object.values(peakMb)) < 256, peakMb, notRun };
  });
