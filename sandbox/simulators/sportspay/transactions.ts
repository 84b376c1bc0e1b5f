import { easternDay } from './calendar.js';
import { askIssuer } from './cards.js';
import type { Context } from './gateway.js';
import type { Fees, Tags, Token, Transaction } from './records.js';

interface Attempt {
  type: string;
  amount: number;
  reference: string;
  token: Token;
  /** The status if the issuer approves. */
  approvedAs: 'captured' | 'authorized';
  details: Fees & Tags & { scheduleId?: string };
}

/** A batch closes at midnight Eastern, and on a Settlement message. */
export function openBatch({ terminal, at }: Context): string {
  return `${easternDay(at)}/${terminal.settlements.length}`;
}

/** Puts a charge or refund to the issuer, and books the answer. */
export function transact(context: Context, attempt: Attempt): Transaction {
  const { gateway, terminal, at, server } = context;
  const { type, amount, reference, token } = attempt;
  const kind = type === 'R' ? 'refund' : 'charge';
  const decline = askIssuer(context, token.card, kind);
  const serial = gateway.transactions.size + 1;
  const transaction: Transaction = {
    ...attempt.details,
    id: `${gateway.randomHex(8)}${serial.toString(36).padStart(6, '0')}`,
    terminalId: terminal.terminalId,
    kind,
    amount,
    reference,
    status: decline === undefined ? attempt.approvedAs : 'declined',
    at,
    token: token.value,
    last4: token.card.last4,
    cardHash: token.card.hash,
    authorization: decline === undefined ? `T${String(serial % 100_000).padStart(5, '0')}` : '',
    response: decline ?? 'APPROVED',
    batch: openBatch(context),
    steps: [{ type, amount, at, server }],
  };
  gateway.saveTransaction(transaction);
  return transaction;
}

/** The transactions under a reference that this server knows of, oldest first. */
export function findTransactions(context: Context, reference: string): Transaction[] {
  const { gateway, terminal } = context;
  const all = gateway.index(terminal.terminalId).byReference.get(reference) ?? [];
  return all.filter((transaction) => gateway.knows(context, transaction.steps[0]));
}

export function isReferenceUsed(context: Context, reference: string): boolean {
  const { referenceGuard, declineUsesReference } = context.gateway.readings;
  return findTransactions(context, reference).some(
    ({ status, batch }) =>
      (declineUsesReference || status !== 'declined') && (referenceGuard === 'forever' || batch === openBatch(context)),
  );
}
