// Decides what kind of thing was typed, and finds it. The index suggests, and each object's own record decides.

import type { Context } from '#lib/base/core/context.js';
import { type Page, readMany } from '#lib/base/records/list.js';
import { read } from '#lib/base/records/store.js';
import { checkoutKind } from '#lib/checkouts/record.js';
import { holderOfOrder } from '#lib/payments/orders/claim.js';
import { paymentKind } from '#lib/payments/record.js';
import { paymentView } from '#lib/payments/view.js';
import { planIdOfOffline } from '#lib/plans/offline/state.js';
import { planKind } from '#lib/plans/record.js';
import { planView } from '#lib/plans/view.js';
import { type ObjectType, readPostings } from './items.js';
import {
  cardTerm,
  chequeNumbersOf,
  chequeTerm,
  emailKey,
  isSearchable,
  type Named,
  orderTerm,
  typedChequeNumber,
  typedWords,
  wordsOf,
  wordTerm,
} from './terms.js';
import { type Walk, walkCustomer, walkTerms } from './walk.js';

export type Result =
  { type: 'payment'; payment: ReturnType<typeof paymentView> } | { type: 'plan'; plan: ReturnType<typeof planView> };

export interface Search {
  merchantId: string;
  q: string;
  type?: Result['type'];
  limit: number;
  cursor?: string;
}

const CHEQUE_PAGES_MAX = 4;
const CHEQUES_PER_PAGE = 25;

type Hit = { type: ObjectType; id: string };
type Searched = Named & {
  id: string;
  orderId?: string | null;
  card: { last4: string | null } | null;
  offlinePayments?: { note: string | null }[];
};
type Suggested = Page<Hit> & { fits: (object: Searched) => boolean };

const objectOf = (result: Result): Searched => (result.type === 'payment' ? result.payment : result.plan);

/** An order's claim names its latest try. The tries before it are among the same customer's newest objects. */
async function ofOrder(ctx: Context, merchantId: string, orderId: string): Promise<Hit[]> {
  const id = await holderOfOrder(ctx, merchantId, orderId);
  if (id === undefined) return [];
  const checkout = id.startsWith('chk_') ? (await read(ctx, checkoutKind, { merchantId, id }))?.state : undefined;
  const holder = checkout ?? (await read(ctx, paymentKind, { merchantId, id }))?.state;
  if (holder?.orderId !== orderId) return [];
  const { postings } = await readPostings(ctx, merchantId, emailKey(holder.customer.email));
  const term = orderTerm(orderId);
  return [{ type: 'payment', id: checkout?.paymentId ?? id }, ...postings.filter(({ order }) => order === term)];
}

/** Many families have a cheque of the same number, but not more than a few pages of them. */
async function ofCheque(ctx: Context, walk: Walk, number: string): Promise<Hit[]> {
  const hits: Hit[] = [];
  let cursor: string | undefined;
  for (let pages = 0; pages < CHEQUE_PAGES_MAX; pages += 1) {
    const page = await walkTerms(ctx, { ...walk, limit: CHEQUES_PER_PAGE, cursor }, [chequeTerm(number)]);
    hits.push(...page.data);
    if (page.nextCursor === null) break;
    cursor = page.nextCursor;
  }
  return hits;
}

async function suggest(ctx: Context, typed: string, walk: Walk): Promise<Suggested | undefined> {
  // An offline payment is found with its plan.
  const q = planIdOfOffline(typed) ?? typed;
  const prefix = /^(pay|plan)_[0-9a-f]{24}$/.exec(q)?.[1];
  if (prefix !== undefined) {
    return { data: [{ type: prefix === 'pay' ? 'payment' : 'plan', id: q }], nextCursor: null, fits: () => true };
  }
  if (/^\S+@\S+\.\S+$/.test(q)) {
    const fits = ({ customer }: Searched): boolean => customer.email.toLowerCase() === q.toLowerCase();
    return { ...(await walkCustomer(ctx, walk, emailKey(q))), fits };
  }
  const last4 = /^[*•x\s]*(\d{4})$/i.exec(q)?.[1];
  if (last4 !== undefined) {
    return { ...(await walkTerms(ctx, walk, [cardTerm(last4)])), fits: ({ card }) => card?.last4 === last4 };
  }
  const words = typedWords(q.replace(/@.*/, ''));
  const [longest, ...others] = words.filter(isSearchable).sort((a, b) => b.length - a.length);
  if (longest === undefined) return undefined;
  const fits = (object: Searched): boolean =>
    words.every((word) =>
      wordsOf(object)
        .flat()
        .some((own) => own.startsWith(word)),
    );
  return { ...(await walkTerms(ctx, walk, [wordTerm(longest), ...others.map(wordTerm)])), fits };
}

async function resultsOf(ctx: Context, merchantId: string, hits: Hit[]): Promise<Result[]> {
  const idsOf = (wanted: ObjectType): string[] => hits.filter(({ type }) => type === wanted).map(({ id }) => id);
  const [payments, plans] = await Promise.all([
    readMany(ctx, paymentKind, merchantId, idsOf('payment')),
    readMany(ctx, planKind, merchantId, idsOf('plan')),
  ]);
  const results = new Map<string, Result>([
    ...payments.map((state) => [state.id, { type: 'payment', payment: paymentView(state) }] as const),
    ...plans.map((state) => [state.id, { type: 'plan', plan: planView(state) }] as const),
  ]);
  return [...new Set(hits.map(({ id }) => id))].flatMap((id) => results.get(id) ?? []);
}

export async function search(ctx: Context, { merchantId, q, type, limit, cursor }: Search): Promise<Page<Result>> {
  const wanted = (hit: Hit): boolean => (type === undefined ? hit.type !== 'checkout' : hit.type === type);
  const ordered = cursor === undefined ? (await ofOrder(ctx, merchantId, q)).filter(wanted) : [];
  const walk = { merchantId, limit, cursor, wanted };
  const number = cursor === undefined && type !== 'payment' ? typedChequeNumber(q) : undefined;
  const [cheques, suggested] = await Promise.all([number ? ofCheque(ctx, walk, number) : [], suggest(ctx, q, walk)]);
  const results = await resultsOf(ctx, merchantId, [...ordered, ...cheques, ...(suggested?.data ?? []).filter(wanted)]);
  const fits = (object: Searched): boolean =>
    object.orderId === q || chequeNumbersOf(object).some((own) => own === number) || suggested?.fits(object) === true;
  return { data: results.filter((result) => fits(objectOf(result))), nextCursor: suggested?.nextCursor ?? null };
}
