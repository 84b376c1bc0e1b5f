import { randomUUID } from 'node:crypto';
import { paymentBody, requestEvent } from '../requests.js';
import { type Rig, withRig } from '../rig/rig.js';
import { alternate, mapValues, ratios, spread, times } from '../stats.js';

export const target = 'at least 1.2 times the payments a second of a Powertools handler';

export const CONCURRENCY = 16;
/** A slow machine runs fewer, so that the row still ends within a minute. */
const ROUNDS_MAX = 90;

/** Makes a merchant. `pay` makes `count` payments through one handler. */
export async function payer(rig: Rig) {
  const { path, terminalId } = await rig.club();
  const token = await rig.servers.call('tokenize', terminalId);
  const event = (extra) => requestEvent(rig.key, 'POST', `${path}/payments`, { ...paymentBody(token), ...extra });
  // The instant gateway repeats this payment's approval from here on.
  await rig.request('POST', `${path}/payments`, paymentBody(token));
  const pay = async (name: string, count: number, concurrency: number, extra = () => ({})) =>
    (await rig.lambda(name)).round(
      times(count, () => event(extra())),
      concurrency,
    );
  return { pay, path };
}

/** Alternates the two until `endsAt`, and drops the first third of the rounds, in which the code is still warming up. */
async function race(sides, count: number, endsAt: number) {
  const all = await alternate((round) => round === 0 || (round < ROUNDS_MAX && performance.now() < endsAt), sides);
  const rounds = mapValues(all, (side) => side.slice(Math.floor(side.length / 3)));
  const rates = mapValues(rounds, (side) => side.map(({ ms }) => (count * 1_000) / ms));
  return {
    ratio: ratios(rates.dues, rates.powertools),
    rounds: rates.dues.length,
    perSecond: mapValues(rates, (side) => spread(side, 0)),
    cpuMsPerPayment: mapValues(rounds, (side) => spread(side.map(({ cpuMs }) => cpuMs / count))),
  };
}

export function measure({ bundles, small }) {
  const start = performance.now();
  const after = (ms: number) => (small ? 0 : start + ms);
  return withRig(bundles, { instant: true }, async (rig) => {
    const count = small ? 16 : 128;
    const { pay } = await payer(rig);
    const sides = (extra?) => ({
      dues: () => pay('api', count, CONCURRENCY, extra),
      powertools: () => pay('powertools', count, CONCURRENCY, extra),
    });
    const plain = await race(sides(), count, after(44_000));
    const withOrderId = await race(
      sides(() => ({ orderId: randomUUID() })),
      count,
      after(50_000),
    );
    return { met: plain.ratio.median >= 1.2, ...plain, withOrderId };
  });
}
