// What the payments row leaves out: the work that follows a payment, with the queues' batches full.
import assert from 'node:assert';
import { eventSource } from '../rig/event-sources.js';
import { type Rig, withRig } from '../rig/rig.js';
import { mapValues, median, rounded } from '../stats.js';
import { CONCURRENCY, payer } from './payments.js';

export const target = 'all that a payment causes is done, and counted';

/** What one instance of a function spends on emptying its queue, for each of `count` payments. */
async function drain(rig: Rig, name: string, count: number) {
  const lambda = await rig.lambda(name);
  const [{ cpuMs }, start] = [await lambda.call('usage'), performance.now()];
  await eventSource(rig, name).drain();
  const perSecond = (count * 1_000) / (performance.now() - start);
  return { perSecond, cpuMs: ((await lambda.call('usage')).cpuMs - cpuMs) / count };
}

/** The first round, which warms the code, is left out. */
async function inRounds(rounds: number, round: () => Promise<{ perSecond: number; cpuMs: number }>) {
  await round();
  const results = [];
  while (results.length < rounds) results.push(await round());
  const middle = (name: string) => median(results.map((result) => result[name]));
  return { perSecond: Math.round(middle('perSecond')), cpuMsPerPayment: rounded(middle('cpuMs')) };
}

/** Each follower takes the whole log again, as when it has fallen behind. */
async function catchUp(rig: Rig, path: string, rounds: number) {
  const { highWaterMark: count } = await rig.request('GET', `${path}/events?limit=1`);
  const from = { offset: 'earliest' };
  const follow = (name: string) => async () => {
    await rig.request('POST', `${path}/consumers/dues.${name}/reset`, from);
    return drain(rig, 'follower', count);
  };
  const deliver = async () => {
    const endpoint = { url: rig.account.webhookUrl, maxConcurrency: 500 };
    const { id } = await rig.request('POST', `${path}/webhook-endpoints`, endpoint);
    await rig.request('POST', `${path}/webhook-endpoints/${id}/replay`, from);
    return drain(rig, 'webhook-sender', count);
  };
  const figures = {
    eventBridge: await inRounds(rounds, follow('eventbridge')),
    search: await inRounds(rounds, follow('search')),
    webhook: await inRounds(rounds, deliver),
  };
  assert((await rig.request('GET', `${path}/consumers`)).data.every(({ lag }) => lag === 0));
  return figures;
}

export const measure = ({ bundles, small }) =>
  withRig(bundles, { instant: true }, async (rig) => {
    const [count, rounds] = small ? [16, 1] : [600, 3];
    const { pay, path } = await payer(rig);
    let requests;
    const publisher = await inRounds(rounds, async () => {
      await rig.servers.call('startTap');
      for (const name of ['powertools', 'api']) await pay(name, count, CONCURRENCY);
      const spent = await drain(rig, 'publisher', count);
      ({ requests } = await rig.servers.call('endTap'));
      return spent;
    });
    const { bus } = await rig.servers.call('lagsMs');
    return {
      met: bus.filter(([type]) => type === 'payment.succeeded').length === (rounds + 1) * count + 1,
      requestsPerPayment: mapValues(requests, (actions) => mapValues(actions, (made) => rounded(made / count))),
      oneInstance: { publisher, ...(await catchUp(rig, path, rounds)) },
    };
  });
