import { findSettings } from '#lib/accounts/merchants/merchant.js';
import { FOLLOWER_PREFIX } from '#lib/events/log/consumer.js';
import type { Follower } from '#lib/events/log/follower.js';
import { countPlanEvents } from './plan-totals.js';
import { addTakings, TAKINGS_TYPES } from './takings.js';
import { tallySchema } from './tally.js';

/** What it folds is the takings, which so cost no write beyond that of its position. */
export const overviewFollower: Follower = {
  name: `${FOLLOWER_PREFIX}overview`,
  types: [...TAKINGS_TYPES, 'plan.*', 'instalment.*'],
  async take(ctx, { merchantId, events, folded }) {
    const takings = tallySchema.parse(folded ?? {});
    const { timeZone = 'UTC' } = (await findSettings(ctx, merchantId)) ?? {};
    for (const event of events) addTakings(takings, event, timeZone);
    const ofPlans = events.filter(({ objectType, type }) => objectType === 'plan' && type !== 'plan.notice');
    await countPlanEvents(ctx, merchantId, ofPlans);
    return takings;
  },
};
