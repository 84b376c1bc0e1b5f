// Walks from leads to postings for one page, with a fixed bound on its reads.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { invalid } from '#lib/base/core/problem.js';
import type { Page } from '#lib/base/records/list.js';
import { type Lead, type Posting, readLeads, readPostings } from './items.js';

const LEADS_PER_PAGE = 200;
const CUSTOMERS_PER_PAGE = 25;

export interface Walk {
  merchantId: string;
  limit: number;
  cursor?: string;
  wanted(posting: Posting): boolean;
}

/** One customer to look at, and which of that customer's postings belong to this visit. */
interface Visit {
  key: string;
  customer: string;
  owns(posting: Posting): boolean;
}

const positionSchema = z.tuple([z.string().regex(/^[\da-f#]+$/), z.string().regex(/^\w+$/).optional()]);

const cursorAt = (key: string, before?: string): string =>
  Buffer.from(before === undefined ? key : `${key} ${before}`).toString('base64url');

function positionOf(cursor: string | undefined, start: string): { key?: string; before?: string } {
  if (cursor === undefined) return {};
  const [key, before] = positionSchema.safeParse(Buffer.from(cursor, 'base64url').toString().split(' ')).data ?? [];
  if (!key?.startsWith(start)) throw invalid('cursor', 'Must be the nextCursor of an earlier page of this same search');
  return { key, before };
}

async function visitAll(
  ctx: Context,
  walk: Walk,
  visits: Visit[],
  resumed: { key?: string; before?: string },
): Promise<Page<Posting>> {
  const found = new Map<string, Posting>();
  const page = (nextCursor: string | null): Page<Posting> => ({ data: [...found.values()], nextCursor });
  for (const [i, visit] of visits.entries()) {
    if (i === CUSTOMERS_PER_PAGE || found.size === walk.limit) return page(cursorAt(visit.key));
    let before = visit.key === resumed.key ? resumed.before : undefined;
    const { postings, hasMore } = await readPostings(ctx, walk.merchantId, visit.customer, { before });
    // The last object's other postings may not have been read, so the next page takes them all.
    const whole = postings.filter(({ place }) => !hasMore || place !== postings.at(-1)?.place);
    for (const posting of whole.length > 0 ? whole : postings) {
      const isNew = !found.has(posting.id) && visit.owns(posting) && walk.wanted(posting);
      if (isNew && found.size === walk.limit) return page(cursorAt(visit.key, before));
      if (isNew) found.set(posting.id, posting);
      if (isNew || found.size < walk.limit) before = posting.place;
    }
    if (hasMore) return page(cursorAt(visit.key, before));
  }
  return page(null);
}

export function walkCustomer(ctx: Context, walk: Walk, customer: string): Promise<Page<Posting>> {
  return visitAll(ctx, walk, [{ key: customer, customer, owns: () => true }], positionOf(walk.cursor, customer));
}

/** Finds the postings that have, for each of these terms, one that begins with it. */
export async function walkTerms(ctx: Context, walk: Walk, terms: [string, ...string[]]): Promise<Page<Posting>> {
  const [first] = terms;
  const resumed = positionOf(walk.cursor, first);
  const leads = await readLeads(ctx, walk.merchantId, first, { limit: LEADS_PER_PAGE + 1, from: resumed.key });
  const fits = (lead: Lead): boolean => {
    const own = lead.terms.split(' ');
    // "Marie Martin" has two leads that begin with "mar", and must be found only once.
    const isFirstLead = own.find((term) => term.startsWith(first)) === lead.term;
    return isFirstLead && terms.every((wanted) => own.some((term) => term.startsWith(wanted)));
  };
  const visits = leads
    .slice(0, LEADS_PER_PAGE)
    .filter(fits)
    .map(({ sk, customer, terms: own }) => ({
      key: sk,
      customer,
      owns: ({ name, card }: Posting) => own === name || own === card,
    }));
  const { data, nextCursor } = await visitAll(ctx, walk, visits, resumed);
  const unread = leads[LEADS_PER_PAGE];
  return { data, nextCursor: nextCursor ?? (unread ? cursorAt(unread.sk) : null) };
}
