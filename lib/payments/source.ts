import * as z from 'zod';
import { currentAccount } from '#lib/accounts/merchants/former-accounts.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { checkReturnUrl } from '#lib/accounts/merchants/return-url.js';
import { notificationUrl } from '#lib/accounts/merchants/urls.js';
import type { Context } from '#lib/base/core/context.js';
import { type Customer, text } from '#lib/base/core/fields.js';
import { invalid } from '#lib/base/core/problem.js';
import { checkAccount } from '#lib/cards/saved/account.js';
import { hasOneField, newCardFields, newCardOf } from '#lib/cards/saved/new-card.js';
import { loadUsableCard, savedAlready } from '#lib/cards/saved/steps.js';
import type { ChargeOptions } from '#lib/gateways/options.js';
import type { OptionRequest } from './options.js';
import { sealOptions, sealWallet } from './sealed.js';
import type { Draft } from './start.js';

const offsiteSchema = z.strictObject({
  methods: z
    .array(
      text(40)
        .toLowerCase()
        .regex(/^[a-z][a-z0-9_]*$/, "Must be Stripe's name for a method, such as ideal, bancontact or sepa_debit")
        .refine((method) => method !== 'card', 'A card is paid with spreedlyToken'),
    )
    .min(1)
    .max(20)
    .describe("What the payer may choose from, by Stripe's names: `ideal`, `bancontact`, `sepa_debit`."),
  returnUrl: text(2_000).describe('Where the payer goes after the bank, with `paymentId` added.'),
});

export const sourceSchema = z
  .strictObject({
    ...newCardFields,
    paymentMethodId: text(100).optional().describe("One of this customer's saved cards."),
    offsite: offsiteSchema.optional().describe("A payment at the payer's bank, through Spreedly and Stripe."),
  })
  .refine(hasOneField, 'Must have exactly one field')
  .meta({ id: 'PaymentSource' });

type Funding = Pick<
  Draft,
  | 'provider'
  | 'token'
  | 'sealedWallet'
  | 'sealedOptions'
  | 'returnUrl'
  | 'storedCard'
  | 'paymentMethodId'
  | 'saveCard'
  | 'authentication'
>;

interface FundingRequest extends OptionRequest {
  source: z.infer<typeof sourceSchema>;
  customer: Customer;
  saveCard: boolean;
  capture?: 'automatic' | 'manual';
}

export async function fundingOf(
  ctx: Context,
  merchant: Merchant,
  paymentId: string,
  request: FundingRequest,
): Promise<Funding> {
  const { source, customer, saveCard, recover, gatewayFields, storedCredential, ip } = request;
  const { vault } = merchant;
  if (request.browserInfo !== undefined && storedCredential?.initiator === 'merchant') {
    throw invalid('browserInfo', 'This is for a payer who is there, but storedCredential says that none is');
  }
  const browserInfo = merchant.spreedly?.scaProviderKey && request.browserInfo;
  const authentication = browserInfo === undefined ? undefined : ({ status: 'starting' } as const);
  const options: ChargeOptions = { recover, gatewayFields, storedCredential, ip, browserInfo };
  if (source.offsite) {
    checkOffsite(ctx, merchant, source.offsite.returnUrl, request);
    const offsite = {
      methods: source.offsite.methods,
      returnUrl: `${ctx.config.publicUrl}/offsite/${merchant.id}/${paymentId}`,
      callbackUrl: notificationUrl(ctx, merchant, 'spreedly'),
    };
    const sealedOptions = sealOptions(vault, { ...options, offsite });
    return { provider: 'spreedly', sealedOptions, returnUrl: source.offsite.returnUrl };
  }

  const saved = async (id: string, usual: ChargeOptions = {}): Promise<Funding> => {
    const method = await loadUsableCard(ctx, { merchantId: merchant.id, id }, customer);
    const { provider, storedCard } = method;
    checkAccount(method, currentAccount(merchant, provider));
    const sealedOptions = sealOptions(vault, {
      ...options,
      storedCredential: storedCredential ?? usual.storedCredential,
    });
    return { provider, storedCard, paymentMethodId: id, sealedOptions, authentication };
  };
  const byPayer: ChargeOptions = { storedCredential: { initiator: 'customer', reason: 'unscheduled' } };
  if (source.paymentMethodId !== undefined) return saved(source.paymentMethodId, request.browserInfo ? byPayer : {});
  const { provider, token, wallet } = newCardOf(ctx, source);
  // A page that has recached a saved card's security code hands over that card's own token.
  const known = provider === 'spreedly' && token ? await savedAlready(ctx, merchant.id, token, customer) : undefined;
  if (known) return saved(known.id, byPayer);
  return {
    provider,
    token,
    sealedWallet: wallet && sealWallet(vault, wallet),
    sealedOptions: sealOptions(vault, options),
    saveCard: saveCard || undefined,
    authentication,
  };
}

function checkOffsite(ctx: Context, merchant: Merchant, returnUrl: string, request: FundingRequest): void {
  if (request.capture === 'manual') throw invalid('capture', 'An offsite payment cannot be held for a later capture');
  for (const name of ['recover', 'storedCredential', 'browserInfo'] as const) {
    if (request[name])
      throw invalid(name, 'This is for cards and wallets, not offsite payments', 'option_not_supported');
  }
  checkReturnUrl(ctx, merchant, returnUrl, 'source.offsite.returnUrl');
}
