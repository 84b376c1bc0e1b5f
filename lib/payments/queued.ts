// The worker's part of a payment through a slow gateway. All that comes before the write to `sent` may be repeated.

import { gatewayFor } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { isFromBackup } from '#lib/base/records/hold.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { sealToken } from '#lib/cards/saved/card-token.js';
import { cardBeforeCharge, inquireAfterDecline } from '#lib/cards/updates/policy.js';
import { declineOf } from '#lib/gateways/declines.js';
import type { PaymentGateway } from '#lib/gateways/gateway.js';
import { countAfterChallenge } from './authentication/declines.js';
import { isAuthenticating } from './authentication/state.js';
import { authenticate, type Readiness } from './authentication/wake.js';
import { attemptOf, type PaymentChange, replaceAttempt, settle } from './outcomes.js';
import { paymentKind } from './record.js';
import type { Result } from './result.js';
import { asSent } from './rules.js';
import { unsealWallet } from './sealed.js';
import { sendAttempt } from './send.js';
import type { Attempt, Payment } from './state.js';

/** Gets the token that is to be charged, or the reason why nothing is. */
async function prepare(
  ctx: Context,
  merchant: Merchant,
  gateway: PaymentGateway,
  payment: Payment,
): Promise<Readiness> {
  const { merchantId, sealedWallet, paymentMethodId, customer } = payment;
  if (sealedWallet !== undefined) {
    const opened = await gateway.openWallet?.(unsealWallet(merchant.vault, sealedWallet), customer);
    if (opened?.kind === 'declined') return { refusal: { kind: 'failed', decline: opened.decline } };
    if (opened?.kind !== 'saved') return { refusal: { kind: 'not_sent' } };
    return { ready: { sealedWallet: undefined, sealedSource: sealToken(merchant.vault, opened.held.token) } };
  }
  if (paymentMethodId === undefined) return { ready: {} };
  const { status, storedCard } = await cardBeforeCharge(ctx, merchant, { merchantId, id: paymentMethodId });
  const { sealedToken } = storedCard;
  if (status === 'active' && sealedToken !== undefined)
    return { ready: { storedCard: { ...storedCard, sealedToken } } };
  return { refusal: { kind: 'declined', decline: declineOf(status === 'closed' ? 'closed_account' : 'card_removed') } };
}

export async function sendQueued(
  ctx: Context,
  merchant: Merchant,
  record: Stored<Payment>,
  queued: Attempt,
): Promise<unknown> {
  const { attempts, merchantId, paymentMethodId } = record.state;
  const { reference } = queued;
  const whileQueued = (
    rule: (payment: Payment, now: number) => PaymentChange | undefined,
  ): ReturnType<typeof update<Payment, string>> =>
    update(ctx, paymentKind, record, (payment, now) =>
      attemptOf(payment, reference)?.status === 'queued' ? rule(payment, now) : undefined,
    );
  const refuse = (result: Result): Promise<unknown> =>
    whileQueued((payment, now) => settle(payment, reference, result, now));

  if (await isFromBackup(ctx, queued.createdAt)) {
    const sentAt = queued.createdAt;
    return whileQueued((payment, now) =>
      settle(replaceAttempt(payment, { ...queued, status: 'sent', sentAt }), reference, { kind: 'unknown' }, now),
    );
  }
  const gateway = gatewayFor(ctx, merchant, record.state);
  if (gateway === undefined) return refuse({ kind: 'not_sent' });
  if (isAuthenticating(record.state))
    return authenticate(ctx, merchant, record, () => prepare(ctx, merchant, gateway, record.state));
  const isCharge = reference === attempts[0].reference;
  const readiness = isCharge ? await prepare(ctx, merchant, gateway, record.state) : { ready: {} };
  if ('refusal' in readiness) return refuse(readiness.refusal);

  const won = await whileQueued((payment, now) => ({
    state: replaceAttempt({ ...payment, ...readiness.ready }, asSent(queued, gateway, now)),
  }));
  const attempt = attemptOf(won.state, reference);
  if (!won.changed || attempt === undefined) return undefined;
  const { state } = await sendAttempt(ctx, merchant, gateway, won, attempt);
  if (isCharge) await countAfterChallenge(ctx, merchant, record.state, state);
  const wasDeclined = isCharge && state.attempts[0].status === 'declined' && paymentMethodId !== undefined;
  return wasDeclined ? inquireAfterDecline(ctx, merchant, { merchantId, id: paymentMethodId }) : undefined;
}
