import type { Context } from '../core/context.js';
import type { Provider } from '../core/fields.js';
import { Problem } from '../core/problem.js';
import type { PaymentGateway } from '../gateways/gateway.js';
import { SportsPay } from '../gateways/sportspay/connection.js';
import { sportspayGateway } from '../gateways/sportspay/direct.js';
import type { Merchant } from './merchant.js';

function notSetUp(provider: Provider): Problem {
  return new Problem(422, 'gateway_not_configured', `This merchant has no ${provider} credentials. Add them with PUT.`);
}

export function sportspayOf(ctx: Context, { sportspay, secrets }: Merchant): SportsPay {
  if (sportspay === undefined || secrets.sportspay === undefined) throw notSetUp('sportspay');
  return new SportsPay(ctx, { ...sportspay, ...secrets.sportspay });
}

export function gatewayOf(ctx: Context, merchant: Merchant, provider: Provider): PaymentGateway {
  if (provider !== 'sportspay') throw notSetUp(provider);
  return sportspayGateway(sportspayOf(ctx, merchant));
}

/** SportsPay's messages name no currency: a terminal takes dollars, and would read any other amount as dollars. */
export function checkCurrency(merchant: Merchant, provider: Provider, currency = merchant.currency): void {
  if (provider === 'sportspay' && (currency !== merchant.currency || !['CAD', 'USD'].includes(currency))) {
    throw new Problem(422, 'currency_not_supported', "SportsPay takes only the merchant's own currency, CAD or USD.");
  }
}
