// What the payments row leaves out: the work that follows a payment, with the queues' batches full.
import { eventSource } from '../rig/event-sources.js';
import { withRig } from '../rig/rig.js';
import { mapValues, rounded } from '../stats.js';
import { CONCURRENCY, payer } from './payments.js';

export const target = 'all that a payment causes is done, and counted';

const FUNCTIONS = ['worker', 'publisher'];

export const measure = ({ bundles, small }) =>
  withRig(bundles, { instant: true }, async (rig) => {
    const count = small ? 16 : 500;
    const pay = await payer(rig);
    const round = async () => {
      for (const name of ['powertools', 'api']) await pay(name, count, CONCURRENCY);
      const cost = {};
      for (const name of FUNCTIONS) {
        const lambda = await rig.lambda(name);
        const [{ cpuMs }, start] = [await lambda.call('usage'), performance.now()];
        await eventSource(rig, name).drain();
        const perSecond = Math.round((count * 1_000) / (performance.now() - start));
        cost[name] = { perSecond, cpuMsPerPayment: rounded(((await lambda.call('usage')).cpuMs - cpuMs) / count) };
      }
      return cost;
    };
    // The first round warms the code.
    await round();
    await rig.servers.call('startTap');
    const oneInstance = await round();
    const { requests } = await rig.servers.call('endTap');
    const { bus } = await rig.servers.call('lagsMs');
    return {
      met: bus.filter(([type]) => type === 'payment.succeeded').length === 2 * count + 1,
      requestsPerPayment: mapValues(requests, (actions) => mapValues(actions, (made) => rounded(made / count))),
      oneInstance,
    };
  });
