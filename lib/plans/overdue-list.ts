// The plans that have something overdue, whatever their status, or a decline. The overview's follower keeps the list, so it may lag.

import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import { timeOrder } from '#lib/base/records/kind.js';
import { type Page, readMany } from '#lib/base/records/list.js';
import type { Key } from '#lib/base/records/table.js';
import { planKind } from './record.js';
import { overdueOf, type Plan, statusOf } from './state.js';

const TIME_DIGITS = timeOrder(0).length;

const partitionOf = (merchantId: string): string => `overdue-plans#${merchantId}`;

export const overdueKey = (merchantId: string, planId: string, createdAt: number): Key => ({
  pk: partitionOf(merchantId),
  sk: timeOrder(createdAt, planId),
});

/** Newest first. */
export async function listOverdue(
  ctx: Context,
  merchantId: string,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<Page<Plan>> {
  const partition = partitionOf(merchantId);
  if (cursor !== undefined && !/^\d+plan_[0-9a-f]+$/.test(cursor))
    throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  const after = cursor === undefined ? undefined : { pk: partition, sk: cursor };
  const { items } = await ctx.table.query({ partition, descending: true, limit: limit + 1, after });
  const keys = items.slice(0, limit).map(({ sk }) => sk);
  const plans = await readMany(
    ctx,
    planKind,
    merchantId,
    keys.map((key) => key.slice(TIME_DIGITS)),
  );
  return {
    data: plans.filter((plan) => overdueOf(plan) > 0 || statusOf(plan) === 'past_due'),
    nextCursor: items.length > limit ? (keys.at(-1) ?? null) : null,
  };
}
