import * as z from 'zod';
import { withAuthenticatedCard } from './authentication.js';
import { type Call, findGateway, owned, parse, type Reply, refusal } from './call.js';
import { TEST_CARDS, VERIFIES_BUT_HAS_NO_FUNDS } from './cards.js';
import { findReference } from './follow-ons.js';
import {
  amountSchema,
  circuitBreakerOpen,
  currencySchema,
  echoSchema,
  enterInLedger,
  imposedOutcome,
  orderIdSchema,
  REDACTED_GATEWAY,
  resultOf,
} from './gateway.js';
import { storageState } from './method-view.js';
import { addMethod } from './new-method.js';
import { changeOffsite, startOffsite } from './offsite.js';
import type { Gateway, Json, Method, Outcome, Transaction } from './records.js';
import { planChain, reasonToRetry, retrySchema } from './recover.js';
import { existing, type State } from './state.js';
import { transactionReply } from './transaction-view.js';

const envelope = z.object({ transaction: z.looseObject({}) });
const chargeEchoSchema = echoSchema.extend({
  retain_on_success: z.boolean().optional(),
  attempt_3dsecure: z.boolean().optional(),
  stored_credential_initiator: z.enum(['cardholder', 'merchant']).nullish(),
  stored_credential_reason_type: z.enum(['recurring', 'unscheduled', 'installment']).nullish(),
});
const verifySchema = z.object({ order_id: orderIdSchema, currency_code: currencySchema.optional() });
const paySchema = verifySchema.extend({
  amount: amountSchema,
  currency_code: currencySchema,
  retry: retrySchema.optional(),
});
const simulatedSchema = z.object({
  test: z.object({ simulate_decline: z.enum(['hard_decline', 'soft_decline', 'outage']) }),
});
const INVALID_METHOD = { key: 'payment_method_invalid', message: 'The payment method is invalid.' };

function sourceOf(call: Call, fields: Json): Method {
  const { state, environment } = call;
  const token = fields.payment_method_token;
  if (token === undefined) return existing(state.methods, addMethod(state, environment.key, fields).methodToken);
  const method = typeof token === 'string' ? owned(call, state.methods, token) : undefined;
  if (method === undefined) {
    const message = 'There is no payment method corresponding to the specified payment method token.';
    throw refusal(422, 'payment_method_not_found', message);
  }
  if (!isChargeable(state, method) && state.readings.chargingRedactedCard === 'errors') {
    throw refusal(422, INVALID_METHOD.key, INVALID_METHOD.message);
  }
  return method;
}

function isChargeable(state: State, method: Method): boolean {
  const storage = storageState(state, method);
  const spent = storage === 'used' && state.readings.chargedCachedCard === 'used_once';
  return storage !== 'redacted' && !spent && method.apmTypes === undefined;
}

function cardOutcome(state: State, method: Method, type: Transaction['type']): Outcome {
  if (method.accountClosed === true) return 'closed_account';
  const set = state.cardOutcomes.get(method.number);
  if (set !== undefined) return set;
  if (method.year !== null && Date.UTC(method.year, method.month ?? 12) <= state.now()) return 'expired_card';
  if (type === 'Verification' && method.number === VERIFIES_BUT_HAS_NO_FUNDS) return 'approve';
  return TEST_CARDS.get(method.number) ?? 'approve';
}

type Draft = Pick<Transaction, 'type' | 'amount' | 'currency' | 'orderId' | 'echo' | 'snapshot'>;

function attempt(call: Call, gateway: Gateway, method: Method, draft: Draft): Transaction {
  const { state } = call;
  const base = {
    ...state.newRecord(method.environmentKey),
    ...draft,
    gatewayToken: gateway.token,
    methodToken: method.token,
  };
  const failure = gateway.redacted ? REDACTED_GATEWAY : isChargeable(state, method) ? undefined : INVALID_METHOD;
  if (failure !== undefined) return { ...base, state: 'failed', acted: false, failure };

  const isPrimary = (draft.snapshot?.previousTokens.length ?? 0) === 0;
  const simulates = gateway.type === 'test' && (isPrimary || state.readings.simulateDeclineHitsBackups);
  const fields = simulates ? draft.echo.gateway_specific_fields : undefined;
  const simulated = fields === undefined ? undefined : simulatedSchema.safeParse(fields).data?.test.simulate_decline;
  const imposed = imposedOutcome(isPrimary ? call.fault : undefined, gateway);
  if (imposed === 'outage' && draft.snapshot === undefined) throw circuitBreakerOpen();
  const outcome = imposed ?? simulated ?? cardOutcome(state, method, draft.type);
  const transaction: Transaction = { ...base, ...resultOf(call, gateway, outcome) };
  if (draft.type !== 'Verification') {
    enterInLedger(transaction, 'charge', draft.type === 'Authorization' ? 'authorized' : 'captured');
  }
  return transaction;
}

