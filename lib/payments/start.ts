import { gatewayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { create, update } from '#lib/base/records/store.js';
import { sealToken } from '#lib/cards/saved/card-token.js';
import { declineOf } from '#lib/gateways/declines.js';
import type { Operation, Outcome } from '#lib/gateways/gateway.js';
import { invoiceFor } from '#lib/gateways/sportspay/formats.js';
import { noteControl } from './controls.js';
import { lostChargeOf } from './lost.js';
import { claimOrder, isClaimFresh } from './orders/claim.js';
import { savedCardIdOf, settle } from './outcomes.js';
import { noteInvoice } from './own-invoice.js';
import { paymentKind } from './record.js';
import { announced, type Intent, newAttempt } from './rules.js';
import { type Attempted, carryOut } from './send.js';
import { type Attempt, type Payment, referenceFor } from './state.js';

/** All of a payment that its caller decides. */
export type Draft = Omit<Payment, 'merchantId' | 'createdAt' | 'account' | 'invoice' | 'attempts' | 'sealedSource'> & {
  /** The browser's short-lived token. */
  token?: string;
  /** The platform's own. */
  invoice?: string;
};

/** Charges a card, once for the draft's id however often it is called. */
export async function startPayment(
  ctx: Context,
  merchant: Merchant,
  { token, ...draft }: Draft,
  intent: Intent,
  request?: RequestMark,
): Promise<Attempted> {
  const { id, orderId } = draft;
  const gateway = gatewayOf(ctx, merchant, draft.provider);
  const lost = await lostChargeOf(ctx, merchant, draft, intent.amount);
  if (lost) {
    const made = {
      ...draft,
      sealedOptions: undefined,
      merchantId: merchant.id,
      account: gateway.account,
      invoice: invoiceFor(id),
    };
    const { reference, transactionId, at } = lost;
    // The write below then finds it, and sends nothing.
    await recordPayment(ctx, made, { reference, transactionId, amount: intent.amount }, at);
  }
  if (draft.invoice !== undefined) await noteInvoice(ctx, merchant.id, draft.invoice, id);
  const claimedAt = orderId === undefined ? undefined : await claimOrder(ctx, merchant.id, orderId, id);

  const createdAt = ctx.now();
  const attempt = newAttempt(referenceFor(id, 0), intent, gateway, createdAt);
  const state: Payment = {
    ...draft,
    merchantId: merchant.id,
    createdAt,
    account: gateway.account,
    invoice: draft.invoice ?? invoiceFor(id),
    // It is stored only for a worker. This request, which alone may send it otherwise, has it in hand.
    sealedSource: gateway.slow && token ? sealToken(merchant.vault, token) : undefined,
    attempts: [attempt],
  };
  const record = await create(ctx, paymentKind, announced(state, attempt), { request, selfDriven: !gateway.slow });
  if (!record.changed) return { payment: record.state, attempt: record.state.attempts[0], isNew: false };
  if (claimedAt === undefined || isClaimFresh(claimedAt, ctx.now())) {
    const send = (operation: Operation): Promise<Outcome> =>
      gateway.send({ ...operation, token: token ?? operation.token });
    return carryOut(ctx, merchant, { ...gateway, send }, record, attempt);
  }

  // This process stalled for so long that another payment may have taken the order over.
  const result = { kind: 'failed', decline: declineOf('not_received') } as const;
  const { state: payment } = await update(ctx, paymentKind, record, (current, now) =>
    current.attempts[0].status === attempt.status ? settle(current, attempt.reference, result, now) : undefined,
  );
  return { payment, attempt: payment.attempts[0], isNew: true };
}

export type Taken = Pick<
  Attempt,
  'reference' | 'amount' | 'fees' | 'reporting' | 'transactionId' | 'authorizationCode'
>;

/** Writes down money that the gateway has already taken, on a hosted page or by a schedule. Safe to repeat. */
export async function recordPayment(
  ctx: Context,
  draft: Omit<Payment, 'createdAt' | 'attempts'>,
  taken: Taken,
  takenAt = ctx.now(),
): Promise<void> {
  const saveCard = (draft.saveCard && draft.storedCard !== undefined) || undefined;
  const state: Payment = {
    ...draft,
    createdAt: takenAt,
    saveCard,
    paymentMethodId: saveCard ? savedCardIdOf(draft.id) : draft.paymentMethodId,
    attempts: [{ ...taken, kind: 'sale', status: 'approved', createdAt: takenAt }],
  };
  const { changed } = await create(ctx, paymentKind, { state, events: ['payment.succeeded'] });
  if (changed) await noteControl(ctx, state, state.attempts[0]);
}
