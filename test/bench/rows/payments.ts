import { randomUUID } from 'node:crypto';
import { paymentBody, requestEvent } from '../requests.js';
import { type Rig, withRig } from '../rig/rig.js';
import { alternate, mapValues, ratios, spread, times } from '../stats.js';

export const target = 'at least 1.25 times the payments a second of a Powertools handler, and 1.05 with an orderId';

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

const withOrderId = () => ({ orderId: randomUUID() });

function summary(all, count: number) {
  // The code is still warming up in the first third.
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
  const endsAt = small ? 0 : performance.now() + 50_000;
  return withRig(bundles, { instant: true }, async (rig) => {
    const count = small ? 16 : 128;
    const { pay } = await payer(rig);
    const side = (name: string, extra?) => () => pay(name, count, CONCURRENCY, extra);
    const all = await alternate((round) => round === 0 || (round < ROUNDS_MAX && performance.now() < endsAt), {
      dues: side('api'),
      powertools: side('powertools'),
      duesOrder: side('api', withOrderId),
      powertoolsOrder: side('powertools', withOrderId),
    });
    const plain = summary({ dues: all.dues, powertools: all.powertools }, count);
    const ordered = summary({ dues: all.duesOrder, powertools: all.powertoolsOrder }, count);
    return { met: plain.ratio.median >= 1.25 && ordered.ratio.median >= 1.05, ...plain, withOrderId: ordered };
  });
}
