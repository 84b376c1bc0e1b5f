// From a card that a request names to the step that attaches it.
import * as z from 'zod';
import type { Context } from '../core/context.js';
import { type Customer, type Provider, text } from '../core/fields.js';
import { invalid, Problem, unavailable } from '../core/problem.js';
import { gatewayOf } from '../merchants/gateways.js';
import type { Merchant } from '../merchants/merchant.js';
import { browserTokenSchema, sealToken, storeCard } from '../payment-methods/card-token.js';
import { loadUsableCard } from '../payment-methods/steps.js';
import type { Plan, Step } from './state.js';

const sourceFields = {
  paymentMethodId: text(100).optional().describe("One of the customer's saved cards."),
  oneTimeToken: browserTokenSchema.optional().describe("From SportsPay's browser library."),
};

export const cardRequestSchema = z
  .strictObject({ ...sourceFields, source: z.strictObject(sourceFields).optional() })
  .refine(
    ({ source = {}, ...beside }) => Object.keys(source).length + Object.keys(beside).length === 1,
    'Give one of paymentMethodId and oneTimeToken, by itself or inside source',
  );

export async function savedCardStep(
  ctx: Context,
  merchant: Merchant,
  paymentMethodId: string,
  customer: Customer,
): Promise<{ provider: Provider; step: Step }> {
  const { provider, storedCard } = await loadUsableCard(
    ctx,
    { merchantId: merchant.id, id: paymentMethodId },
    customer,
  );
  return { provider, step: { do: 'card', card: { ...storedCard, paymentMethodId } } };
}

/** A lasting token comes first where the gateway gives one, so that a lost reply cannot cost the means to refund. */
async function newCardStep(ctx: Context, merchant: Merchant, token: string): Promise<Step> {
  const outcome = await gatewayOf(ctx, merchant, 'sportspay').saveCard(token);
  if (outcome.kind === 'saved') return { do: 'card', card: storeCard(merchant.vault, outcome.held) };
  if (outcome.kind !== 'declined')
    throw unavailable('gateway_unreachable', 'The card was not saved. Try again with a new token.');
  const { decline } = outcome;
  if (decline.code !== 'gateway_rejected') throw new Problem(402, 'card_declined', decline.message, { decline });
  const card = { brand: null, last4: null, expiryMonth: null, expiryYear: null };
  return { do: 'card', card: { card, sealedToken: sealToken(merchant.vault, token) }, shortLived: true };
}

export async function cardStep(
  ctx: Context,
  merchant: Merchant,
  plan: Plan,
  body: z.infer<typeof cardRequestSchema>,
): Promise<Step> {
  const { oneTimeToken, paymentMethodId = '' } = { ...body, ...body.source };
  const mismatch = (path: string): Problem =>
    invalid(path, `This plan takes only ${plan.provider} cards`, 'provider_mismatch');
  if (oneTimeToken !== undefined) {
    if (plan.provider !== 'sportspay') throw mismatch('oneTimeToken');
    return newCardStep(ctx, merchant, oneTimeToken);
  }
  const { provider, step } = await savedCardStep(ctx, merchant, paymentMethodId, plan.customer);
  if (provider !== plan.provider) throw mismatch('paymentMethodId');
  return step;
}
