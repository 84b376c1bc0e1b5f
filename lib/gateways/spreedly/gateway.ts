import { SECOND } from '#lib/base/core/time.js';
import type { PaymentGateway } from '../gateway.js';
import { GATEWAY_TIME_MAX_MS, type Spreedly } from './connection.js';

/** `currency` is what a card is verified in. Each call's code loads on first use, since many functions make none. */
export function spreedlyGateway(line: Spreedly, currency: string): PaymentGateway {
  return {
    account: line.settings.environmentKey,
    slow: true,
    callTimeMaxMs: 3 * GATEWAY_TIME_MAX_MS + 40 * SECOND,
    amendsByCard: false,
    send: async (operation) => (await import('./send.js')).send(line, operation),
    lookUp: async (operation) => (await import('./look-up.js')).lookUp(line, operation),
    saveCard: async (token, verifying) => (await import('./cards.js')).verifyCard(line, token, currency, verifying),
    openWallet: async (wallet, customer) => (await import('./cards.js')).vaultWallet(line, wallet, customer),
    forgetCard: async (token) => (await import('./cards.js')).redactCard(line, token),
  };
}
