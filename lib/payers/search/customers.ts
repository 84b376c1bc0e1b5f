// What erasure needs of the index. It knows an object once `dues.search` has taken the object's first event.
import type { Context } from '#lib/base/core/context.js';
import { leadsOnlyOf, type ObjectType, type Posting, postingItem, readAllPostings } from './items.js';
import { emailKey } from './terms.js';

/** The payments, plans and checkouts made under this address, in any letter case, oldest first. */
export async function objectsOfCustomer(
  ctx: Context,
  merchantId: string,
  email: string,
): Promise<{ type: ObjectType; id: string }[]> {
  const postings = await readAllPostings(ctx, merchantId, emailKey(email));
  return [...new Map(postings.map(({ type, id }) => [id, { type, id }])).values()];
}

/** Removes all of a customer's entries, or only those of one object. Safe to repeat after a crash. */
export async function removeFromSearch(
  ctx: Context,
  merchantId: string,
  { email, objectId }: { email: string; objectId?: string },
): Promise<void> {
  const postings = await readAllPostings(ctx, merchantId, emailKey(email));
  const goes = ({ id }: Posting): boolean => id === (objectId ?? id);
  const gone = postings.filter(goes);
  const kept = postings.filter((posting) => !goes(posting));
  // The postings go last, because only they say where the leads are.
  await ctx.table.writeMany({ remove: leadsOnlyOf(merchantId, gone, kept) });
  await ctx.table.writeMany({ remove: gone.map((posting) => postingItem(merchantId, posting)) });
}
