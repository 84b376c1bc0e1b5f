import { askIssuer, findToken, redeem } from './cards.js';
import { readFees } from './fees.js';
import { cents, ILLEGAL_AMOUNT, optional, readLists, readTags, text } from './fields.js';
import type { Message } from './gateway.js';
import type { Fees, Tags, Token, Transaction } from './records.js';
import { findTransactions, isReferenceUsed, openBatch, transact } from './transactions.js';
import { dollars, type Reply, refuse, success } from './wire.js';

function readAmount({ fields, gateway }: Message, least = 1): number {
  const amount = cents(fields, 'AMT', ILLEGAL_AMOUNT) ?? refuse('1011', 'MISSING AMT');
  return amount < least || amount > gateway.readings.amountCeilingCents ? refuse(...ILLEGAL_AMOUNT) : amount;
}

function readReference({ fields }: Message): string {
  const reference = optional(fields, 'REF', /^[A-Za-z0-9/-]+$/, ['1031', 'BAD CHAR IN REF']);
  if (reference === undefined) refuse('1031', 'MISSING REF');
  return reference.length < 5 || reference.length > 40 ? refuse('1031', 'INVALID REF LEN') : reference;
}

function readToken(message: Message): Token {
  if (['CARD', 'CVV2', 'TRACK'].some((name) => name in message.fields)) refuse('1032', 'CARD DATA ERROR');
  return findToken(message, text(message.fields, 'TOKEN')) ?? refuse('1032', 'INVALID TOKEN');
}

function refuseSplit({ fields }: Message): void {
  if ('SPLIT' in fields) refuse('1040', 'TRAN TYPE CANNOT SPLIT');
}

function readDetails(message: Message, type: string, amount: number): Fees & Tags {
  if (type === 'A' || type === 'P') refuseSplit(message);
  if (type === 'R' && 'USERFEE' in message.fields) refuse('1037', 'USERFEE NOT ALLOWED');
  return {
    ...readTags(message, { other: '1000', email: ['1000', 'INVALID CUSTEMAIL'], invoice: ['1036', 'INVALID INV LEN'] }),
    ...readFees(message, amount, type === 'S' ? 'sale' : 'other'),
    lists: readLists(message.fields, amount, '1000'),
  };
}

function resultOf(transaction: Transaction, amount: number): Reply {
  const { authorization, token, cardHash, id } = transaction;
  const card = { TOKEN: token, HASH: cardHash, GATEREF: id };
  if (transaction.status === 'declined') return { TEXT: transaction.response, CODE: '0205', ...card };
  return success(`${authorization} $${dollars(amount)}`, {
    AUTH: transaction.kind === 'charge' ? authorization : undefined,
    ...card,
  });
}

/** Sale, Auth Only, Pre-Auth and Refund. Nothing ties a refund to a sale, so nothing caps it. */
export function newTransaction(message: Message, type: 'S' | 'A' | 'P' | 'R'): Reply {
  const amount = readAmount(message);
  const reference = readReference(message);
  const details = readDetails(message, type, amount);
  if (message.gateway.readings.resendChecksFirst === 'token') readToken(message);
  if (isReferenceUsed(message, reference)) refuse('1035', 'DUPLICATE REF');
  const needsE = message.fields.TYPE === 'S' && message.gateway.readings.storedTokenSale === 'E';
  if (needsE && readToken(message).oneTime === undefined) refuse('1032', 'INVALID TOKEN');
  const token = redeem(message, readToken(message));
  const approvedAs = type === 'S' || type === 'R' ? 'captured' : 'authorized';
  return resultOf(transact(message, { type, amount, reference, token, approvedAs, details }), amount);
}

/** Capturing nothing releases the hold. */
function captureHold(message: Message, hold: Transaction, type: 'C' | 'F', amount: number): Reply {
  if (amount > hold.amount) refuse(...ILLEGAL_AMOUNT);
  const { userFee, platformFee, platformCharge, ...tags } = readDetails(message, type, amount);
  const sentTags = Object.entries(tags).filter(([, value]) => value !== undefined);
  Object.assign(hold, Object.fromEntries(sentTags), { userFee, platformFee, platformCharge });
  hold.status = amount === 0 ? 'voided' : 'captured';
  if (amount > 0) hold.amount = amount;
  hold.batch = openBatch(message);
  hold.steps.push({ type, amount, at: message.at, server: message.server });
  message.gateway.saveTransaction(hold);
  return resultOf(hold, amount);
}

export function completion(message: Message): Reply {
  const amount = readAmount(message, 0);
  const reference = readReference(message);
  const { card } = readToken(message);
  const hold = findTransactions(message, reference).find(
    ({ steps, status, cardHash }) => steps[0].type === 'P' && status === 'authorized' && cardHash === card.hash,
  );
  return captureHold(message, hold ?? refuse('1016', 'COMP NO MATCH'), 'C', amount);
}

export function forcePost(message: Message): Reply {
  const { fields, gateway, terminal } = message;
  const amount = readAmount(message);
  if (text(fields, 'REF') !== undefined) readReference(message);
  const authorization = optional(fields, 'AUTH', /^[A-Za-z0-9]{6}$/, ['1029', 'ILLEGAL AUTH']);
  const hold = gateway.index(terminal.terminalId).authOnly.get(authorization ?? refuse('1029', 'MISSING AUTH'));
  const { card } = readToken(message);
  if (hold?.status !== 'authorized' || hold.cardHash !== card.hash || !gateway.knows(message, hold.steps[0])) {
    refuse('1029', 'INVALID AUTH');
  }
  return captureHold(message, hold, 'F', amount);
}

/** Void and Refund Void: the whole amount, while the batch is open. */
export function voidTransaction(message: Message, type: 'V' | 'M'): Reply {
  refuseSplit(message);
  const candidates = findTransactions(message, readReference(message));
  const amount = text(message.fields, 'AMT') === undefined ? undefined : readAmount(message);
  const card = text(message.fields, 'TOKEN') === undefined ? undefined : readToken(message).card;
  const found = candidates.findLast(({ status }) => status === 'captured' || status === 'authorized');
  if (found === undefined) refuse('1017', 'VOID NO MATCH');
  if (found.status !== 'captured' || found.kind !== (type === 'V' ? 'charge' : 'refund')) {
    refuse('1017', 'NOT VOIDABLE TYPE');
  }
  const matches = (amount ?? found.amount) === found.amount && (card?.hash ?? found.cardHash) === found.cardHash;
  if (!matches || found.batch !== openBatch(message)) refuse('1017', 'VOID NO MATCH');
  found.status = 'voided';
  found.steps.push({ type, amount: found.amount, at: message.at, server: message.server });
  message.gateway.saveTransaction(found);
  return success('VOIDED', { GATEREF: found.id });
}

export function tokenize(message: Message): Reply {
  refuseSplit(message);
  const token = redeem(message, readToken(message));
  const decline = askIssuer(message, token.card, 'save');
  return decline === undefined
    ? success('TOKENIZED', { TOKEN: token.value, HASH: token.card.hash })
    : refuse('0205', decline);
}

export function settlement(message: Message): Reply {
  const { gateway, terminal } = message;
  const open = openBatch(message);
  const index = gateway.index(terminal.terminalId);
  if (index.transactions.findLast(({ batch, status }) => batch === open && status === 'captured') === undefined) {
    refuse('1033', 'NOTHING TO SETTLE');
  }
  terminal.settlements.push(message.at);
  gateway.terminals.set(terminal.terminalId, terminal);
  return success('SETTLED');
}
