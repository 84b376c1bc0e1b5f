// The card that a payment brought becomes a saved card after the request, and before the payment's event is told.
import pMap from 'p-map';
import type { Context } from '#lib/base/core/context.js';
import { idDigits } from '#lib/base/core/ids.js';
import type { Envelope } from '#lib/base/records/envelope.js';
import { parseRecordKey } from '#lib/base/records/keys.js';
import { readMany } from '#lib/base/records/list.js';
import { create } from '#lib/base/records/store.js';
import { type Stored, stateOf } from '#lib/base/records/stored.js';
import type { Prepare } from '#lib/events/log/append.js';
import { paymentKind } from '#lib/payments/record.js';
import type { Payment } from '#lib/payments/state.js';
import { type PaymentMethod, paymentMethodKind } from './record.js';

const APPROVALS = ['payment.succeeded', 'payment.authorized'];
const CARDS_AT_ONCE = 50;

export function cardSavedBy(payment: Payment): PaymentMethod | undefined {
  const { merchantId, saveCard, paymentMethodId: id, createdAt, provider, customer, storedCard } = payment;
  if (!saveCard || id === undefined || storedCard === undefined) return undefined;
  return { merchantId, id, createdAt, status: 'active', provider, customer, storedCard };
}

/** Safe to repeat. */
async function saveCardOf(ctx: Context, payment: Payment): Promise<Stored<PaymentMethod> | undefined> {
  const state = cardSavedBy(payment);
  return state && create(ctx, paymentMethodKind, { state });
}

/** A payment names its card before that is saved, so a quick caller may have to finish the step for it. */
export async function saveNamedCards(
  ctx: Context,
  merchantId: string,
  ids: string[],
): Promise<Stored<PaymentMethod>[]> {
  const payments = await readMany(
    ctx,
    paymentKind,
    merchantId,
    ids.map((id) => `pay_${idDigits(id)}`),
  );
  const naming = payments.filter(({ paymentMethodId }) => ids.includes(paymentMethodId ?? ''));
  const saved = await pMap(naming, (payment) => saveCardOf(ctx, payment), { concurrency: CARDS_AT_ONCE });
  return saved.filter((card) => card !== undefined);
}

const tellsOfApproval = ({ pk, outbox }: Envelope): boolean =>
  parseRecordKey(pk).kindName === paymentKind.name &&
  outbox.some(({ events }) => events.some(({ type }) => APPROVALS.includes(type)));

/** The outbox sees to it that this is done, so the payment needs no timer, message or write of its own for it. */
export const saveNewCards: Prepare = async (ctx, envelopes) => {
  const payments = envelopes.filter(tellsOfApproval).map((envelope) => stateOf(paymentKind, envelope));
  await pMap(payments, (payment) => saveCardOf(ctx, payment), { concurrency: CARDS_AT_ONCE });
};
