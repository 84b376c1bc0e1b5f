import * as z from 'zod';
import { DAY_MS } from '../time.js';
import { type Call, parse, type Reply } from './call.js';
import { queueCallback } from './callbacks.js';
import { circuitBreakerOpen, enterInLedger, imposedOutcome } from './gateway.js';
import { blankMethod } from './new-method.js';
import type { Gateway, Json, Transaction } from './records.js';
import { type State } from './state.js';
import { transactionReply, transactionView } from './transaction-view.js';

export const OFFSITE_OUTCOMES = ['succeeded', 'processing', 'failed_try', 'failed'] as const;
export type OffsiteOutcome = (typeof OFFSITE_OUTCOMES)[number];

const SETTLEMENT_MS = 5 * DAY_MS;
const ABANDONMENT_MS = DAY_MS;
const EURO_ONLY = new Set(['ideal', 'bancontact', 'eps', 'sepa_debit', 'sofort', 'giropay']);

const webUrl = z.url({ protocol: /^https?$/ });
const requestSchema = z.object({
  redirect_url: webUrl,
  callback_url: webUrl,
  callback_format: z.enum(['json', 'xml']).default('xml'),
  payment_method: z.object({
    payment_method_type: z.literal('stripe_apm'),
    apm_types: z.array(z.string().refine((type) => type !== 'card')).min(1),
  }),
});

type Draft = Pick<Transaction, 'amount' | 'currency' | 'orderId' | 'echo'>;

export function startOffsite(call: Call, gateway: Gateway, draft: Draft, fields: Json): Reply {
  const { state, environment } = call;
  const request = parse(requestSchema, fields);
  const imposed = imposedOutcome(call.fault, gateway);
  if (imposed === 'outage') throw circuitBreakerOpen();
  const apmTypes = request.payment_method.apm_types;
  const method = { ...blankMethod(state, environment.key, 'stripe_apm'), apmTypes };
  state.save(state.methods, method);

  const record = state.newRecord(environment.key);
  const transaction: Transaction = {
    ...record,
    ...draft,
    type: 'OffsitePurchase',
    state: 'pending',
    acted: false,
    gatewayToken: gateway.token,
    methodToken: method.token,
    gatewayTransactionId: `pi_${record.token}`,
    offsite: {
      redirectUrl: request.redirect_url,
      callbackUrl: request.callback_url,
      format: request.callback_format,
      clientSecret: `pi_${record.token}_secret_${state.newToken()}`,
    },
  };
  const supported =
    gateway.type === 'stripe_payment_intents' || (gateway.type === 'test' && state.readings.offsiteOnTestGateway);
  if (!supported || gateway.redacted) {
    transaction.state = 'failed';
    transaction.failure = {
      key: 'payment_method_not_supported',
      message: 'The gateway does not take this payment method.',
    };
  } else if (draft.currency !== 'EUR' && apmTypes.some((type) => EURO_ONLY.has(type))) {
    transaction.state = 'gateway_setup_failed';
    transaction.decline = { errorCode: 'invalid_request_error', message: 'This payment method type takes only EUR.' };
  } else if (imposed === 'timeout_charged' || imposed === 'timeout_not_charged') {
    transaction.state = 'unknown';
  } else if (imposed !== undefined && imposed !== 'approve') {
    transaction.state = 'gateway_setup_failed';
  } else if (state.readings.abandonedOffsiteExpires) {
    state.schedule({ kind: 'expire_offsite', token: record.token }, ABANDONMENT_MS);
  }
  state.saveTransaction(transaction);
  return transactionReply(state, transaction);
}

export function changeOffsite(
  state: State,
  transaction: Transaction,
  to: 'succeeded' | 'processing' | 'pending' | 'gateway_processing_failed',
): void {
  transaction.state = to;
  transaction.acted = to === 'succeeded' || to === 'processing';
  if (to === 'gateway_processing_failed') {
    transaction.decline = { errorCode: 'payment_intent_payment_attempt_failed', message: 'The payment failed.' };
  }
  enterInLedger(transaction, 'charge', to === 'processing' ? 'authorized' : 'captured');
  state.saveTransaction(transaction);
  if (to === 'processing') state.schedule({ kind: 'settle_offsite', token: transaction.token }, SETTLEMENT_MS);
  if (transaction.offsite === undefined) return;
  const { callbackUrl: url, format } = transaction.offsite;
  const entry = transactionView(state, transaction);
  queueCallback(state, { environmentKey: transaction.environmentKey, url, format, entry }, true);
}

/** The payer's visit to the bank. One that is no longer payable only leads back. */
export function payOffsite(state: State, token: string, outcome: OffsiteOutcome): { returnUrl: string } {
  const transaction = state.transaction(token);
  if (transaction.offsite === undefined) throw new Error(`${token} is not an offsite purchase.`);
  const to = outcome === 'failed_try' ? 'pending' : outcome === 'failed' ? 'gateway_processing_failed' : outcome;
  if (transaction.state === 'pending') changeOffsite(state, transaction, to);
  const url = new URL(transaction.offsite.redirectUrl);
  url.searchParams.set('transaction_token', token);
  return { returnUrl: url.href };
}

/** Ends the payment if it still is in the given state, and says whether it was. */
export function endOffsite(state: State, token: string, from: 'pending' | 'processing', succeeded: boolean): boolean {
  const transaction = state.transaction(token);
  if (transaction.state !== from) return false;
  changeOffsite(state, transaction, succeeded ? 'succeeded' : 'gateway_processing_failed');
  return true;
}
