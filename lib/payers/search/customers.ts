// What erasure needs of the index. It knows an object once `dues.search` has taken the object's first event.
import type { Context } from '#lib/base/core/context.js';
import { leadsOnlyOf, type ObjectType, type Posting, postingItem, readAllPostings } from './items.js';
import { emailKey } from './terms.js';

export type Listed = { type: ObjectType; id: string };

/** The payments, plans and checkouts that have had the address of this `emailKey`, oldest first. */
export async function objectsOfFamily(ctx: Context, merchantId: string, family: string): Promise<Listed[]> {
  const postings = await readAllPostings(ctx, merchantId, family);
  return [...new Map(postings.map(({ type, id }) => [id, { type, id }])).values()];
}

export const objectsOfCustomer = (ctx: Context, merchantId: string, email: string): Promise<Listed[]> =>
  objectsOfFamily(ctx, merchantId, emailKey(email));

/** Removes all of a customer's entries, or only those of one object. Safe to repeat after a crash. */
export async function removeFromSearch(
  ctx: Context,
  merchantId: string,
  { family, objectId }: { family: string; objectId?: string },
): Promise<void> {
  const postings = await readAllPostings(ctx, merchantId, family);
  const goes = ({ id }: Posting): boolean => id === (objectId ?? id);
  const gone = postings.filter(goes);
  const kept = postings.filter((posting) => !goes(posting));
  // The postings go last, because only they say where the leads are.
  await ctx.table.writeMany({ remove: leadsOnlyOf(merchantId, gone, kept) });
  await ctx.table.writeMany({ remove: gone.map((posting) => postingItem(merchantId, posting)) });
}
