// What Spreedly's transactions say of one operation. With Recover there are up to three, one for each gateway tried.
import type { Operation, Pending, Try, Unknown, Verdict } from '../gateway.js';
import { keptCard } from './cards.js';
import { declineFrom, failureFrom } from './codes.js';
import { bodyOf, type Spreedly } from './connection.js';
import { gatewayField, heldCardFrom, type Transaction, transactionReplySchema } from './replies.js';
import { type Reading, readState } from './states.js';

const GATEWAYS = ['primary', 'backup', 'second_backup'] as const;
const TRIES_KEPT = 6;

export async function show(line: Spreedly, token: string): Promise<Transaction | undefined> {
  const transaction = bodyOf(await line.call('Show', 'GET', ['transactions', token]), transactionReplySchema);
  return transaction?.token === token ? transaction : undefined;
}

/** Adds the earlier tries that these name. One that cannot be read has no state, and so counts as unknown. */
export async function wholeChain(line: Spreedly, known: Transaction[]): Promise<Transaction[]> {
  const chain = new Map(known.map((transaction) => [transaction.token, transaction]));
  for (const { payment_snapshot: snapshot } of known) {
    const previous = snapshot?.previous.slice(0, GATEWAYS.length - 1) ?? [];
    for (const [position, token] of previous.entries()) {
      if (chain.has(token)) continue;
      const unread = { token, payment_snapshot: { previous: previous.slice(0, position) } } as Transaction;
      chain.set(token, (await show(line, token)) ?? unread);
    }
  }
  return [...chain.values()].sort((a, b) => positionOf(a) - positionOf(b));
}

export const positionOf = (transaction: Transaction): number => transaction.payment_snapshot?.previous.length ?? 0;

function refusalOf(transaction: Transaction, reading: Reading): Verdict & { kind: 'declined' | 'failed' } {
  const decline = reading === 'declined' ? declineFrom(transaction) : failureFrom(transaction);
  return { kind: decline.kind === 'error' ? 'failed' : 'declined', decline };
}

function tryOf(transaction: Transaction): Try {
  const reading = readState(transaction);
  const common = {
    gateway: GATEWAYS[positionOf(transaction)] ?? 'second_backup',
    gatewayType: transaction.gateway_type ?? null,
    transactionId: transaction.token,
  };
  if (reading === 'declined' || reading === 'failed') {
    const { kind: status, decline } = refusalOf(transaction, reading);
    return { ...common, status, decline };
  }
  return { ...common, status: reading === 'pending' ? 'processing' : reading, decline: null };
}

function pendingOf(transaction: Transaction): Pending {
  const { token: transactionId, state, checkout_url: url = null } = transaction;
  const isOffsite =
    transaction.transaction_type === 'OffsitePurchase' ||
    transaction.payment_method?.payment_method_type === 'stripe_apm';
  if (!isOffsite || state !== 'pending') return { kind: 'pending', transactionId, waitingFor: 'bank' };
  const clientSecret = gatewayField(transaction, 'client_secret') ?? null;
  const action = clientSecret === null && url === null ? undefined : { clientSecret, url };
  return { kind: 'pending', transactionId, waitingFor: 'payer', action };
}

async function approvalOf(line: Spreedly, operation: Operation, winner: Transaction): Promise<Verdict> {
  const { token, parent, saveCard } = operation;
  const method = token === undefined || parent ? undefined : ({ ...winner.payment_method, token } as const);
  return {
    kind: 'approved',
    transactionId: winner.token,
    gatewayTransactionId: winner.gateway_transaction_id?.slice(0, 200),
    authorizationCode: gatewayField(winner, 'authorization_code'),
    held: method && (saveCard ? await keptCard(line, method) : heldCardFrom(method)),
  };
}

/** Any success means paid. Otherwise anything open leaves it open, and only then does the last refusal count. */
export async function conclude(
  line: Spreedly,
  operation: Operation,
  chain: Transaction[],
): Promise<Verdict | Pending | Unknown> {
  const last = chain.at(-1);
  if (last === undefined) return { kind: 'unknown' };
  const tries = chain.length > 1 || last.payment_snapshot ? chain.slice(0, TRIES_KEPT).map(tryOf) : undefined;
  const winner = chain.findLast((transaction) => readState(transaction) === 'succeeded');
  const recoverNote = last.payment_snapshot?.note;
  if (winner) return { ...(await approvalOf(line, operation, winner)), tries, recoverNote };

  const readings = chain.map(readState);
  const isEarlierOpen = readings.slice(0, -1).some((reading) => reading === 'unknown' || reading === 'pending');
  const reading = readState(last);
  if (isEarlierOpen || reading === 'unknown') return { kind: 'unknown', transactionId: last.token, tries };
  if (reading === 'pending') return pendingOf(last);
  // A backup that was down says nothing about the card, and one that declines softly does not undo a hard decline.
  const refusals = chain.map((transaction) => refusalOf(transaction, readState(transaction)));
  const telling =
    refusals.findLast(({ decline }) => decline.kind === 'hard') ?? refusals.findLast(({ kind }) => kind === 'declined');
  return { ...(telling ?? refusalOf(last, reading)), tries, recoverNote };
}
