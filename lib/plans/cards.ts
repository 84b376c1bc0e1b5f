// From a card that a request names to the step that attaches it.

import * as z from 'zod';
import { currentAccount, onAccount } from '#lib/accounts/merchants/former-accounts.js';
import { gatewayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { declineSchema, type Provider, text } from '#lib/base/core/fields.js';
import { invalid, Problem, unavailable } from '#lib/base/core/problem.js';
import { checkAccount } from '#lib/cards/saved/account.js';
import { sealToken, storeCard } from '#lib/cards/saved/card-token.js';
import { confirmFields } from '#lib/cards/saved/confirm.js';
import { newCardFields } from '#lib/cards/saved/new-card.js';
import { confirmSavedCard, saveNewCard } from '#lib/cards/saved/save.js';
import { loadUsableCard } from '#lib/cards/saved/steps.js';
import type { Verifying } from '#lib/gateways/gateway.js';
import { listPlanUnder } from './card-plans.js';
import { disputeOn, isBarred } from './card-standing.js';
import { barredCard, disputedCard } from './edits.js';
import type { Plan, Step } from './state.js';

type CardStep = Extract<Step, { do: 'card' }>;

const sourceFields = {
  paymentMethodId: text(100).optional().describe("One of the customer's saved cards."),
  ...newCardFields,
};

export const cardRequestSchema = z
  .strictObject({ ...sourceFields, source: z.strictObject(sourceFields).optional(), ...confirmFields })
  .refine(
    ({ source = {}, browserInfo, authentication, ...beside }) =>
      Object.keys(source).length + Object.keys(beside).length === 1,
    'Give one of paymentMethodId, oneTimeToken, spreedlyToken, googlePay and applePay, by itself or inside source',
  );

const ON_ITS_OWN_ACCOUNT =
  "A plan stays on the account that it was made on, so have its payer enter the card on the plan's page.";

/** `merchant` is on the plan's account. */
export async function savedCardStep(
  ctx: Context,
  merchant: Merchant,
  paymentMethodId: string,
  { id, customer }: Pick<Plan, 'id' | 'customer'>,
): Promise<{ provider: Provider; step: CardStep }> {
  // First, so that an erasure that is deleting this card knows of the plan at once.
  await listPlanUnder(ctx, { merchantId: merchant.id, id }, [paymentMethodId]);
  const method = await loadUsableCard(ctx, { merchantId: merchant.id, id: paymentMethodId }, customer);
  const { provider, storedCard } = method;
  checkAccount(method, currentAccount(merchant, provider), ON_ITS_OWN_ACCOUNT);
  return { provider, step: { do: 'card', card: { ...storedCard, paymentMethodId } } };
}

/** A lasting token comes first where the gateway gives one, so that a lost reply cannot cost the means to refund. */
async function newCardStep(ctx: Context, merchant: Merchant, token: string): Promise<CardStep> {
  const outcome = await gatewayOf(ctx, merchant, 'sportspay').saveCard(token);
  if (outcome.kind === 'saved') return { do: 'card', card: storeCard(merchant.vault, outcome.held) };
  if (outcome.kind !== 'declined')
    throw unavailable('gateway_unreachable', 'The card was not saved. Try again with a new token.');
  const { decline } = outcome;
  if (decline.code !== 'gateway_rejected') throw new Problem(402, 'card_declined', decline.message, { decline });
  const card = { brand: null, last4: null, expiryMonth: null, expiryYear: null };
  return { do: 'card', card: { card, sealedToken: sealToken(merchant.vault, token) }, shortLived: true };
}

async function stepForCard(
  ctx: Context,
  club: Merchant,
  plan: Plan,
  body: z.infer<typeof cardRequestSchema>,
  verifying?: Verifying,
): Promise<CardStep> {
  const merchant = onAccount(club, plan);
  const { source, browserInfo, authentication, ...beside } = body;
  const confirming = { browserInfo, authentication };
  const { oneTimeToken, paymentMethodId, ...spreedlyCard } = { ...beside, ...source };
  const { customer } = plan;
  const mismatch = (path: string): Problem =>
    invalid(path, `This plan takes only ${plan.provider} cards`, 'provider_mismatch');
  if (oneTimeToken !== undefined) {
    if (plan.provider !== 'sportspay') throw mismatch('oneTimeToken');
    return newCardStep(ctx, merchant, oneTimeToken);
  }
  if (paymentMethodId === undefined) {
    if (plan.provider !== 'spreedly') throw mismatch(Object.keys(spreedlyCard).join());
    // It becomes a saved card, so that news from its network reaches the plan. A repeat makes the same one.
    const id = merchant.vault.id('pm', plan.id, JSON.stringify(spreedlyCard));
    const saved = await saveNewCard(ctx, merchant, {
      id,
      customer,
      source: spreedlyCard,
      confirming,
      verifying: { ...verifying, forPlan: true },
    });
    return (await savedCardStep(ctx, merchant, saved.id, plan)).step;
  }
  const { provider, step } = await savedCardStep(ctx, merchant, paymentMethodId, plan);
  if (provider !== plan.provider) throw mismatch('paymentMethodId');
  const { sealedToken } = step.card;
  if (provider === 'spreedly' && sealedToken !== undefined)
    await confirmSavedCard(ctx, merchant, { sealedToken }, confirming);
  return step;
}

/** A browser's token is made for the merchant's current account, and any other takes it for a spent one. */
function explained(error: unknown, merchant: Merchant, { provider, account }: Plan): unknown {
  const isUnknownToken =
    error instanceof Problem && declineSchema.safeParse(error.extra.decline).data?.code === 'invalid_token';
  if (!isUnknownToken || currentAccount(merchant, provider) === account) return error;
  const detail = `This plan's gateway account, ${account}, does not know this token. ${ON_ITS_OWN_ACCOUNT}`;
  return new Problem(error.status, error.code, detail, error.extra);
}

export async function cardStep(
  ctx: Context,
  merchant: Merchant,
  plan: Plan,
  body: z.infer<typeof cardRequestSchema>,
  verifying?: Verifying,
): Promise<Step> {
  const step = await stepForCard(ctx, merchant, plan, body, verifying).catch((error: unknown) => {
    throw explained(error, merchant, plan);
  });
  if (await isBarred(ctx, merchant.id, step.card)) throw barredCard();
  const disputedId = await disputeOn(ctx, merchant.id, step.card);
  if (disputedId !== undefined) throw disputedCard(disputedId);
  return step;
}
