// Finds the payments outside plans that need a receipt. A follower cannot open a merchant's key, so a worker writes each.
import pMap from 'p-map';
import * as z from 'zod';
import { findSettings } from '#lib/accounts/merchants/merchant.js';
import { DAY } from '#lib/base/core/time.js';
import type { Kind } from '#lib/base/records/kind.js';
import { create } from '#lib/base/records/store.js';
import { FOLLOWER_PREFIX } from '#lib/events/log/consumer.js';
import type { Follower, FollowersOf } from '#lib/events/log/follower.js';
import { highWaterMark, offsetAt } from '#lib/events/log/offsets.js';

const TYPES = ['payment.succeeded', 'refund.succeeded'];
const ORDERS_AT_ONCE = 20;

/** Its id is the payment's or the refund's. */
const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  paymentId: z.string(),
  createdAt: z.number(),
  isDone: z.boolean().optional(),
});

export const receiptOrderKind: Kind<z.infer<typeof stateSchema>> = {
  name: 'receipt-order',
  schema: stateSchema,
  dueAt: ({ isDone, createdAt }) => (isDone ? undefined : createdAt),
  discardAt: ({ isDone, createdAt }) => (isDone ? createdAt + 7 * DAY : undefined),
};

function receiptFollower(since: number): Follower {
  return {
    name: `${FOLLOWER_PREFIX}receipts`,
    types: TYPES,
    start: async (ctx, merchantId) => offsetAt(ctx, merchantId, await highWaterMark(ctx, merchantId), since),
    async take(ctx, { merchantId, events }) {
      const orders = events
        .filter(
          ({ type, data, createdAt }) => TYPES.includes(type) && data.planId === null && Date.parse(createdAt) >= since,
        )
        .map(({ objectId: paymentId, type, detail }) => ({
          merchantId,
          id: type === 'refund.succeeded' ? z.string().parse(detail?.refundId) : paymentId,
          paymentId,
          createdAt: ctx.now(),
        }));
      await pMap(orders, (state) => create(ctx, receiptOrderKind, { state }), { concurrency: ORDERS_AT_ONCE });
    },
  };
}

/** A merchant that has not asked for receipts pays nothing for them. */
export const receiptFollowers: FollowersOf = async (ctx, merchantId) => {
  const since = (await findSettings(ctx, merchantId))?.receiptsSince;
  return since === undefined ? [] : [receiptFollower(since)];
};
