// A review item's note is a treasurer's own words, and can name the person whatever the item is about.

import { withoutAccents } from '#lib/base/core/accents.js';
import type { Context } from '#lib/base/core/context.js';
import { listAll, readMany } from '#lib/base/records/list.js';
import { update } from '#lib/base/records/store.js';
import { checkoutKind } from '#lib/checkouts/record.js';
import { rewriteEvents } from '#lib/events/log/rewrite.js';
import { paymentKind } from '#lib/payments/record.js';
import { planKind } from '#lib/plans/record.js';
import { reviewKind } from '#lib/reviews/record.js';
import type { ObjectType } from '../search/items.js';
import { ERASED_TEXT, scrub } from './scrub.js';

type Objects = { type: ObjectType; id: string }[];

const wordsOf = (text: string): string[] =>
  withoutAccents(text)
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** The words of each name that these objects still have, a player's too. */
async function namesIn(ctx: Context, merchantId: string, objects: Objects): Promise<string[][]> {
  const idsOf = (wanted: ObjectType): string[] => objects.flatMap(({ type, id }) => (type === wanted ? id : []));
  const [payments, checkouts, plans] = await Promise.all([
    readMany(ctx, paymentKind, merchantId, idsOf('payment')),
    readMany(ctx, checkoutKind, merchantId, idsOf('checkout')),
    readMany(ctx, planKind, merchantId, idsOf('plan')),
  ]);
  const names = [...payments, ...checkouts, ...plans].map(({ customer }) => customer.name);
  return [...new Set([...names, ...plans.map(({ participant }) => participant?.name)])]
    .flatMap((name) => (name === undefined || name === ERASED_TEXT ? [] : [wordsOf(name)]))
    .filter((words) => words.length > 0);
}

/** Erases each note that is about one of the objects, or has the address or a whole name. Call it while they have their names. */
export async function eraseNotes(ctx: Context, merchantId: string, email: string, objects: Objects): Promise<void> {
  const ids = new Set<string | undefined>(objects.map(({ id }) => id));
  const names = await namesIn(ctx, merchantId, objects);
  const isTheirs = (note: string): boolean => {
    const words = new Set(wordsOf(note));
    return (
      note.toLowerCase().includes(email.toLowerCase()) || names.some((name) => name.every((word) => words.has(word)))
    );
  };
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
