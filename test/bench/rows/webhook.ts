// From a payment to its webhook, when nothing else is happening.
import assert from 'node:assert';
import { eventSource } from '../rig/event-sources.js';
import { withRig } from '../rig/rig.js';
import { spread, sum } from '../stats.js';
import { payer } from './payments.js';

export const target = 'a payment reaches its webhook in under 2 s, with an allowance for AWS';

const FUNCTIONS = ['publisher', 'webhook-sender'];
/** A send and a receive. AWS says that each typically takes "tens or low hundreds of milliseconds". */
const HOP_MS = 2 * 250;
/** As if no two overlapped, and as if all came before the webhook. */
const REQUEST_MS = 10;
const POLLS_MAX = 30;

export const measure = ({ bundles, small }) =>
  withRig(bundles, { instant: true }, async (rig) => {
    const { pay, path } = await payer(rig);
    const sources = FUNCTIONS.map((name) => eventSource(rig, name));
    await sources[0].drain();
    await rig.request('POST', `${path}/webhook-endpoints`, { url: rig.account.webhookUrl, types: ['payment.*'] });
    const takeOne = async (source) => {
      for (let polls = 0; (await source.poll(true)) === 0; polls += 1) assert(polls < POLLS_MAX, 'No message came');
    };
    let delivered = 0;
    const lagsMs = async (count: number, before?: () => Promise<unknown>) => {
      for (let i = 0; i < count; i += 1) {
        await before?.();
        await Promise.all([...sources.map(takeOne), pay('api', 1, 1)]);
      }
      const { webhooks } = await rig.servers.call('lagsMs');
      assert.equal(webhooks.length, (delivered += count));
      return webhooks.slice(-count).map(([, ms]) => ms);
    };

    bundles.directoryOf('webhook-sender');
    const coldMs = spread(await lagsMs(small ? 1 : 7, () => Promise.all(FUNCTIONS.map((name) => rig.stop(name)))));
    const warmMs = spread(await lagsMs(small ? 1 : 41));
    await rig.servers.call('startTap');
    await lagsMs(1);
    const made = Object.values((await rig.servers.call('endTap')).requests);
    const hops = sum(made.map(({ SendMessage = 0 }) => SendMessage));
    const otherRequests = sum(made.flatMap(Object.values)) - hops;
    const onAwsMs = warmMs.median + hops * HOP_MS + otherRequests * REQUEST_MS;
    return { met: onAwsMs < 2_000, hops, otherRequests, warmMs, coldMs, onAwsMs };
  });
