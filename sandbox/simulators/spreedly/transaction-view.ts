import { header, nulls, type Reply, wholeSeconds } from './call.js';
import { ADDRESS_FIELDS, fullName, methodView, typed } from './method-view.js';
import { current, isInFlight } from './progress.js';
import type { Json, Snapshot, Transaction } from './records.js';
import { existing, type State, scoped } from './state.js';

const VERBS: Record<Transaction['type'], string> = {
  Purchase: 'purchase',
  OffsitePurchase: 'purchase',
  Authorization: 'authorize',
  Verification: 'verify',
  Capture: 'capture',
  Void: 'void',
  Credit: 'credit',
};
const UNSET = nulls([
  'ip',
  'description',
  'email',
  'merchant_name_descriptor',
  'merchant_location_descriptor',
  'merchant_profile_key',
  'sub_merchant_key',
  'warning',
  'application_id',
  'workflow_key',
]);
const UNSET_ADDRESS = nulls(['name', ...ADDRESS_FIELDS, 'email', 'metadata']);
const UNSET_RESPONSE = nulls([
  'avs_code',
  'avs_message',
  'cvv_code',
  'cvv_message',
  'error_detail',
  'fraud_review',
  'status',
]);
const UNSET_CREDENTIAL = nulls([
  'stored_credential_initiator',
  'stored_credential_reason_type',
  'stored_credential_alternate_gateway',
]);

export function messageOf(transaction: Transaction): { message: string; message_key?: string } {
  if (transaction.failure)
    return { message_key: `messages.${transaction.failure.key}`, message: transaction.failure.message };
  switch (transaction.state) {
    case 'succeeded':
      return { message_key: 'messages.transaction_succeeded', message: 'Succeeded!' };
    case 'pending':
      return { message_key: 'messages.transaction_pending', message: 'Pending' };
    case 'processing':
      return { message_key: 'messages.transaction_processing', message: 'Processing' };
    case 'unknown':
      return { message: 'The gateway did not respond in time.' };
    default:
      return {
        message: transaction.decline?.message ?? `Unable to process the ${VERBS[transaction.type]} transaction.`,
      };
  }
}

function responseView(transaction: Transaction): Json {
  const success = transaction.state === 'succeeded';
  return {
    ...UNSET_RESPONSE,
    success,
    message: success ? `Successful ${VERBS[transaction.type]}` : messageOf(transaction).message,
    pending: transaction.state === 'pending' || transaction.state === 'processing',
    result_unknown: transaction.state === 'unknown',
    error_code: transaction.decline?.errorCode ?? null,
    cancelled: false,
    created_at: wholeSeconds(transaction.createdAt),
    updated_at: wholeSeconds(transaction.updatedAt),
    network_transaction_id: null,
  };
}

export function snapshotView(state: State, transaction: Transaction, snapshot: Snapshot): Json {
  const { paymentToken, gatewayTokens, previousTokens } = snapshot;
  return {
    ...(state.readings.snapshotNames === 'current'
      ? { payment_token: paymentToken, gateway_tokens: gatewayTokens, previous_transaction_tokens: previousTokens }
      : { token: paymentToken, gateways: gatewayTokens, previous_transactions: previousTokens }),
    attempts: previousTokens.length + 1,
    mode: snapshot.mode,
    custom_error_used: snapshot.customErrorUsed,
    override_default_error_codes: snapshot.overridden,
    messages: snapshot.messages,
    created_at: wholeSeconds(transaction.createdAt),
    updated_at: wholeSeconds(transaction.updatedAt),
  };
}

function gatewayFields(state: State, transaction: Transaction, gatewayType: string): Json {
  const { offsite, decline } = transaction;
  if (offsite !== undefined) {
    const fields = { client_secret: offsite.clientSecret };
    return state.readings.clientSecretPlace === 'nested' ? { stripe_payment_intents: fields } : fields;
  }
  const fields = {
    ...(gatewayType === 'stripe_payment_intents' && {
      client_secret: `pi_${transaction.token}_secret_card`,
      data_id: `pi_${transaction.token}`,
      stripe_should_retry: 'false',
    }),
    ...(decline?.declineCode !== undefined && { decline_code: decline.declineCode }),
  };
  return Object.keys(fields).length === 0 ? {} : { [gatewayType]: fields };
}

