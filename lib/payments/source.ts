import * as z from 'zod';
import type { Context } from '../core/context.js';
import { type Customer, text } from '../core/fields.js';
import type { Merchant } from '../merchants/merchant.js';
import { browserTokenSchema, sealToken } from '../payment-methods/card-token.js';
import { loadUsableCard } from '../payment-methods/steps.js';
import type { Draft } from './start.js';

export const sourceSchema = z
  .strictObject({
    oneTimeToken: browserTokenSchema.optional().describe("From SportsPay's browser library."),
    paymentMethodId: text(100).optional().describe("One of this customer's saved cards."),
  })
  .refine((source) => Object.keys(source).length === 1, 'Must have exactly one field')
  .meta({ id: 'PaymentSource' });

type Funding = Pick<Draft, 'provider' | 'sealedSource' | 'storedCard' | 'paymentMethodId' | 'cardToSave'>;

export async function fundingOf(
  ctx: Context,
  merchant: Merchant,
  { source, customer, saveCard }: { source: z.infer<typeof sourceSchema>; customer: Customer; saveCard: boolean },
): Promise<Funding> {
  const { oneTimeToken, paymentMethodId = '' } = source;
  if (oneTimeToken !== undefined) {
    return {
      provider: 'sportspay',
      sealedSource: sealToken(merchant.vault, oneTimeToken),
      cardToSave: saveCard || undefined,
    };
  }
  const { provider, storedCard } = await loadUsableCard(
    ctx,
    { merchantId: merchant.id, id: paymentMethodId },
    customer,
  );
  return { provider, storedCard, paymentMethodId };
}
