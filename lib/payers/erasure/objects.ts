// Erases one object: its record, its past events, and last the index entry that leads to it, so a crash loses no work.

import type { Context } from '#lib/base/core/context.js';
import type { Customer } from '#lib/base/core/fields.js';
import { ERASED_CUSTOMER } from '#lib/base/core/fields.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { update } from '#lib/base/records/store.js';
import { deleted } from '#lib/cards/saved/forget.js';
import { paymentMethodKind } from '#lib/cards/saved/record.js';
import { checkoutKind } from '#lib/checkouts/record.js';
import { hasEnded } from '#lib/checkouts/rules.js';
import { type Rewrite, rewriteEvents } from '#lib/events/log/rewrite.js';
import { paymentKind } from '#lib/payments/record.js';
import { isOpen } from '#lib/payments/state.js';
import { planKind } from '#lib/plans/record.js';
import type { ObjectType } from '../search/items.js';
import { scrub } from './scrub.js';

/** A platform's own event can hold anything, so one that names the object is emptied. */
const scrubEvent: Rewrite = ({ type, data, detail }) => ({
  data: type.startsWith('custom.') ? {} : scrub(data),
  detail: scrub(detail),
});

/** False if the object is still in use. */
type Eraser = (ctx: Context, ref: Ref) => Promise<boolean>;

function eraser<State extends Ref & { customer: Customer }, EventType extends string>(
  kind: Kind<State, EventType>,
  event: NoInfer<EventType>,
  isInUse: (state: State) => boolean,
): Eraser {
  return async (ctx, ref) => {
    const isErased = ({ customer }: State): boolean => customer.email === ERASED_CUSTOMER.email;
    const { state } = await update(ctx, kind, ref, (current) =>
      isErased(current) || isInUse(current) ? undefined : { state: scrub(current), events: [event] },
    );
    if (isErased(state)) await rewriteEvents(ctx, kind, ref, scrubEvent);
    return isErased(state);
  };
}

export const ERASERS: Record<ObjectType, Eraser> = {
  checkout: eraser(checkoutKind, 'checkout.erased', (checkout) => !hasEnded(checkout)),
  payment: eraser(paymentKind, 'payment.erased', ({ attempts }) => attempts.some(isOpen)),
  plan: eraser(
    planKind,
    'plan.erased',
    ({ endedAt, change, followUp, withdrawal }) =>
      endedAt === undefined || change !== undefined || (followUp.at ?? withdrawal?.dueAt) !== undefined,
  ),
};

/** A card is found by its address, so here the record is scrubbed last. */
export async function eraseCard(ctx: Context, ref: Ref): Promise<void> {
  await update(ctx, paymentMethodKind, ref, deleted);
  await rewriteEvents(ctx, paymentMethodKind, ref, scrubEvent);
  await update(ctx, paymentMethodKind, ref, (method) =>
    method.customer.email === ERASED_CUSTOMER.email
      ? undefined
      : { state: scrub(method), events: ['payment_method.erased'] },
  );
}
