import type { Operation, Verifying } from '../gateway.js';
import type { GatewayFields, Recover, StoredCredential } from '../options.js';
import { GATEWAY_TIME_MAX_MS, type Spreedly } from './connection.js';

const DESCRIPTION_LENGTH_MAX = 200;

export interface MoneyRequest {
  name: string;
  path: string[];
  transaction: object;
  timeMaxMs: number;
}

/** One without the other would be dropped without an error. */
export function storedCredentialFields({ initiator, reason }: StoredCredential): object {
  return {
    stored_credential_initiator: initiator === 'customer' ? 'cardholder' : 'merchant',
    stored_credential_reason_type: reason === 'instalment' ? 'installment' : reason,
  };
}

/** An authentication stands in for the card that it was made for. */
export function cardField(token: string | undefined, { authenticationToken }: Verifying): object {
  return authenticationToken ? { sca_authentication_token: authenticationToken } : { payment_method_token: token };
}

function retryFields({ gatewayTokens, mode, customErrors }: Recover): object {
  const custom = Object.entries(customErrors ?? {}).map(([type, errors]): [string, object] => [
    type,
    {
      error_codes: errors.errorCodes,
      messages: errors.messages,
      additional_data: errors.declineCodes,
      override_error_codes: errors.override,
    },
  ]);
  return { gateway_tokens: gatewayTokens, mode, custom_errors: customErrors && Object.fromEntries(custom) };
}

function merged(merchant: GatewayFields = {}, payment: GatewayFields = {}): GatewayFields | undefined {
  const types = Object.keys({ ...merchant, ...payment });
  if (types.length === 0) return undefined;
  return Object.fromEntries(types.map((type) => [type, { ...merchant[type], ...payment[type] }]));
}

export function chargeRequest({ settings }: Spreedly, operation: Operation): MoneyRequest {
  const { kind, reference, amount, currency, customer, description, token, saveCard, options = {} } = operation;
  const { offsite, storedCredential, ip, recover = settings.recover } = options;
  const [name, verb] = kind === 'authorize' ? ['Authorize', 'authorize'] : ['Purchase', 'purchase'];
  const common = {
    order_id: reference,
    amount,
    currency_code: currency,
    email: customer.email,
    // Cut by code point, so that no half of a character is sent.
    description: description && [...description].slice(0, DESCRIPTION_LENGTH_MAX).join(''),
    ip,
    gateway_specific_fields: merged(settings.gatewayFields, options.gatewayFields),
  };
  if (offsite) {
    const transaction = {
      ...common,
      payment_method: { payment_method_type: 'stripe_apm', apm_types: offsite.methods },
      redirect_url: offsite.returnUrl,
      callback_url: offsite.callbackUrl,
      callback_format: 'json',
    };
    const gatewayToken = settings.offsiteGatewayToken ?? settings.gatewayToken;
    return { name, path: ['gateways', gatewayToken, verb], transaction, timeMaxMs: GATEWAY_TIME_MAX_MS };
  }
  const transaction = {
    ...common,
    ...cardField(token, options),
    retain_on_success: saveCard || undefined,
    ...(storedCredential && storedCredentialFields(storedCredential)),
    retry: recover ? retryFields(recover) : undefined,
  };
  const timeMaxMs = GATEWAY_TIME_MAX_MS * (1 + (recover?.gatewayTokens.length ?? 0));
  return { name, path: ['gateways', settings.gatewayToken, verb], transaction, timeMaxMs };
}

export const TRANSACTION_TYPES = {
  sale: 'Purchase',
  authorize: 'Authorization',
  capture: 'Capture',
  void: 'Void',
  refund: 'Credit',
} as const satisfies Record<Operation['kind'], string>;

/** It goes to the parent's transaction, and so to whichever gateway approved that. */
export function amendmentRequest({ kind, reference, amount, currency }: Operation, parentToken: string): MoneyRequest {
  const name = TRANSACTION_TYPES[kind];
  return {
    name,
    path: ['transactions', parentToken, name.toLowerCase()],
    transaction: { order_id: reference, ...(kind !== 'void' && { amount, currency_code: currency }) },
    timeMaxMs: GATEWAY_TIME_MAX_MS,
  };
}
