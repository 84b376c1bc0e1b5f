// A family is everything under one address. The search index suggests its objects, and each record decides.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { emailKey } from '#lib/base/core/email-key.js';
import type { Customer } from '#lib/base/core/fields.js';
import { sumAmounts } from '#lib/base/core/money.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { readMany } from '#lib/base/records/list.js';
import { paymentKind } from '#lib/payments/record.js';
import type { Payment } from '#lib/payments/state.js';
import { asOf } from '#lib/plans/overdue.js';
import { planKind } from '#lib/plans/record.js';
import { balanceOf, owedNowOf, type Plan } from '#lib/plans/state.js';
import { type Listed, objectsOfFamily } from '../search/customers.js';

/** The newest are shown. An address with more is no family. */
const PLANS_MAX = 200;
const PAYMENTS_MAX = 1_000;

export interface Family {
  /** Newest first, as are the payments. */
  plans: Plan[];
  payments: Payment[];
}

async function theirs<State extends Ref & { customer: Customer }, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  { merchantId, id: family }: Ref,
  listed: Listed[],
  most: number,
): Promise<State[]> {
  const ids = listed.flatMap(({ type, id }) => (type === kind.name ? id : [])).slice(-most);
  const states = await readMany(ctx, kind, merchantId, ids.reverse());
  return states.filter(({ customer }) => emailKey(customer.email) === family);
}

export async function readFamily(
  ctx: Context,
  merchant: Merchant,
  family: string,
  withPayments = true,
): Promise<Family> {
  const ref = { merchantId: merchant.id, id: family };
  const listed = await objectsOfFamily(ctx, merchant.id, family);
  const [plans, payments] = await Promise.all([
    theirs(ctx, planKind, ref, listed, PLANS_MAX),
    withPayments ? theirs(ctx, paymentKind, ref, listed, PAYMENTS_MAX) : [],
  ]);
  return { plans: plans.map((plan) => asOf(plan, merchant, ctx.now())), payments };
}

export const customerOf = ({ plans, payments }: Family): Customer | undefined =>
  [...plans, ...payments].find(({ customer }) => customer.name)?.customer ?? (plans[0] ?? payments[0])?.customer;

export function balancesOf({ plans }: Family): { currency: string; balance: number; owedNow: number }[] {
  return [...groupBy(plans, ({ currency }) => currency)].map(([currency, own]) => ({
    currency,
    balance: sumAmounts(own.map((plan) => ({ amount: balanceOf(plan) }))),
    owedNow: sumAmounts(own.flatMap((plan) => (plan.stage === 'running' ? owedNowOf(plan) : []))),
  }));
}
