// Saving and checking a card without charging it.

import { gatewayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { Customer } from '#lib/base/core/fields.js';
import { Problem, unavailable } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import type { Ref } from '#lib/base/records/kind.js';
import { create } from '#lib/base/records/store.js';
import type { HeldCard, SaveOutcome, Verifying } from '#lib/gateways/gateway.js';
import { reviewSetUp } from '#lib/reviews/set-up.js';
import { holderOf } from './account.js';
import { type StoredCard, storeCard, unsealToken } from './card-token.js';
import { type Confirming, cardDeclined, confirmCard } from './confirm.js';
import { type NewCardRequest, newCardOf } from './new-card.js';
import { type PaymentMethod, paymentMethodKind } from './record.js';
import { loadCard, loadUsableCard, savedAlready } from './steps.js';
import { indexToken } from './token-index.js';

function heldOrThrow(outcome: SaveOutcome | undefined, ifUnavailable: string): HeldCard {
  if (outcome?.kind === 'saved') return outcome.held;
  if (outcome?.kind !== 'declined') throw unavailable('gateway_unreachable', ifUnavailable);
  throw cardDeclined(outcome.decline);
}

interface Saving {
  id: string;
  customer: Customer;
  source: NewCardRequest;
  request?: RequestMark;
  verifying?: Verifying;
  confirming?: Confirming;
}

export async function saveNewCard(
  ctx: Context,
  merchant: Merchant,
  { id, customer, source, request, verifying, confirming = {} }: Saving,
): Promise<PaymentMethod> {
  const notSaved = 'The card was not saved. Try again with a new token.';
  const { provider, token = '', wallet } = newCardOf(ctx, source);
  const gateway = gatewayOf(ctx, merchant, provider);
  const known = source.spreedlyToken && (await savedAlready(ctx, merchant.id, token, customer));
  if (known) return known;
  const tokenOf = async (): Promise<string> =>
    wallet ? heldOrThrow(await gateway.openWallet?.(wallet, customer), notSaved).token : token;
  const card = { subject: [customer.email, source], mayBeWallet: wallet !== undefined, tokenOf };
  const { cardToken, ...proof } = await confirmCard(ctx, merchant, card, provider === 'spreedly' ? confirming : {});
  const outcome = await gateway.saveCard(cardToken, { ...verifying, ...proof });
  if (outcome.kind === 'unavailable' && outcome.decline) await reviewSetUp(ctx, merchant.id, outcome.decline);
  const storedCard = storeCard(merchant.vault, heldOrThrow(outcome, notSaved));
  const ref = { merchantId: merchant.id, id };
  const state: PaymentMethod = {
    ...ref,
    createdAt: ctx.now(),
    status: 'active',
    provider,
    account: gateway.account,
    customer,
    storedCard,
  };
  await indexToken(ctx, state);
  return (await create(ctx, paymentMethodKind, { state, events: ['payment_method.saved'] }, { request })).state;
}

/** A saved card that can still be used, for something that only Spreedly does. */
export async function loadSpreedlyCard(ctx: Context, ref: Ref): Promise<PaymentMethod & { storedCard: StoredCard }> {
  const { provider, customer } = (await loadCard(ctx, ref)).state;
  if (provider !== 'spreedly') {
    throw new Problem(422, 'option_not_supported', 'Only Spreedly does this, and this is a SportsPay card.');
  }
  return loadUsableCard(ctx, ref, customer);
}

export async function verifySavedCard(ctx: Context, merchant: Merchant, ref: Ref): Promise<PaymentMethod> {
  const method = await loadSpreedlyCard(ctx, ref);
  const token = unsealToken(merchant.vault, method.storedCard.sealedToken);
  heldOrThrow(
    await gatewayOf(ctx, holderOf(merchant, method), method.provider).saveCard(token),
    'The card was not checked. Try again.',
  );
  return method;
}

/** For a saved card that is to begin a plan's charges. It does nothing unless the request asks for 3-D Secure. */
export async function confirmSavedCard(
  ctx: Context,
  merchant: Merchant,
  { sealedToken }: Pick<StoredCard, 'sealedToken'>,
  confirming: Confirming,
): Promise<void> {
  const token = unsealToken(merchant.vault, sealedToken);
  const card = { subject: token, mayBeWallet: true, tokenOf: () => Promise.resolve(token) };
  const { authenticationToken } = await confirmCard(ctx, merchant, card, confirming);
  if (authenticationToken === undefined) return;
  const verified = await gatewayOf(ctx, merchant, 'spreedly').saveCard(token, { authenticationToken, forPlan: true });
  heldOrThrow(verified, 'The card was not checked. Try again.');
}
