import { findSettings } from '#lib/accounts/merchants/merchant.js';
import { DAY } from '#lib/base/core/time.js';
import { FOLLOWER_PREFIX } from '#lib/events/log/consumer.js';
import { type LoggedEvent, matchesType } from '#lib/events/log/event.js';
import type { Follower } from '#lib/events/log/follower.js';
import { highWaterMark, offsetAt } from '#lib/events/log/offsets.js';

export const MONEY_EVENTS = [
  'payment.succeeded',
  'payment.voided',
  'refund.succeeded',
  'dispute.*',
  'plan.*',
  'instalment.*',
];

export const objectsToEnter = (events: LoggedEvent[]): string[] =>
  events
    .filter(({ type }) => matchesType(MONEY_EVENTS, type) && type !== 'plan.notice')
    .map(({ objectId }) => objectId);

/** An event only names the record to look at. The record says what has moved, whichever release wrote it. */
export const journalFollower: Follower = {
  name: `${FOLLOWER_PREFIX}journal`,
  types: MONEY_EVENTS,
  // The opening enters all that is older.
  start: async (ctx, merchantId) => offsetAt(ctx, merchantId, await highWaterMark(ctx, merchantId), ctx.now() - DAY),
  async take(ctx, { merchantId, events }) {
    const ids = objectsToEnter(events);
    const club = ids.length > 0 ? await findSettings(ctx, merchantId) : undefined;
    if (club) {
      const { enter, readSources } = await import('./enter.js');
      await enter(ctx, club, await readSources(ctx, merchantId, ids));
    }
    // A position with a folded value cannot be reset, which would skip events.
    return {};
  },
};
