import * as z from 'zod';
import { type Call, refusal } from './call.js';
import type { Gateway, Snapshot, Transaction } from './records.js';
import { type State, scoped } from './state.js';
import { messageOf } from './transaction-view.js';

const BACKUPS_MAX = 2;
const TYPES_WITH_ERROR_TABLE = new Set([
  'adyen',
  'braintree',
  'checkout_v2',
  'conekta',
  'cyber_source',
  'd_local',
  'nmi',
  'orbital',
  'stripe',
  'stripe_payment_intents',
  'worldpay',
  'test',
]);
const FALLBACK = "The primary gateway does not support 'standard' retry mode. 'outage_only' mode will be used.";

const codes = z.array(z.string()).default([]);
const customErrorsSchema = z.object({
  error_codes: codes,
  messages: codes,
  additional_data: codes,
  override_error_codes: z.boolean().default(false),
});
export const retrySchema = z.object({
  gateway_tokens: z.array(z.string()).min(1).optional(),
  mode: z.enum(['standard', 'outage_only']).default('standard'),
  custom_errors: z.record(z.string(), customErrorsSchema).optional(),
});

interface Chain {
  /** The gateways that may be tried, primary first. */
  gateways: Gateway[];
  snapshot?: Snapshot;
  custom?: z.output<typeof customErrorsSchema>;
}

export function planChain({ state, environment }: Call, primary: Gateway, retry?: z.output<typeof retrySchema>): Chain {
  if (retry?.gateway_tokens === undefined) return { gateways: [primary] };
  if (retry.gateway_tokens.length > BACKUPS_MAX && state.readings.thirdBackup === 'refused') {
    throw refusal(422, 'too_many_retry_gateways', 'At most two retry gateways are allowed.');
  }
  const backups = retry.gateway_tokens.slice(0, BACKUPS_MAX).map((token) => {
    const gateway = state.gateways.get(scoped(environment.key, token));
    if (gateway === undefined)
      throw refusal(422, 'invalid_retry_gateway', `Unable to find the retry gateway ${token}.`);
    return gateway;
  });
  const hasTable = TYPES_WITH_ERROR_TABLE.has(primary.type);
  const fallsBack = !hasTable && retry.mode === 'standard';
  if (fallsBack && state.readings.unsupportedPrimary === 'refused') {
    throw refusal(422, 'unsupported_retry_gateway', "The primary gateway does not support 'standard' retry mode.");
  }
  const mixed = backups.some((backup) => backup.sandbox !== primary.sandbox);
  const customApplies = hasTable && (retry.mode === 'standard' || state.readings.customErrorsInOutageOnly);
  const custom = customApplies ? retry.custom_errors?.[primary.type] : undefined;
  const gateways = [primary, ...backups];
  const snapshot: Snapshot = {
    paymentToken: state.newToken(),
    gatewayTokens: gateways.map((gateway) => gateway.token),
    previousTokens: [],
    mode: hasTable ? retry.mode : 'outage_only',
    customErrorUsed: false,
    overridden: custom?.override_error_codes ?? false,
    messages: {
      ...(fallsBack && { retry_fallback: FALLBACK }),
      ...(mixed && { retry_skipped: 'Production and sandbox gateways cannot be mixed. Nothing was retried.' }),
    },
  };
  return { gateways: mixed ? [primary] : gateways, snapshot, custom };
}

function matchesCustom(state: State, { custom, gateways }: Chain, attempt: Transaction): boolean {
  if (custom === undefined || attempt.decline === undefined) return false;
  const { errorCode, declineCode } = attempt.decline;
  const { message } = messageOf(attempt);
  const type = gateways[0]?.type;
  const spellings = [errorCode];
  if (type === 'test' && errorCode === 'insufficient_funds') spellings.push('hard_decline');
  if (type === 'test' && errorCode === 'generic_decline') spellings.push('soft_decline');
  if (type === 'braintree') spellings.push(message.slice(0, 4));
  const inPart = state.readings.customMessagesMatch === 'part';
  return (
    custom.error_codes.some((code) => spellings.includes(code)) ||
    custom.additional_data.some((code) => code === declineCode) ||
    custom.messages.some((listed) => (inPart ? message.includes(listed) : message === listed))
  );
}

/** Why the next gateway is tried after this attempt, if it is. */
export function reasonToRetry(state: State, chain: Chain, attempt: Transaction): 'built_in' | 'custom' | undefined {
  const { snapshot } = attempt;
  if (snapshot === undefined || attempt.state === 'succeeded') return undefined;
  const { backupTimeoutTriesNext, primaryTimeoutTriesNext, standardModeRetries } = state.readings;
  if (snapshot.previousTokens.length > 0) {
    return attempt.state !== 'unknown' || backupTimeoutTriesNext ? 'built_in' : undefined;
  }
  if (attempt.state === 'unknown') return primaryTimeoutTriesNext ? 'built_in' : undefined;
  if (attempt.decline === undefined) return undefined;
  if (matchesCustom(state, chain, attempt)) return 'custom';
  if (snapshot.overridden) return undefined;
  const soft = attempt.decline.class === 'soft' || standardModeRetries === 'any_failure';
  return attempt.decline.class === 'outage' || (soft && snapshot.mode === 'standard') ? 'built_in' : undefined;
}
