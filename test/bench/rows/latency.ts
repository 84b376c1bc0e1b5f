import { withRig } from '../rig/rig.js';
import { alternate, mapValues, median, ratios, spread } from '../stats.js';
import { payer } from './payments.js';

export const target = 'one payment takes at most twice the floor of put, gateway call, put';

export const measure = ({ bundles, small }) =>
  withRig(bundles, { instant: true }, async (rig) => {
    const [warmUp, count, rounds] = small ? [1, 3, 1] : [1_000, 100, 11];
    const { pay } = await payer(rig);
    const side = (name: string) => async () => median((await pay(name, count, 1)).latenciesMs);
    for (const name of ['api', 'floor']) await pay(name, warmUp, 16);
    const results = await alternate(rounds, { dues: side('api'), floor: side('floor') });
    const ratio = ratios(results.dues, results.floor);
    return { met: ratio.median <= 2, ratio, medianMs: mapValues(results, (medians) => spread(medians)) };
  });
