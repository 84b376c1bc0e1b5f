// What a person must confirm. Each is a review item of its merchant, and the restore keeps one list of them all.
import pMap from 'p-map';
import { branch, type Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import type { Ref } from '#lib/base/records/kind.js';
import { type Page, readRefs } from '#lib/base/records/list.js';
import { isHolding, latestRestore } from '#lib/base/records/restore.js';
import { update } from '#lib/base/records/store.js';
import { type ReviewState, reviewKind } from '#lib/reviews/record.js';
import { openReview, resolved } from '#lib/reviews/steps.js';

const CONCURRENCY = 25;
const PAGE_TIME_MS = 8 * SECOND;

const partitionOf = (restoreId: string): string => `restore-items#${restoreId}`;

type Item = Pick<ReviewState, 'type' | 'summary' | 'objectId' | 'reference' | 'amount'> & {
  subject: string;
  currency: string;
};

function enlist(ctx: Context, restoreId: string, { merchantId, id }: Ref): Promise<void> {
  return ctx.table.writeMany({ put: [{ pk: partitionOf(restoreId), sk: `${merchantId}~${id}`, format: 1 }] });
}

export async function askToConfirm(ctx: Context, { merchantId, id: restoreId }: Ref, item: Item): Promise<void> {
  const id = await openReview(ctx, { ...item, merchantId, subject: `${restoreId} ${item.subject}` });
  await enlist(ctx, restoreId, { merchantId, id });
}

/** Whatever a reconciliation cannot place on hold may be the restore's doing. */
export async function enlistIfOnHold(ctx: Context, review: Ref): Promise<void> {
  const restore = await latestRestore(ctx);
  if (restore && isHolding(restore)) await enlist(ctx, restore.id, review);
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

/**
 * Closes the items that only ask whether a plan still stands, as many as there is time for. Those about money stay
 * open.
 */
export async function confirmPlans(ctx: Context, restoreId: string): Promise<void> {
  const note = 'Confirmed as it stands, on release.';
  const confirm = (review: Ref): Promise<unknown> =>
    update(branch(ctx), reviewKind, review, (state, at) => resolved(state, { at, by: ctx.actor, note }));
  let cursor: string | undefined;
  do {
    const page = await listOpenItems(ctx, restoreId, { limit: 250, cursor });
    const questions = page.data.filter(({ type, amount }) => type === 'restore_plan' && amount === undefined);
    await pMap(questions, confirm, { concurrency: CONCURRENCY });
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined && ctx.deadline - ctx.now() > PAGE_TIME_MS);
}
