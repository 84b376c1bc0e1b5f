// What the vendors' staff and browser libraries would do for a merchant.
import { createPublicKey } from 'node:crypto';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { invalid } from '#lib/base/core/problem.js';
import type { Simulators } from './gateways.js';
import { Refusal } from './simulators/spreedly/call.js';

interface MerchantUrls {
  returnUrl: string;
  notificationUrl: string;
  spreedlyCallbackUrl: string;
}

/** The first password seen for a terminal stays the right one, so a later, different one is a wrong password. */
export function openAccounts(simulators: Simulators, merchant: Merchant, urls: MerchantUrls): void {
  const { sportspay, spreedly, secrets } = merchant;
  if (sportspay && secrets.sportspay) {
    const { returnUrl, notificationUrl } = urls;
    simulators.sportspay.addTerminal({ ...sportspay, ...secrets.sportspay, returnUrl, notificationUrl });
  }
  if (spreedly && secrets.spreedly) {
    const { accessSecret, signingSecret, gatewayToken, offsiteGatewayToken, recover, tokenization } = secrets.spreedly;
    simulators.spreedly.addEnvironment({
      environmentKey: spreedly.environmentKey,
      accessSecret,
      signingSecret,
      gateways: [
        ...[gatewayToken, ...(recover?.gatewayTokens ?? [])].map((token) => ({ token })),
        ...(offsiteGatewayToken ? [{ token: offsiteGatewayToken, type: 'stripe_payment_intents' }] : []),
      ],
      certificate: tokenization && {
        token: tokenization.certificateToken,
        publicKeyPem: createPublicKey(tokenization.privateKey).export({ type: 'spki', format: 'pem' }).toString(),
      },
      scaProviderKey: spreedly.scaProviderKey,
      updaterCallbackUrl: urls.spreedlyCallbackUrl,
    });
  }
}

/** What the browser libraries and the wallets would give a page for this card. */
export function tokensFor({ sportspay, spreedly }: Simulators, merchant: Merchant, card: string): object {
  const oneTimeToken = merchant.sportspay && sportspay.tokenize(merchant.sportspay.terminalId, card);
  if (merchant.spreedly === undefined) return { oneTimeToken };
  try {
    return {
      oneTimeToken,
      spreedlyToken: spreedly.tokenize(merchant.spreedly.environmentKey, card),
      googlePay: spreedly.walletPayload('googlePay', card),
      applePay: spreedly.walletPayload('applePay', card),
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // Spreedly takes only its own test cards, while SportsPay takes any number.
    if (oneTimeToken !== undefined) return { oneTimeToken };
    throw invalid('card', "Must be one of Spreedly's test cards, such as 4111111111111111");
  }
}
