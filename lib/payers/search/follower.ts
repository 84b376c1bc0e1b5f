import pMap from 'p-map';
import * as z from 'zod';
import { groupBy } from '#lib/base/core/chunks.js';
import { ERASED_CUSTOMER } from '#lib/base/core/fields.js';
import { timeOrder } from '#lib/base/records/kind.js';
import type { Item } from '#lib/base/records/table.js';
import { FOLLOWER_PREFIX } from '#lib/events/log/consumer.js';
import { type LoggedEvent, matchesType } from '#lib/events/log/event.js';
import type { Follower } from '#lib/events/log/follower.js';
import { leadsOnlyOf, objectTypeSchema, type Posting, postingItem, readPostings } from './items.js';
import { cardTerm, chequeNumbersOf, chequeTerm, emailKey, nameTerms, orderTerm } from './terms.js';

const TYPES = ['payment.*', 'plan.*', 'instalment.paid_offline', 'checkout.created'];
const CUSTOMERS_AT_ONCE = 20;
/** As many as one read unit covers. A lead that only older postings have is just written again. */
const RECENT_POSTINGS = 12;
/** A follower that is this far behind writes without looking first, which is dearer for known customers but faster. */
const HURRIED_CUSTOMERS = 200;

const snapshotSchema = z.object({
  createdAt: z.string(),
  customer: z.object({ email: z.string(), name: z.string().optional() }),
  participant: z.object({ name: z.string() }).nullish(),
  program: z.string().nullish(),
  orderId: z.string().nullish(),
  card: z.object({ last4: z.string().nullable() }).nullish(),
  offlinePayments: z.array(z.object({ note: z.string().nullable() })).optional(),
});

function postingsOf({ objectType, objectId: id, data }: LoggedEvent): Posting[] {
  const { createdAt, customer, orderId, card, participant, program, offlinePayments } = snapshotSchema.parse(data);
  const type = objectTypeSchema.parse(objectType);
  const posting = { customer: emailKey(customer.email), place: timeOrder(Date.parse(createdAt), id), type, id };
  // A checkout is never a search result. Its posting only says whose it is, for erasure.
  if (type === 'checkout') return [posting];
  const own = {
    ...posting,
    name: nameTerms({ customer, participant, program }).join(' ') || undefined,
    card: card?.last4 ? cardTerm(card.last4) : undefined,
    order: orderId ? orderTerm(orderId) : undefined,
  };
  return [own, ...chequeNumbersOf({ offlinePayments }).map((number) => ({ ...posting, card: chequeTerm(number) }))];
}

/** The items that one customer's part of the index lacks. */
function missingItems(merchantId: string, postings: Posting[], known: Posting[]): { leads: Item[]; postings: Item[] } {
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
    const latest = new Map(
      events.filter(({ type }) => matchesType(TYPES, type)).map((event) => [event.objectId, event]),
    );
    const byCustomer = groupBy([...latest.values()].flatMap(postingsOf), ({ customer }) => customer);
    byCustomer.delete(emailKey(ERASED_CUSTOMER.email));
    // A checkout is new and has no leads, so looking first would save nothing.
    const knownOf = async (customer: string, postings: Posting[]): Promise<Posting[]> =>
      byCustomer.size > HURRIED_CUSTOMERS || postings.every(({ type }) => type === 'checkout')
        ? []
        : (await readPostings(ctx, merchantId, customer, { limit: RECENT_POSTINGS })).postings;
    const missing = await pMap(
      byCustomer,
      async ([customer, postings]) => missingItems(merchantId, postings, await knownOf(customer, postings)),
      {
        concurrency: CUSTOMERS_AT_ONCE,
      },
    );
    // The leads go first, because a stored posting is the proof that its leads are there.
    await ctx.table.writeMany({ put: missing.flatMap(({ leads }) => leads) });
    await ctx.table.writeMany({ put: missing.flatMap(({ postings }) => postings) });
  },
};
