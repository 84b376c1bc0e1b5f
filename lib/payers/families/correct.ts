// Correcting whose plan it is. Its payments, checkouts and card follow, so that search, receipts and erasure agree.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { invalid, type Problem, wrongState } from '#lib/base/core/problem.js';
import { isSame } from '#lib/base/core/same.js';
import { readMany } from '#lib/base/records/list.js';
import { read, readRecords, update } from '#lib/base/records/store.js';
import { paymentMethodKind } from '#lib/cards/saved/record.js';
import { checkoutKind } from '#lib/checkouts/record.js';
import { paymentKind } from '#lib/payments/record.js';
import { plansOfCard } from '#lib/plans/card-plans.js';
import { isErased } from '#lib/plans/charging-rule.js';
import { familyKey } from '#lib/plans/family.js';
import { withTermsNotice } from '#lib/plans/follow-ups/change-notices.js';
import { planKind } from '#lib/plans/record.js';
import type { Plan } from '#lib/plans/state.js';
import { isInTouch } from '#lib/plans/untold.js';
import { paymentIdsOf } from '#lib/plans/withdrawals/amounts.js';
import { type Listed, objectsOfFamily } from '../search/customers.js';

const ADDRESSES_MAX = 20;
const CARD_PLANS_MAX = 100;

export type Details = Pick<Plan, 'customer' | 'locale' | 'description' | 'metadata' | 'program' | 'participant'>;

export function corrected(plan: Plan, details: Details, merchant: Merchant, now: number): Plan | Problem {
  if (isErased(plan)) return wrongState("This plan's payer has been erased. Make a new plan.", 'plan_erased');
  const next = { ...plan, ...details };
  if (isErased(next)) return invalid('customer.email', 'Is kept for erased payers');
  const former = emailKey(plan.customer.email);
  if (former === emailKey(details.customer.email)) return next;
  const formerFamilies = [...new Set([...(plan.formerFamilies ?? []), former])];
  if (formerFamilies.length > ADDRESSES_MAX)
    return invalid('customer.email', `A plan changes its address at most ${ADDRESSES_MAX} times`, 'too_many_attempts');
  const moved = { ...next, formerFamilies, linkGeneration: (plan.linkGeneration ?? 0) + 1, sharing: undefined };
  // Whatever was mailed so far went astray.
  return isInTouch(plan) && plan.endedAt === undefined ? withTermsNotice(moved, 'terms', merchant, now) : moved;
}

/** The plan's payments and checkouts that the index lists, under its `current` address or a former one. */
export async function belongingsOf(ctx: Context, plan: Plan, current: string): Promise<Listed[]> {
  const { merchantId, id, formerFamilies = [] } = plan;
  const families = [...formerFamilies, current];
  const listed = (await Promise.all(families.map((family) => objectsOfFamily(ctx, merchantId, family)))).flat();
  const idsOf = (wanted: string): string[] => [
    ...new Set([...listed.flatMap((one) => (one.type === wanted ? one.id : []))]),
  ];
  const [payments, checkouts] = await Promise.all([
    readMany(ctx, paymentKind, merchantId, idsOf('payment')),
    readMany(ctx, checkoutKind, merchantId, idsOf('checkout')),
  ]);
  return [
    ...payments.flatMap((one): Listed[] => (one.planId === id ? [{ type: 'payment', id: one.id }] : [])),
    ...checkouts.flatMap((one): Listed[] => (one.planId === id ? [{ type: 'checkout', id: one.id }] : [])),
  ];
}

/** A card moves once no plan of its old address has it. */
async function moveCard(ctx: Context, { merchantId, card, customer, formerFamilies = [] }: Plan): Promise<void> {
  const id = card?.paymentMethodId;
  const saved = id === undefined ? undefined : await read(ctx, paymentMethodKind, { merchantId, id });
  const owner = saved && emailKey(saved.state.customer.email);
  if (saved === undefined || owner === undefined || !formerFamilies.includes(owner)) return;
  const plans = await readMany(ctx, planKind, merchantId, (await plansOfCard(ctx, saved.state, CARD_PLANS_MAX)).data);
  if (plans.some((plan) => plan.card?.paymentMethodId === id && emailKey(plan.customer.email) === owner)) return;
  await update(ctx, paymentMethodKind, saved, (method) =>
    emailKey(method.customer.email) === owner
      ? { state: { ...method, customer }, events: ['payment_method.updated'] }
      : undefined,
  );
}

/** Comes after the plan's write. Safe to repeat. */
export async function carryCorrection(ctx: Context, plan: Plan): Promise<void> {
  const { merchantId, customer, participant, formerFamilies = [] } = plan;
  const listed = (await belongingsOf(ctx, plan, emailKey(customer.email))).filter(({ type }) => type === 'payment');
  const ids = [...new Set([...paymentIdsOf(plan), ...listed.map(({ id }) => id)])].map((id) => ({ merchantId, id }));
  for (const record of await readRecords(ctx, paymentKind, ids))
    await update(ctx, paymentKind, record, (payment) => {
      const state = { ...payment, customer, participant };
      return isSame(state, payment) || isErased(payment) ? undefined : { state, events: ['payment.updated'] };
    });
  await moveCard(ctx, plan);
  await ctx.table.writeMany({ remove: formerFamilies.map((family) => familyKey(merchantId, family, plan.id)) });
}
