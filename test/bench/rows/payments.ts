import { randomUUID } from 'node:crypto';
import { paymentBody, requestEvent } from '../requests.js';
import { eventSource } from '../rig/event-sources.js';
import { type Rig, withRig } from '../rig/rig.js';
import { alternate, mapValues, ratios, rounded, spread, sum, times } from '../stats.js';

export const target = 'at least 1.2 times the payments a second of a Powertools handler';

const CONCURRENCY = 16;
/** On a slow or busy machine it runs fewer rounds, and still ends within a minute. */
const ROUNDS_TIME_MS = 25_000;

/** Returns a function that makes `count` payments through one handler. */
export async function payer(rig: Rig) {
  const { path, terminalId } = await rig.club();
  const token = await rig.servers.call('tokenize', terminalId);
  const event = (extra) => requestEvent(rig.key, 'POST', `${path}/payments`, { ...paymentBody(token), ...extra });
  // The instant gateway repeats this payment's approval from here on.
  await rig.request('POST', `${path}/payments`, paymentBody(token));
  return async (name: string, count: number, concurrency: number, extra = () => ({})) =>
    (await rig.lambda(name)).round(
      times(count, () => event(extra())),
      concurrency,
    );
}

/** All that one payment causes, on the request path and off it, with the queues' batches full. */
async function wholeWork(rig: Rig, pay, count: number) {
  const drain = async () => {
    for (const name of ['worker', 'publisher']) await eventSource(rig, name).drain();
  };
  const cpuOf = async (name: string) => (await (await rig.lambda(name)).call('usage')).cpuMs;
  const backgroundCpu = async () => (await cpuOf('worker')) + (await cpuOf('publisher'));
  await pay('powertools', count, CONCURRENCY);
  await pay('api', count, CONCURRENCY);
  await drain();

  await rig.servers.call('startTap');
  await pay('powertools', count, CONCURRENCY);
  await pay('api', count, CONCURRENCY);
  const [cpuBefore, start] = [await backgroundCpu(), performance.now()];
  await drain();
  const perSecond = Math.round((count * 1_000) / (performance.now() - start));
  const { requests } = await rig.servers.call('endTap');
  return {
    requestsPerPayment: mapValues(requests, (actions) => mapValues(actions, (made) => rounded(made / count))),
    offRequestPath: { perSecond, cpuMsPerPayment: rounded(((await backgroundCpu()) - cpuBefore) / count) },
  };
}

export const measure = ({ bundles, small }) =>
  withRig(bundles, { instant: true }, async (rig) => {
    const [count, roundsMax] = small ? [16, 1] : [400, 11];
    const pay = await payer(rig);
    const whole = await wholeWork(rig, pay, count / 2);
    const sides = {
      dues: () => pay('api', count, CONCURRENCY),
      powertools: () => pay('powertools', count, CONCURRENCY),
      duesWithOrderId: () => pay('api', count, CONCURRENCY, () => ({ orderId: randomUUID() })),
    };
    const warmUpMs = sum(Object.values(await alternate(1, sides)).map(([{ ms }]) => ms));
    const rounds = Math.max(1, Math.min(roundsMax, Math.floor(ROUNDS_TIME_MS / warmUpMs)));
    const results = await alternate(rounds, sides);

    const rates = mapValues(results, (side) => side.map(({ ms }) => (count * 1_000) / ms));
    const ratio = ratios(rates.dues, rates.powertools);
    return {
      met: ratio.median >= 1.2,
      ratio,
      ratioWithOrderId: ratios(rates.duesWithOrderId, rates.powertools),
      rounds,
      perSecond: mapValues(rates, (side) => spread(side, 0)),
      cpuMsPerPayment: mapValues(results, (side) => spread(side.map(({ cpuMs }) => cpuMs / count))),
      ...whole,
    };
  });
