import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { ok } from '#lib/base/http/route.js';
import { read } from '#lib/base/records/store.js';
import { consumerKind } from '#lib/events/log/consumer.js';
import { highWaterMark } from '#lib/events/log/offsets.js';
import { overviewFollower } from './follower.js';
import { planTotalsKind, planTotalsRef } from './plan-totals.js';
import { addTally, tallySchema } from './tally.js';
import { overviewSchema, totalsView } from './view.js';

export const overviewRoutes = [
  merchantRoute(
    {
      operation: 'getOverview',
      method: 'GET',
      path: '/overview',
      tag: 'Console',
      summary: 'Read what was collected, is due, is past due and was recovered',
      description: 'The totals follow the event log, so a change shows a few seconds after it is made.',
      scope: 'read',
      replies: { 200: overviewSchema },
    },
    async ({ ctx, merchant }) => {
      const [position, plans, end] = await Promise.all([
        read(ctx, consumerKind, { merchantId: merchant.id, id: overviewFollower.name }),
        read(ctx, planTotalsKind, planTotalsRef(merchant.id)),
        highWaterMark(ctx, merchant.id),
      ]);
      const tally = tallySchema.parse(position?.state.folded ?? {});
      addTally(tally, plans?.state.tally ?? {});
      const today = dateIn(merchant.timeZone, ctx.now());
      const currencies = [...new Set([merchant.currency, ...Object.keys(tally).sort()])];
      return ok({
        today,
        lag: Math.max(0, end - (position?.state.offset ?? 0)),
        currencies: currencies.map((currency) => totalsView(tally, currency, today)),
      });
    },
  ),
];