function afterUse(state: State, method: Method, last: Transaction, fields: Json): void {
  if (last.state === 'failed') return;
  const succeeded = last.state === 'succeeded';
  if (fields.continue_caching !== true && (succeeded || state.readings.failedChargeWipesCvv)) method.cvv = undefined;
  if (succeeded) {
    const usesUp = last.type !== 'Verification' && state.readings.chargedCachedCard !== 'stays_cached';
    method.lastUsedAt = state.now();
    if (fields.retain_on_success === true) method.storageState = 'retained';
    else if (usesUp && method.storageState === 'cached') method.storageState = 'used';
  }
  state.save(state.methods, method);
}

function checkThreeDSecure(fields: Json): void {
  if (fields.sca_provider_key === undefined) return;
  throw fields.attempt_3dsecure === true
    ? refusal(
        422,
        'unsupported_flag_with_spreedly_3ds_authentication',
        'attempt_3dsecure cannot be used with an SCA provider.',
      )
    : refusal(422, 'sca_provider_not_found', 'Unable to find the specified SCA provider.');
}

export function charge(call: Call, type: 'Purchase' | 'Authorization' | 'Verification'): Reply {
  const { state } = call;
  const primary = findGateway(call);
  const fields = withAuthenticatedCard(call, parse(envelope, call.body).transaction);
  const request =
    type === 'Verification'
      ? { ...parse(verifySchema, fields), amount: 0, retry: undefined }
      : parse(paySchema, fields);
  const echo = { ...parse(chargeEchoSchema, fields), payment_method_added: fields.payment_method_token === undefined };
  const draft = {
    type,
    amount: request.amount,
    currency: request.currency_code ?? null,
    orderId: request.order_id,
    echo,
  };
  checkThreeDSecure(fields);
  if (type === 'Purchase' && fields.payment_method !== undefined) return startOffsite(call, primary, draft, fields);

  const chain = planChain(call, primary, request.retry);
  const method = sourceOf(call, fields);
  if (method.type === 'google_pay' && echo.attempt_3dsecure === true) {
    throw refusal(422, 'unsupported_flag_with_google_pay', 'attempt_3dsecure cannot be used with Google Pay.');
  }
  let last = attempt(call, primary, method, { ...draft, snapshot: chain.snapshot });
  state.saveTransaction(last);
  for (const backup of chain.gateways.slice(1)) {
    const reason = reasonToRetry(state, chain, last);
    if (reason === undefined || last.snapshot === undefined) break;
    const snapshot = {
      ...last.snapshot,
      previousTokens: [...last.snapshot.previousTokens, last.token],
      customErrorUsed: last.snapshot.customErrorUsed || reason === 'custom',
    };
    last = attempt(call, backup, method, { ...draft, snapshot });
    state.saveTransaction(last);
  }
  afterUse(state, method, last, fields);
  return transactionReply(state, last);
}

export function purchaseByReference(call: Call): Reply {
  const { gatewayToken, methodToken, currency } = findReference(call);
  const fields = parse(envelope, call.body).transaction;
  const transaction = { currency_code: currency, ...fields, payment_method_token: methodToken };
  return charge({ ...call, token: gatewayToken, body: { transaction } }, 'Purchase');
}

/** Pays a pending offsite purchase by card instead. */
export function confirmByCard(call: Call): Reply {
  const { state } = call;
  const pending = owned(call, state.transactions, call.token);
  if (pending?.type !== 'OffsitePurchase' || pending.state !== 'pending') {
    throw refusal(422, 'transaction_not_pending', 'Only a pending offsite purchase can be confirmed.');
  }
  const method = sourceOf(call, parse(envelope, call.body).transaction);
  const approves = isChargeable(state, method) && cardOutcome(state, method, 'Purchase') === 'approve';
  changeOffsite(state, pending, approves ? 'succeeded' : 'pending');
  return transactionReply(state, pending);
}
