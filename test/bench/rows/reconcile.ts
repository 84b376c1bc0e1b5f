import assert from 'node:assert';
import { eventSource } from '../rig/event-sources.js';
import { type Rig, withRig } from '../rig/rig.js';
import { ratios, spread, sum } from '../stats.js';

export const target = 'ten times the plans take at most 11 times as long and 1.3 times the memory';

async function reconcile(rig: Rig, { path, plans }) {
  const { id } = await rig.request('POST', `${path}/reconciliations`);
  const reconciler = await rig.lambda('reconciler');
  const start = performance.now();
  await eventSource(rig, 'reconciler').drain();
  const seconds = (performance.now() - start) / 1_000;
  const {
    status,
    plans: { checked, repaired },
  } = await rig.request('GET', `${path}/reconciliations/${id}`);
  assert.deepEqual({ status, checked, repaired }, { status: 'completed', checked: plans, repaired: 0 });
  return { seconds, ...(await reconciler.call('usage')) };
}

export const measure = ({ bundles, small }) =>
  withRig(bundles, {}, async (rig) => {
    const clubWith = async (plans: number) => {
      const club = await rig.club();
      await rig.servers.call('seedPlans', club.id, plans);
      return { ...club, plans };
    };
    const [few, many] = [await clubWith(small ? 2 : 1_000), await clubWith(small ? 20 : 10_000)];
    const [fewSeconds, manySeconds, fewMb, manyMb] = [[], [], [], []];
    // The smaller run is repeated on both sides of the larger, so that both meet the machine's slow spells alike.
    const halfAsMany = async () => {
      const runs = [];
      while (runs.length < (small ? 1 : 5)) runs.push((await reconcile(rig, few)).seconds);
      return sum(runs) / runs.length;
    };
    for (let round = 0; round < (small ? 1 : 3); round += 1) {
      // A new process gives the smaller run's peak. Its time is taken once warm, or it would flatter the ratio.
      await rig.stop('reconciler');
      fewMb.push((await reconcile(rig, few)).peakMb);
      if (!small) await halfAsMany();
      const before = await halfAsMany();
      const { seconds, peakMb } = await reconcile(rig, many);
      manySeconds.push(seconds);
      manyMb.push(peakMb);
      fewSeconds.push((before + (await halfAsMany())) / 2);
    }
    const [timeRatio, memoryRatio] = [ratios(manySeconds, fewSeconds), ratios(manyMb, fewMb)];
    return {
      met: timeRatio.median <= 11 && memoryRatio.median <= 1.3,
      timeRatio,
      memoryRatio,
      seconds: { [few.plans]: spread(fewSeconds), [many.plans]: spread(manySeconds) },
      peakMb: { [few.plans]: spread(fewMb), [many.plans]: spread(manyMb) },
    };
  });
