// Deleting a saved card, here at once and at its gateway afterwards.

import { onEachAccount } from '#lib/accounts/merchants/former-accounts.js';
import { gatewayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import type { Decision } from '#lib/base/records/kind.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { openReview } from '#lib/reviews/steps.js';
import { unsealToken } from './card-token.js';
import { type PaymentMethod, type PaymentMethodEvent, paymentMethodKind } from './record.js';
import { cardsWithToken } from './token-index.js';

const GIVE_UP_AFTER_MS = 3 * DAY;

export function deleted(method: PaymentMethod, now: number): Decision<PaymentMethod, PaymentMethodEvent> {
  if (method.status === 'deleted') return undefined;
  const { sealedToken, ...storedCard } = method.storedCard;
  // SportsPay has no message that erases a card.
  const toForget = method.provider === 'spreedly' && sealedToken ? { sealedToken, since: now, dueAt: now } : undefined;
  return {
    state: { ...method, status: 'deleted', deletedAt: now, storedCard, toForget, syncAt: undefined },
    events: ['payment_method.deleted'],
  };
}

export async function forgetAtGateway(ctx: Context, merchant: Merchant, record: Stored<PaymentMethod>): Promise<void> {
  const { id, provider, toForget } = record.state;
  if (toForget === undefined) return;
  const token = unsealToken(merchant.vault, toForget.sealedToken);
  const isShared = (await cardsWithToken(ctx, merchant.id, token)).some(({ status }) => status !== 'deleted');
  // A card does not say which account holds it, and an account that lacks it has nothing to erase.
  const accounts = isShared ? [] : onEachAccount(merchant, provider);
  const answers = await Promise.all(accounts.map(async (owner) => gatewayOf(ctx, owner, provider).forgetCard?.(token)));
  const isDone = isShared || (answers.length > 0 && answers.every(Boolean));
  const waitedMs = ctx.now() - toForget.since;
  const givesUp = !isDone && waitedMs >= GIVE_UP_AFTER_MS;
  if (givesUp) {
    const summary = "A deleted card could not be erased at its gateway. Redact it in the gateway's portal.";
    await openReview(ctx, { merchantId: merchant.id, type: 'card_not_redacted', subject: id, objectId: id, summary });
  }
  const dueAt = ctx.now() + Math.min(Math.max(waitedMs, MINUTE), 12 * HOUR);
  await update(ctx, paymentMethodKind, record, (method) =>
    method.toForget
      ? { state: { ...method, toForget: isDone || givesUp ? undefined : { ...toForget, dueAt } } }
      : undefined,
  );
}
