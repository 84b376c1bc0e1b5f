// What a person must confirm. Each is a review item of its merchant, and the restore keeps one list of them all.
import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import type { Ref } from '#lib/base/records/kind.js';
import { type Page, readRefs } from '#lib/base/records/list.js';
import { type ReviewState, reviewKind } from '#lib/reviews/record.js';
import { openReview } from '#lib/reviews/steps.js';

const partitionOf = (restoreId: string): string => `restore-items#${restoreId}`;

type Item = Pick<ReviewState, 'type' | 'summary' | 'objectId' | 'reference' | 'amount'> & {
  subject: string;
  currency: string;
};

export async function askToConfirm(ctx: Context, { merchantId, id: restoreId }: Ref, item: Item): Promise<void> {
  const id = await openReview(ctx, { ...item, merchantId, subject: `${restoreId} ${item.subject}` });
  await ctx.table.writeMany({ put: [{ pk: partitionOf(restoreId), sk: `${merchantId}~${id}`, format: 1 }] });
}

export async function listOpenItems(
  ctx: Context,
  restoreId: string,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<Page<ReviewState>> {
  if (cursor !== undefined && !/^[\w.-]+~rev_\w+$/.test(cursor))
    throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same list');
  const pk = partitionOf(restoreId);
  const after = cursor === undefined ? undefined : { pk, sk: cursor };
  const { items, next } = await ctx.table.query({ partition: pk, limit, after });
  const refs = items.map(({ sk }) => sk.split('~')).map(([merchantId = '', id = '']) => ({ merchantId, id }));
  const reviews = await readRefs(ctx, reviewKind, refs);
  return { data: reviews.filter(({ status }) => status === 'open'), nextCursor: next ? String(next.sk) : null };
}

export async function hasOpenItems(ctx: Context, restoreId: string): Promise<boolean> {
  let cursor: string | undefined;
  do {
    const page = await listOpenItems(ctx, restoreId, { limit: 500, cursor });
    if (page.data.length > 0) return true;
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
  return false;
}
