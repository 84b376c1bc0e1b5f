import { FOLLOWER_PREFIX } from '#lib/events/log/consumer.js';
import type { Follower } from '#lib/events/log/follower.js';
import { countPlanEvents } from './plan-totals.js';

/** Keeps what plans are still to bring in. What has come in is the journal's. */
export const overviewFollower: Follower = {
  name: `${FOLLOWER_PREFIX}overview`,
  types: ['plan.*', 'instalment.*'],
  async take(ctx, { merchantId, events }) {
    const ofPlans = events.filter(({ objectType, type }) => objectType === 'plan' && type !== 'plan.notice');
    await countPlanEvents(ctx, merchantId, ofPlans);
    // A position with a folded value cannot be reset, which would skip events.
    return {};
  },
};
