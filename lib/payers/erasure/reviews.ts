// A review item's note is a treasurer's own words, and can name the person whatever the item is about.

import type { Context } from '#lib/base/core/context.js';
import { listAll } from '#lib/base/records/list.js';
import { update } from '#lib/base/records/store.js';
import { rewriteEvents } from '#lib/events/log/rewrite.js';
import { reviewKind } from '#lib/reviews/record.js';
import type { Mentions, Objects } from './mentions.js';
import { ERASED_TEXT, scrub } from './scrub.js';

/** Erases each note that is about one of the objects, or mentions the person. */
export async function eraseNotes(
  ctx: Context,
  merchantId: string,
  objects: Objects,
  isTheirs: Mentions,
): Promise<void> {
  const ids = new Set<string | undefined>(objects.map(({ id }) => id));
  for await (const { id, objectId, paymentId, resolution } of listAll(ctx, reviewKind, {
    merchantId,
    group: 'resolved',
  })) {
    const note = resolution?.note ?? ERASED_TEXT;
    if (note === ERASED_TEXT || !(ids.has(objectId) || ids.has(paymentId) || isTheirs(note))) continue;
    // The record goes last, because only its note says that there is work to do.
    await rewriteEvents(ctx, reviewKind, { merchantId, id }, ({ data, detail }) => ({ data: scrub(data), detail }));
    await update(ctx, reviewKind, { merchantId, id }, (review) =>
      review.resolution?.note === ERASED_TEXT ? undefined : { state: scrub(review), events: ['review_item.erased'] },
    );
  }
}
