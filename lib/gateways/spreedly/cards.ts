// Spreedly's vault. None of these calls moves money.
import * as z from 'zod';
import type { Customer } from '#lib/base/core/fields.js';
import type { HeldCard, SaveOutcome, Verifying } from '../gateway.js';
import type { Wallet } from '../options.js';
import { declineFrom, failureFrom, refusalFrom } from './codes.js';
import { type Answer, bodyOf, GATEWAY_TIME_MAX_MS, isRefusal, type Spreedly } from './connection.js';
import { heldCardFrom, type Method, methodSchema, transactionReplySchema } from './replies.js';
import { cardField, storedCredentialFields } from './requests.js';
import { readState } from './states.js';

const RETAIN_TRIES = 2;

export async function showCard(line: Spreedly, token: string): Promise<Method | undefined> {
  const answer = await line.call('ShowPaymentMethod', 'GET', ['payment_methods', token]);
  return bodyOf(answer, z.object({ payment_method: methodSchema }))?.payment_method;
}

/** `retain_on_success` is only a wish: the card's own state says whether it will outlast the day. */
export async function keptCard(line: Spreedly, method: Partial<Method> & { token: string }): Promise<HeldCard> {
  let storage = method.storage_state;
  for (let tries = 0; tries < RETAIN_TRIES && storage !== 'retained' && storage !== 'redacted'; tries += 1) {
    const answer = await line.call('Retain', 'PUT', ['payment_methods', method.token, 'retain']);
    const transaction = bodyOf(answer, transactionReplySchema);
    storage = transaction?.succeeded ? 'retained' : (transaction?.payment_method?.storage_state ?? storage);
    if (answer.kind === 'reply' && isRefusal(answer)) break;
  }
  return { ...heldCardFrom(method), temporary: storage !== undefined && storage !== 'retained' };
}

function refused(answer: Answer): SaveOutcome {
  const transaction = bodyOf(answer, transactionReplySchema);
  const reading = transaction && readState(transaction);
  if (transaction && (reading === 'declined' || reading === 'failed')) {
    const decline = reading === 'declined' ? declineFrom(transaction) : failureFrom(transaction);
    const isOursToMend = ['gateway_unreachable', 'merchant_setup'].includes(decline.code);
    return isOursToMend ? { kind: 'unavailable', decline } : { kind: 'declined', decline };
  }
  return answer.kind === 'reply' && isRefusal(answer)
    ? { kind: 'declined', decline: refusalFrom(answer) }
    : { kind: 'unavailable' };
}

/** Asks the issuer whether the card is good, and retains it if so. */
export async function verifyCard(
  line: Spreedly,
  token: string,
  currency: string,
  verifying: Verifying = {},
): Promise<SaveOutcome> {
  const { gatewayToken, gatewayFields } = line.settings;
  const { forPlan, ip } = verifying;
  const transaction = {
    ...cardField(token, verifying),
    retain_on_success: true,
    currency_code: currency,
    gateway_specific_fields: gatewayFields,
    // Otherwise this call uses up the security code.
    continue_caching: forPlan,
    ip,
    ...storedCredentialFields({ initiator: 'customer', reason: forPlan ? 'instalment' : 'unscheduled' }),
  };
  const request = { body: { transaction }, timeMaxMs: GATEWAY_TIME_MAX_MS };
  const answer = await line.call('Verify', 'POST', ['gateways', gatewayToken, 'verify'], request);
  const verified = bodyOf(answer, transactionReplySchema);
  if (verified === undefined || readState(verified) !== 'succeeded') return refused(answer);
  const held = await keptCard(line, { ...verified.payment_method, token });
  return held.temporary ? { kind: 'unavailable' } : { kind: 'saved', held };
}

function walletFields({ kind, payload, billing = {}, testCardNumber }: Wallet, isLive: boolean): object {
  const { firstName, lastName, address1, address2, ...place } = billing;
  const holder = { first_name: firstName, last_name: lastName, ...place };
  const wallet = { payment_data: payload, test_card_number: isLive ? undefined : testCardNumber };
  return kind === 'googlePay'
    ? { google_pay: { ...wallet, ...holder, address_1: address1, address_2: address2 } }
    : { apple_pay: wallet, ...holder, address1, address2 };
}

export async function vaultWallet(line: Spreedly, wallet: Wallet, { email }: Customer): Promise<SaveOutcome> {
  const body = { payment_method: { ...walletFields(wallet, line.ctx.config.live), email } };
  const answer = await line.call('AddPaymentMethod', 'POST', ['payment_methods'], { body });
  const added = bodyOf(answer, transactionReplySchema);
  return added?.succeeded && added.payment_method
    ? { kind: 'saved', held: { ...heldCardFrom(added.payment_method), temporary: true } }
    : refused(answer);
}

/** True once Spreedly holds the number no more. A repeat may be refused, so the card's state decides. */
export async function redactCard(line: Spreedly, token: string): Promise<boolean> {
  const answer = await line.call('Redact', 'PUT', ['payment_methods', token, 'redact']);
  if (answer.kind === 'reply' && answer.error?.key === 'errors.payment_method_not_found') return true;
  const transaction = bodyOf(answer, transactionReplySchema);
  return transaction?.succeeded === true || transaction?.payment_method?.storage_state === 'redacted';
}
