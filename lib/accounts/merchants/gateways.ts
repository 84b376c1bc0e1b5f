import type { Context } from '#lib/base/core/context.js';
import type { Provider } from '#lib/base/core/fields.js';
import { Problem } from '#lib/base/core/problem.js';
import type { PaymentGateway } from '#lib/gateways/gateway.js';
import { SportsPay } from '#lib/gateways/sportspay/connection.js';
import { sportspayGateway } from '#lib/gateways/sportspay/direct.js';
import { sharedHealth } from '#lib/gateways/sportspay/health.js';
import { Spreedly } from '#lib/gateways/spreedly/connection.js';
import { spreedlyGateway } from '#lib/gateways/spreedly/gateway.js';
import { type Account, currentAccount, onAccount } from './former-accounts.js';
import type { Merchant } from './merchant.js';
import type { SpreedlySettings } from './spreedly-settings.js';

function notSetUp(provider: Provider): Problem {
  return new Problem(
    422,
    'gateway_not_configured',
    `This merchant has no ${provider} credentials. Add them with PATCH.`,
  );
}

export function sportspayOf(ctx: Context, { sportspay, secrets }: Merchant): SportsPay {
  if (sportspay === undefined || secrets.sportspay === undefined) throw notSetUp('sportspay');
  return new SportsPay(ctx, { ...sportspay, ...secrets.sportspay }, sharedHealth(ctx));
}

/** Both halves of the settings. Never log, store or return them. */
export function spreedlySettingsOf({ spreedly, secrets }: Merchant): SpreedlySettings {
  if (spreedly === undefined || secrets.spreedly === undefined) throw notSetUp('spreedly');
  return { ...spreedly, recover: undefined, tokenization: undefined, ...secrets.spreedly };
}

export const spreedlyOf = (ctx: Context, merchant: Merchant): Spreedly =>
  new Spreedly(ctx, spreedlySettingsOf(merchant));

export function gatewayOf(ctx: Context, merchant: Merchant, provider: Provider): PaymentGateway {
  switch (provider) {
    case 'sportspay':
      return sportspayGateway(sportspayOf(ctx, merchant));
    case 'spreedly':
      return spreedlyGateway(spreedlyOf(ctx, merchant), merchant.currency);
  }
}

/** The gateway of the account that something was made on, if Dues still has that. No other's answers would prove anything. */
export function gatewayFor(ctx: Context, merchant: Merchant, made: Account): PaymentGateway | undefined {
  const owner = onAccount(merchant, made);
  return currentAccount(owner, made.provider) === made.account ? gatewayOf(ctx, owner, made.provider) : undefined;
}

/** The same, for SportsPay's own messages. */
export function terminalFor(ctx: Context, merchant: Merchant, account: string): SportsPay | undefined {
  const owner = onAccount(merchant, { provider: 'sportspay', account });
  return owner.sportspay?.terminalId === account ? sportspayOf(ctx, owner) : undefined;
}

/** SportsPay's messages name no currency: a terminal takes dollars, and would read any other amount as dollars. */
export function checkCurrency(merchant: Merchant, provider: Provider, currency = merchant.currency): void {
  if (provider === 'sportspay' && (currency !== merchant.currency || !['CAD', 'USD'].includes(currency))) {
    throw new Problem(422, 'currency_not_supported', "SportsPay takes only the merchant's own currency, CAD or USD.");
  }
}
