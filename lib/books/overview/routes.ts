import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { ok } from '#lib/base/http/route.js';
import { readRefs } from '#lib/base/records/list.js';
import { read } from '#lib/base/records/store.js';
import { consumerKind } from '#lib/events/log/consumer.js';
import { highWaterMark } from '#lib/events/log/offsets.js';
import { journalFollower } from '../journal/follower.js';
import { openJournal } from '../journal/opening.js';
import { readTotals } from '../journal/totals.js';
import { overviewFollower } from './follower.js';
import { planTotalsKind, planTotalsRef } from './plan-totals.js';
import { withTakings } from './tally.js';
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
      const isOpen = await openJournal(ctx, merchant);
      const followers = [overviewFollower, journalFollower].map(({ name }) => ({ merchantId: merchant.id, id: name }));
      const [positions, plans, months, end] = await Promise.all([
        readRefs(ctx, consumerKind, followers),
        read(ctx, planTotalsKind, planTotalsRef(merchant.id)),
        readTotals(ctx, merchant.id, 'month'),
        highWaterMark(ctx, merchant.id),
      ]);
      const tally = withTakings(plans?.state.tally ?? {}, months);
      const offset = positions.length === 0 ? 0 : Math.min(...positions.map((position) => position.offset));
      const today = dateIn(merchant.timeZone, ctx.now());
      const currencies = [...new Set([merchant.currency, ...Object.keys(tally).sort()])];
      return ok({
        today,
        lag: Math.max(isOpen ? 0 : 1, end - offset),
        currencies: currencies.map((currency) => totalsView(tally, currency, today)),
      });
    },
  ),
];
