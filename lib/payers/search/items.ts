// How the index lies in the table. A posting leads from a customer to one object; a lead, from a term to a customer.
// Each item's key follows from its content, so writing one again, in any order, changes nothing.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { type Item, queryAll } from '#lib/base/records/table.js';
import { PARTITION_DIGITS } from './terms.js';

const FORMAT = 1;
const POSTINGS_PER_QUERY = 100;
/** Sorts after every character of a sort key. */
const LAST = '~';

export const objectTypeSchema = z.enum(['payment', 'plan', 'checkout']);
export type ObjectType = z.infer<typeof objectTypeSchema>;

const postingSchema = z.object({
  customer: z.string(),
  /** Its time and id. An object whose card has changed has a posting for each card, at the same place. */
  place: z.string(),
  type: objectTypeSchema,
  id: z.string(),
  /** The terms of the name, with spaces between. */
  name: z.string().optional(),
  /** The term of its card. Each cheque number of a plan has a posting of its own, with its term here. */
  card: z.string().optional(),
  order: z.string().optional(),
});
export type Posting = z.infer<typeof postingSchema>;

const leadSchema = z.object({
  sk: z.string(),
  term: z.string(),
  customer: z.string(),
  /** All the terms of the name that this one is part of, or the card's one term. */
  terms: z.string(),
});
export type Lead = z.infer<typeof leadSchema>;

const postingPartition = (merchantId: string, customer: string): string => `search-customer#${merchantId}#${customer}`;
const leadPartition = (merchantId: string, term: string): string =>
  `search-term#${merchantId}#${term.slice(0, PARTITION_DIGITS)}`;

export function postingItem(merchantId: string, posting: Posting): Item {
  const { customer, place, name = '', card = '' } = posting;
  const sk = `${place}#${digest(name, card).slice(0, 8)}`;
  return { ...posting, pk: postingPartition(merchantId, customer), sk, format: FORMAT };
}

function leadItems(merchantId: string, { customer, name, card }: Posting): Item[] {
  return [name, card].flatMap((terms) =>
    (terms?.split(' ') ?? []).map((term) => ({
      pk: leadPartition(merchantId, term),
      sk: `${term}#${customer}#${digest(terms ?? '').slice(0, 8)}`,
      format: FORMAT,
      term,
      customer,
      terms,
    })),
  );
}

/** The leads of these postings that none of the others has. */
export function leadsOnlyOf(merchantId: string, postings: Posting[], others: Posting[]): Item[] {
  const taken = new Set(others.flatMap((posting) => leadItems(merchantId, posting)).map(({ sk }) => sk));
  return postings.flatMap((posting) => leadItems(merchantId, posting)).filter(({ sk }) => !taken.has(sk));
}

/** Newest first, from just before the place `before`. */
export async function readPostings(
  ctx: Context,
  merchantId: string,
  customer: string,
  { limit = POSTINGS_PER_QUERY, before }: { limit?: number; before?: string } = {},
): Promise<{ postings: Posting[]; hasMore: boolean }> {
  const partition = postingPartition(merchantId, customer);
  const { items, next } = await ctx.table.query({ partition, to: before, descending: true, limit });
  return { postings: items.map((item) => postingSchema.parse(item)), hasMore: next !== undefined };
}

export async function readAllPostings(ctx: Context, merchantId: string, customer: string): Promise<Posting[]> {
  const postings: Posting[] = [];
  for await (const item of queryAll(ctx.table, { partition: postingPartition(merchantId, customer) })) {
    postings.push(postingSchema.parse(item));
  }
  return postings;
}

/** The leads whose term begins with this one, whole words first, from the sort key `from` on. */
export async function readLeads(
  ctx: Context,
  merchantId: string,
  term: string,
  { limit, from }: { limit: number; from?: string },
): Promise<Lead[]> {
  const partition = leadPartition(merchantId, term);
  const { items } = await ctx.table.query({ partition, from: from ?? term, to: term + LAST, limit });
  return items.map((item) => leadSchema.parse(item));
}