function chargeFields(state: State, transaction: Transaction): Json {
  const method = existing(state.methods, transaction.methodToken);
  const { snapshot, offsite } = transaction;
  const urls = [{ referencing_transaction: [] }, { failover_transaction: [] }];
  return {
    ...UNSET_CREDENTIAL,
    retain_on_success: false,
    smart_routed: false,
    attempt_3dsecure: false,
    stored_credential_final_payment: false,
    protection_parameters: {},
    ...transaction.echo,
    payment_method_added: typed(state, transaction.echo.payment_method_added === true),
    api_urls: state.readings.apiUrlsShape === 'array' ? urls : { ...urls[0], ...urls[1] },
    shipping_address: { ...UNSET_ADDRESS, name: fullName(method) },
    payment_method: methodView(state, method),
    ...(snapshot && { payment_snapshot: snapshotView(state, transaction, snapshot) }),
    ...(offsite && {
      redirect_url: offsite.redirectUrl,
      callback_url: offsite.callbackUrl,
      checkout_url: `${state.settings.origin}/bank/${transaction.token}`,
      checkout_form: null,
      setup_response: { success: transaction.state !== 'gateway_setup_failed', message: null, error_code: null },
    }),
  };
}

function followOnFields(transaction: Transaction): Json {
  return {
    ...transaction.echo,
    reference_token: transaction.referenceToken,
    shipping_address: UNSET_ADDRESS,
    api_urls: transaction.type === 'Capture' ? [{ referencing_transaction: [] }] : [],
  };
}

export function transactionView(state: State, stored: Transaction): Json {
  const transaction = current(state, stored);
  const { type, state: outcome } = transaction;
  const gateway = existing(state.gateways, scoped(transaction.environmentKey, transaction.gatewayToken));
  const reachedGateway = transaction.failure === undefined;
  const view: Json = {
    ...header(transaction),
    ...UNSET,
    on_test_gateway: gateway.sandbox,
    succeeded: outcome === 'succeeded',
    state: outcome === 'unknown' ? state.readings.unknownResultState : outcome,
    transaction_type: type,
    order_id: transaction.orderId ?? null,
    gateway_token: gateway.token,
    gateway_type: gateway.type,
    gateway_transaction_id: outcome === 'unknown' ? null : (transaction.gatewayTransactionId ?? null),
    gateway_latency_ms: typed(state, reachedGateway ? 1 : null),
    gateway_specific_fields: {},
    gateway_specific_response_fields: gatewayFields(state, transaction, gateway.type),
    risk_data: {},
    merchant_metadata: {},
    customer_data: {},
    order_data: {},
    ...messageOf(transaction),
    ...(type !== 'Void' && { currency_code: transaction.currency }),
    ...(type !== 'Void' && type !== 'Verification' && { amount: transaction.amount, local_amount: null }),
    ...(transaction.referenceToken === undefined ? chargeFields(state, transaction) : followOnFields(transaction)),
    ...(reachedGateway && { response: responseView(transaction) }),
  };
  if (!isInFlight(state, transaction)) return view;
  const { response, message_key, ...known } = view;
  return { ...known, state: 'created', succeeded: false, message: null, gateway_transaction_id: null };
}

export function transactionReply(state: State, transaction: Transaction): Reply {
  const { successStatus, pendingStatus, unknownResultStatus, declineStatus, creditReplyRoot } = state.readings;
  const status = {
    succeeded: successStatus,
    pending: pendingStatus,
    processing: pendingStatus,
    unknown: unknownResultStatus,
    gateway_processing_failed: declineStatus,
    gateway_setup_failed: 422,
    failed: 422,
  }[transaction.state];
  const view = transactionView(state, transaction);
  const asList = transaction.type === 'Credit' && creditReplyRoot === 'transactions';
  return { status, body: asList ? { transactions: [view] } : { transaction: view } };
}
