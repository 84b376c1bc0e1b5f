import type { Context } from '#lib/base/core/context.js';
import { deriveId } from '#lib/base/core/ids.js';
import type { Decision } from '#lib/base/records/kind.js';
import { create, read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { type ReviewState, reviewKind } from './record.js';
import type { ReviewType } from './types.js';

/** The same type and subject are one item, however often the trouble is found. */
export interface ReviewKey {
  merchantId: string;
  type: ReviewType;
  subject: string;
}

/** A Spreedly payment can be in another currency than its merchant's, so an amount never goes alone. */
type Money = { amount?: number; currency: string } | { amount?: undefined };

const idOf = ({ merchantId, type, subject }: ReviewKey): string => deriveId('rev', merchantId, type, subject);

/** Puts something in front of a person. Keep personal details out of the summary: erasure takes only the note. */
export async function openReview(
  ctx: Context,
  { subject, ...item }: ReviewKey & Pick<ReviewState, 'summary' | 'objectId' | 'paymentId' | 'reference'> & Money,
): Promise<string> {
  const state: ReviewState = { ...item, id: idOf({ ...item, subject }), status: 'open', createdAt: ctx.now() };
  const { changed } = await create(ctx, reviewKind, { state, events: ['review_item.opened'] });
  if (changed) ctx.metric('ReviewItemsOpened');
  return state.id;
}

export function resolved(
  review: ReviewState,
  resolution: ReviewState['resolution'],
): Decision<ReviewState, 'review_item.resolved'> {
  if (review.status === 'resolved') return undefined;
  return { state: { ...review, status: 'resolved', resolution }, events: ['review_item.resolved'] };
}

export const findReview = (ctx: Context, key: ReviewKey): Promise<Stored<ReviewState> | undefined> =>
  read(ctx, reviewKind, { merchantId: key.merchantId, id: idOf(key) });

/** Closes an item, if there is one, whose question has been answered some other way. */
export async function closeReview(ctx: Context, key: ReviewKey, note: string): Promise<void> {
  const record = await findReview(ctx, key);
  if (record) await update(ctx, reviewKind, record, (review, at) => resolved(review, { at, by: ctx.actor, note }));
}
