// The parts of a payment that only its merchant's key opens.
import type { Vault } from '#lib/base/core/vault.js';
import { type PayerAction, payerActionSchema } from '#lib/gateways/gateway.js';
import {
  type ChargeOptions,
  chargeOptionsSchema,
  type StoredCredential,
  type Wallet,
  walletSchema,
} from '#lib/gateways/options.js';
import type { Payment } from './state.js';

const unsealJson = (vault: Vault, purpose: string, sealed: string): unknown =>
  JSON.parse(vault.unseal(purpose, sealed));

export const sealAction = (vault: Vault, action: PayerAction): string => vault.seal('action', JSON.stringify(action));
export const unsealAction = (vault: Vault, sealed: string): PayerAction =>
  payerActionSchema.parse(unsealJson(vault, 'action', sealed));

export const sealWallet = (vault: Vault, wallet: Wallet): string => vault.seal('wallet', JSON.stringify(wallet));
export const unsealWallet = (vault: Vault, sealed: string): Wallet =>
  walletSchema.parse(unsealJson(vault, 'wallet', sealed));

export function sealOptions(vault: Vault, options: ChargeOptions): string | undefined {
  const json = JSON.stringify(options);
  return json === '{}' ? undefined : vault.seal('charge options', json);
}

export const unsealOptions = (vault: Vault, sealed: string | undefined): ChargeOptions =>
  sealed ? chargeOptionsSchema.parse(unsealJson(vault, 'charge options', sealed)) : {};

/** A card that is kept begins with its holder there. Later charges are the merchant's, unless the request says not. */
function usualCredential({ planId, saveCard, paymentMethodId }: Payment): StoredCredential | undefined {
  const reason = planId === undefined ? 'unscheduled' : 'instalment';
  if (saveCard) return { initiator: 'customer', reason };
  return paymentMethodId === undefined ? undefined : { initiator: 'merchant', reason };
}

export function optionsOf(vault: Vault, payment: Payment): ChargeOptions {
  const asked = unsealOptions(vault, payment.sealedOptions);
  const authenticationToken = payment.authentication?.status === 'succeeded' ? payment.authentication.token : undefined;
  return { storedCredential: usualCredential(payment), ...asked, authenticationToken };
}
