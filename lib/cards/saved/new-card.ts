// A card that Dues has not seen before, as a request names it.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import type { Provider } from '#lib/base/core/fields.js';
import type { Wallet } from '#lib/gateways/options.js';
import { browserTokenSchema, spreedlyTokenSchema } from './card-token.js';
import { walletOf, walletRequestSchema } from './wallet.js';

export const newCardFields = {
  oneTimeToken: browserTokenSchema.optional().describe("From SportsPay's browser library."),
  spreedlyToken: spreedlyTokenSchema
    .optional()
    .describe("The payment method's token, from one of Spreedly's libraries."),
  googlePay: walletRequestSchema.optional(),
  applePay: walletRequestSchema.optional(),
};

export const hasOneField = (source: object): boolean => Object.keys(source).length === 1;

export const newCardSchema = z.strictObject(newCardFields).refine(hasOneField, 'Must have exactly one field');
export type NewCardRequest = z.infer<typeof newCardSchema>;

export function newCardOf(
  ctx: Context,
  { oneTimeToken, spreedlyToken, googlePay, applePay }: NewCardRequest,
): { provider: Provider; token?: string; wallet?: Wallet } {
  if (googlePay !== undefined) return { provider: 'spreedly', wallet: walletOf(ctx, 'googlePay', googlePay) };
  if (applePay !== undefined) return { provider: 'spreedly', wallet: walletOf(ctx, 'applePay', applePay) };
  return oneTimeToken === undefined
    ? { provider: 'spreedly', token: spreedlyToken }
    : { provider: 'sportspay', token: oneTimeToken };
}
