import pMap from 'p-map';
import * as z from 'zod';
import type { Context } from '../core/context.js';
import { ERASED_CUSTOMER } from '../erasure/scrub.js';
import { FOLLOWER_PREFIX } from '../events/consumer.js';
import { type LoggedEvent, matchesType } from '../events/event.js';
import type { Follower } from '../events/follower.js';
import { timeOrder } from '../records/kind.js';
import type { Item } from '../records/table.js';
import { leadsOnlyOf, objectTypeSchema, type Posting, postingItem, readPostings } from './items.js';
import { cardTerm, emailKey, nameTerms, orderTerm } from './terms.js';

const TYPES = ['payment.*', 'plan.*', 'checkout.created'];
const CUSTOMERS_AT_ONCE = 20;
/** As many as one read unit covers. A lead that only older postings have is just written again. */
const RECENT_POSTINGS = 12;

const snapshotSchema = z.object({
  createdAt: z.string(),
  customer: z.object({ email: z.string(), name: z.string().optional() }),
  orderId: z.string().nullish(),
  card: z.object({ last4: z.string().nullable() }).nullish(),
});

function postingOf({ objectType, objectId: id, data }: LoggedEvent): Posting {
  const { createdAt, customer, orderId, card } = snapshotSchema.parse(data);
  const type = objectTypeSchema.parse(objectType);
  const posting = { customer: emailKey(customer.email), place: timeOrder(Date.parse(createdAt), id), type, id };
  // A checkout is never a search result. Its posting only says whose it is, for erasure.
  if (type === 'checkout') return posting;
  return {
    ...posting,
    name: nameTerms(customer).join(' ') || undefined,
    card: card?.last4 ? cardTerm(card.last4) : undefined,
    order: orderId ? orderTerm(orderId) : undefined,
  };
}

/** The items that one customer's part of the index lacks. */
async function missingItems(
  ctx: Context,
  merchantId: string,
  [customer, postings]: [string, Posting[]],
): Promise<{ leads: Item[]; postings: Item[] }> {
  const { postings: known } = await readPostings(ctx, merchantId, customer, { limit: RECENT_POSTINGS });
  const knownKeys = new Set(known.map((posting) => postingItem(merchantId, posting).sk));
  return {
    leads: leadsOnlyOf(merchantId, postings, known),
    postings: postings.map((posting) => postingItem(merchantId, posting)).filter(({ sk }) => !knownKeys.has(sk)),
  };
}

export const searchFollower: Follower = {
  name: `${FOLLOWER_PREFIX}search`,
  types: TYPES,
  async take(ctx, { merchantId, events }) {
    const byCustomer = new Map<string, Posting[]>();
    const latest = new Map(
      events.filter(({ type }) => matchesType(TYPES, type)).map((event) => [event.objectId, event]),
    );
    for (const posting of [...latest.values()].map(postingOf)) {
      byCustomer.set(posting.customer, [...(byCustomer.get(posting.customer) ?? []), posting]);
    }
    byCustomer.delete(emailKey(ERASED_CUSTOMER.email));
    const missing = await pMap(byCustomer, (entry) => missingItems(ctx, merchantId, entry), {
      concurrency: CUSTOMERS_AT_ONCE,
    });
    // The leads go first, because a stored posting is the proof that its leads are there.
    await ctx.table.writeMany({ put: missing.flatMap(({ leads }) => leads) });
    await ctx.table.writeMany({ put: missing.flatMap(({ postings }) => postings) });
  },
};
