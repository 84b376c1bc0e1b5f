// A new process's first payment: its import, all that it loads on first use, its empty caches and KMS.
import { withRig } from '../rig/rig.js';
import { alternate, mapValues, ratios, spread } from '../stats.js';
import { payer } from './payments.js';

export const target = "a new process's first payment is no slower than a Powertools handler's";

export const measure = ({ bundles, small }) =>
  withRig(bundles, { instant: true }, async (rig) => {
    const { pay } = await payer(rig);
    const side = (name: string) => async () => {
      await rig.stop(name);
      const { importMs } = await rig.lambda(name);
      const { ms } = await pay(name, 1, 1);
      return { importMs, paymentMs: ms, totalMs: importMs + ms };
    };
    // The servers are not what is new.
    for (const name of ['api', 'powertools']) await pay(name, small ? 1 : 200, 8);
    const results = await alternate(small ? 1 : 31, { dues: side('api'), powertools: side('powertools') });
    const of = (measure: string) => mapValues(results, (rounds) => rounds.map((round) => round[measure]));
    const summary = (measure: string) => [measure, mapValues(of(measure), (values) => spread(values, 0))];
    const ratio = ratios(of('totalMs').dues, of('totalMs').powertools);
    return { met: ratio.median <= 1, ratio, ...Object.fromEntries(['totalMs', 'importMs', 'paymentMs'].map(summary)) };
  });
