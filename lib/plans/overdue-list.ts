// The plans that are behind: first those that are past due, then the others that have something overdue. The overview's
// follower keeps the list of the latter, so it may lag.

import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import { timeOrder } from '#lib/base/records/kind.js';
import { list, type Page, readMany } from '#lib/base/records/list.js';
import type { Key } from '#lib/base/records/table.js';
import { planKind } from './record.js';
import { overdueOf, type Plan, statusOf } from './state.js';

const TIME_DIGITS = timeOrder(0).length;

const partitionOf = (merchantId: string): string => `overdue-plans#${merchantId}`;

export const overdueKey = (merchantId: string, planId: string, createdAt: number): Key => ({
  pk: partitionOf(merchantId),
  sk: timeOrder(createdAt, planId),
});

interface Paging {
  limit: number;
  cursor?: string;
  oldestFirst?: boolean;
}

/** Marks a cursor into the second part. */
const OTHERS = 'overdue.';

async function listOthers(
  ctx: Context,
  merchantId: string,
  { limit, cursor, oldestFirst }: Paging,
): Promise<Page<Plan>> {
  if (cursor && !/^\d+plan_[0-9a-f]+$/.test(cursor))
    throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  const partition = partitionOf(merchantId);
  const after = cursor ? { pk: partition, sk: cursor } : undefined;
  const { items } = await ctx.table.query({ partition, descending: !oldestFirst, limit: limit + 1, after });
  const keys = items.slice(0, limit).map(({ sk }) => sk);
  const plans = await readMany(
    ctx,
    planKind,
    merchantId,
    keys.map((key) => key.slice(TIME_DIGITS)),
  );
  return {
    data: plans.filter((plan) => overdueOf(plan) > 0 && statusOf(plan) !== 'past_due'),
    nextCursor: items.length > limit ? `${OTHERS}${keys.at(-1) ?? ''}` : null,
  };
}

export async function listOverdue(ctx: Context, merchantId: string, paging: Paging): Promise<Page<Plan>> {
  const { cursor, limit } = paging;
  if (cursor?.startsWith(OTHERS))
    return listOthers(ctx, merchantId, { ...paging, cursor: cursor.slice(OTHERS.length) });
  const declined = await list(ctx, planKind, { merchantId, group: 'past_due', ...paging });
  if (declined.nextCursor !== null) return declined;
  const others = await listOthers(ctx, merchantId, {
    ...paging,
    cursor: undefined,
    limit: limit - declined.data.length,
  });
  return { ...others, data: [...declined.data, ...others.data] };
}
