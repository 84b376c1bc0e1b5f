// What can be known of a transaction by now.
import { HOUR_MS } from '../time.js';
import type { Transaction } from './records.js';
import type { State } from './state.js';

/** Replaces an unknown result by what the gateway did. */
export function resolved(transaction: Transaction): Transaction {
  return { ...transaction, state: transaction.acted ? 'succeeded' : 'gateway_processing_failed' };
}

export function current(state: State, transaction: Transaction): Transaction {
  const due = state.readings.unknownResultResolvesItself && state.now() >= transaction.createdAt + HOUR_MS;
  return transaction.state === 'unknown' && due ? resolved(transaction) : transaction;
}

export function isInFlight(state: State, transaction: Transaction): boolean {
  return state.now() < (transaction.inFlightUntil ?? 0);
}
