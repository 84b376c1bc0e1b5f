// Where a plan's checkout differs: the plan keeps the card and the payment, and its schedule says what became of them.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { idDigits } from '#lib/base/core/ids.js';
import { create } from '#lib/base/records/store.js';
import type { StoredCard } from '#lib/cards/saved/card-token.js';
import { type PaymentMethod, paymentMethodKind } from '#lib/cards/saved/record.js';
import type { Approval } from '#lib/gateways/sportspay/hosted.js';
import type * as HostedPage from '#lib/plans/sportspay/hosted-page.js';
import type { Checkout } from './record.js';

export type PlanCheckout = Checkout & { planId: string };

export const isForPlan = (checkout: Checkout): checkout is PlanCheckout => checkout.planId !== undefined;

/** Most checkouts have no plan, so a function starts without the plans' code. */
export const planPages = (): Promise<typeof HostedPage> => import('#lib/plans/sportspay/hosted-page.js');

const savedCardIdOf = ({ id, saveCard }: Checkout, storedCard: StoredCard | undefined): string | undefined =>
  saveCard && storedCard ? `pm_${idDigits(id)}` : undefined;

export async function giveCardToPlan(
  ctx: Context,
  merchant: Merchant,
  checkout: PlanCheckout,
  { card }: Approval,
  storedCard: StoredCard | undefined,
): Promise<void> {
  const { merchantId, id: checkoutId, planId, customer, session } = checkout;
  const id = savedCardIdOf(checkout, storedCard);
  if (id !== undefined && storedCard) {
    const state: PaymentMethod = {
      merchantId,
      id,
      createdAt: ctx.now(),
      status: 'active',
      provider: 'sportspay',
      account: session.account,
      customer,
      storedCard,
    };
    await create({ ...ctx, trail: [] }, paymentMethodKind, { state, events: ['payment_method.saved'] });
  }
  const { cardEntered } = await planPages();
  await cardEntered(ctx, merchant, planId, { card, ...storedCard, paymentMethodId: id, checkoutId }, session.server);
}

/** Returns the payment's id, or nothing for a page that only took a card. */
export async function givePaymentToPlan(
  ctx: Context,
  merchant: Merchant,
  checkout: PlanCheckout,
): Promise<string | undefined> {
  const { id, instalmentId, amount, fees, session } = checkout;
  if (instalmentId === undefined) return undefined;
  const { storedCard, ...codes } = checkout.approval ?? {};
  const { paidOnPage } = await planPages();
  return paidOnPage(ctx, merchant, checkout, {
    taken: { reference: session.reference, amount, fees, ...codes },
    card: storedCard && { ...storedCard, paymentMethodId: savedCardIdOf(checkout, storedCard) },
    checkoutId: id,
    server: session.server,
  });
}

/** Whether the schedule holds what this page was for. A query cannot tell, since every try shares one reference. */
export async function askPlan(
  ctx: Context,
  merchant: Merchant,
  checkout: PlanCheckout,
): Promise<'kept' | 'not_kept' | 'unsure'> {
  const { freshPlan } = await planPages();
  const plan = await freshPlan(ctx, merchant, checkout.planId);
  if (plan === undefined) return 'unsure';
  if (checkout.instalmentId === undefined) return plan.card?.checkoutId === checkout.id ? 'kept' : 'not_kept';
  const { instalmentWithId } = await import('#lib/plans/state.js');
  const status = instalmentWithId(plan, checkout.instalmentId)?.status;
  if (status === 'processing') return 'unsure';
  return status === 'paid' ? 'kept' : 'not_kept';
}
