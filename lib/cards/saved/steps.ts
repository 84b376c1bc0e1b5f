import type { Context } from '#lib/base/core/context.js';
import { isSameEmail } from '#lib/base/core/email.js';
import type { Customer } from '#lib/base/core/fields.js';
import { notFound, Problem } from '#lib/base/core/problem.js';
import type { Ref } from '#lib/base/records/kind.js';
import { read } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import type { StoredCard } from './card-token.js';
import { saveNamedCards } from './from-payment.js';
import { type PaymentMethod, paymentMethodKind } from './record.js';
import { cardsWithToken } from './token-index.js';

export async function loadCard(ctx: Context, ref: Ref): Promise<Stored<PaymentMethod>> {
  const card = (await read(ctx, paymentMethodKind, ref)) ?? (await saveNamedCards(ctx, ref.merchantId, [ref.id]))[0];
  if (card === undefined) throw notFound('saved card');
  return card;
}

/** Ids decide when both have one, since an address can change hands. */
function isSameCustomer(a: Customer, b: Customer): boolean {
  return a.id !== undefined && b.id !== undefined ? a.id === b.id : isSameEmail(a.email, b.email);
}

function unusable(status: PaymentMethod['status']): Problem {
  return new Problem(422, 'payment_method_unusable', `This saved card is ${status}. Ask for another card.`);
}

/** A saved card that this customer may be charged on. */
export async function loadUsableCard(
  ctx: Context,
  ref: Ref,
  customer: Customer,
): Promise<PaymentMethod & { storedCard: StoredCard }> {
  const { state } = await loadCard(ctx, ref);
  const { sealedToken } = state.storedCard;
  if (!isSameCustomer(state.customer, customer)) {
    throw new Problem(422, 'payment_method_of_other_customer', 'This saved card belongs to another customer.');
  }
  if (state.status !== 'active' || sealedToken === undefined) throw unusable(state.status);
  return { ...state, storedCard: { ...state.storedCard, sealedToken } };
}

/** This customer's saved card that has this Spreedly token. A closed card stays closed, however it is named. */
export async function savedAlready(
  ctx: Context,
  merchantId: string,
  token: string,
  customer: Customer,
): Promise<PaymentMethod | undefined> {
  const methods = await cardsWithToken(ctx, merchantId, token);
  if (methods.some(({ status }) => status === 'closed')) throw unusable('closed');
  return methods.find((method) => method.status === 'active' && isSameCustomer(method.customer, customer));
}
