import { isIP } from 'node:net';
import * as z from 'zod';
import { SECOND_MS } from '../time.js';
import { type Call, type Refusal, refusal } from './call.js';
import { DECLINES } from './cards.js';
import { text } from './new-method.js';
import type { Decline, Gateway, Outcome, Transaction } from './records.js';
import { type State } from './state.js';

export const amountSchema = z.int().min(0);
export const currencySchema = z.string().regex(/^[A-Z]{3}$/);

/** What every call to a gateway may carry, and its reply repeats. */
export const echoSchema = z.object({
  description: z.string().nullish(),
  email: z.string().nullish(),
  ip: z
    .string()
    .refine((ip) => ip === 'omit' || isIP(ip) !== 0)
    .nullish(),
  merchant_name_descriptor: z.string().nullish(),
  merchant_location_descriptor: z.string().nullish(),
  sub_merchant_key: z.string().nullish(),
  gateway_specific_fields: z.record(z.string(), z.looseObject({})).optional(),
  transaction_metadata: z
    .record(z.string().max(50), z.union([z.string().max(500), z.number(), z.boolean()]))
    .optional(),
});
export const orderIdSchema = text.nullish().transform((orderId) => orderId ?? undefined);

export const REDACTED_GATEWAY = {
  key: 'cannot_use_redacted_gateway',
  message: "Unable to use a gateway because it's been redacted.",
};

export function circuitBreakerOpen(): Refusal {
  return refusal(503, 'circuit_breaker_open', 'The gateway is unavailable. Please try again in 30 seconds.');
}

/** The outcome that an injected fault or the gateway's set behaviour imposes, whatever the card. */
export function imposedOutcome(fault: Call['fault'], gateway: Gateway): Outcome | undefined {
  if (fault === 'outage') return 'outage';
  if (fault === 'decline') return 'insufficient_funds';
  if (fault === 'unlisted_refusal') return { errorCode: 'E417', message: 'Request rejected by host rule 417' };
  if (fault === 'not_set_up') return { errorCode: '', message: 'Braintree::AuthenticationError' };
  if (fault === 'hidden_success') return 'timeout_charged';
  return gateway.behaviour === 'normal' ? undefined : gateway.behaviour;
}

/** Each gateway words the same decline in its own way. */
function inGatewayWords(state: State, gateway: Gateway, name: keyof typeof DECLINES): Decline {
  const { braintree, ...decline } = DECLINES[name];
  if (name === 'outage') return decline;
  if (gateway.type === 'braintree') {
    const message = decline.message ?? 'Processor Declined';
    return state.readings.braintreeCodeIn === 'message'
      ? { ...decline, errorCode: '', message: `${braintree} ${message}` }
      : { ...decline, errorCode: braintree, message };
  }
  if (!gateway.type.startsWith('stripe') || name === 'expired_card') return decline;
  return { ...decline, errorCode: 'card_declined', declineCode: decline.errorCode || 'do_not_honor' };
}

type Result = Pick<Transaction, 'state' | 'acted' | 'decline' | 'gatewayTransactionId' | 'inFlightUntil'>;

export function resultOf({ state, fault }: Call, gateway: Gateway, outcome: Outcome): Result {
  const flightMs = fault === 'lose_reply' ? state.readings.secondsInFlightAfterDisconnect * SECOND_MS : 0;
  const inFlightUntil = flightMs === 0 ? undefined : state.now() + flightMs;
  if (outcome === 'timeout_not_charged') return { state: 'unknown', acted: false, inFlightUntil };
  if (outcome === 'approve' || outcome === 'timeout_charged') {
    const gatewayTransactionId = String(state.transactions.size + 1);
    return { state: outcome === 'approve' ? 'succeeded' : 'unknown', acted: true, gatewayTransactionId, inFlightUntil };
  }
  const decline = typeof outcome === 'string' ? inGatewayWords(state, gateway, outcome) : outcome;
  return { state: 'gateway_processing_failed', acted: false, decline, inFlightUntil };
}

/** An outage or a lost request leaves nothing in the gateway's books. */
export function enterInLedger(
  transaction: Transaction,
  kind: 'charge' | 'refund',
  status: 'captured' | 'authorized',
): void {
  const { acted, decline, amount, orderId, token } = transaction;
  if (!acted && (decline === undefined || decline.class === 'outage')) return;
  transaction.line = { kind, amount, reference: orderId ?? token, status: acted ? status : 'declined' };
}
