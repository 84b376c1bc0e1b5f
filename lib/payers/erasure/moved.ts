// A plan can change its address. It is then erased with the new one, and erasing the old one takes only that address out of its past.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { ERASED_CUSTOMER } from '#lib/base/core/fields.js';
import { readMany } from '#lib/base/records/list.js';
import { type Rewrite, rewriteEvents } from '#lib/events/log/rewrite.js';
import { paymentKind } from '#lib/payments/record.js';
import { isErased } from '#lib/plans/charging-rule.js';
import { planKind } from '#lib/plans/record.js';
import type { Plan } from '#lib/plans/state.js';
import { belongingsOf } from '../families/correct.js';
import { type Listed, removeFromSearch } from '../search/customers.js';

const snapshotSchema = z.object({ customer: z.object({ email: z.string() }) });

async function forgetAddress(
  ctx: Context,
  merchantId: string,
  { type, id }: { type: string; id: string },
  family: string,
): Promise<void> {
  const rewrite: Rewrite = ({ data, detail }) => {
    const email = snapshotSchema.safeParse(data).data?.customer.email ?? '';
    return { data: emailKey(email) === family ? { ...data, customer: ERASED_CUSTOMER } : data, detail };
  };
  await rewriteEvents(ctx, { name: type }, { merchantId, id }, rewrite);
  await removeFromSearch(ctx, merchantId, { family, objectId: id });
}

/** `families` are those under which the search index may list it. */
export type Doomed = Listed & { families: string[] };

/** Of the objects that the index lists under an address, those to erase with it. A plan comes after what belongs to it. */
export async function stillTheirs(
  ctx: Context,
  merchantId: string,
  family: string,
  listed: Listed[],
): Promise<Doomed[]> {
  const idsOf = (wanted: string): string[] => listed.flatMap(({ type, id }) => (type === wanted ? id : []));
  const [plans, payments] = await Promise.all([
    readMany(ctx, planKind, merchantId, idsOf('plan')),
    readMany(ctx, paymentKind, merchantId, idsOf('payment')),
  ]);
  const hasMoved = (object: Pick<Plan, 'customer'>): boolean =>
    !isErased(object) && emailKey(object.customer.email) !== family;
  const moved = new Set([...plans, ...payments].filter(hasMoved).map(({ id }) => id));
  const cardIds = plans.flatMap(({ id, card, formerCard }) =>
    moved.has(id) ? [card?.paymentMethodId ?? [], formerCard?.paymentMethodId ?? []].flat() : [],
  );
  const cards = cardIds.map((id) => ({ type: 'payment-method', id }));
  for (const object of [...cards, ...listed.filter(({ id }) => moved.has(id))])
    await forgetAddress(ctx, merchantId, object, family);

  const doomed = new Map<string, Doomed>();
  for (const plan of plans.filter(({ id, formerFamilies }) => formerFamilies && !moved.has(id))) {
    const families = [...(plan.formerFamilies ?? []), family];
    const found = await belongingsOf(ctx, plan, family);
    for (const object of [...found, { type: 'plan', id: plan.id } as const])
      doomed.set(object.id, { ...object, families });
  }
  const others = listed.filter(({ id }) => !moved.has(id) && !doomed.has(id));
  return [...doomed.values(), ...others.map((object) => ({ ...object, families: [family] }))];
}
