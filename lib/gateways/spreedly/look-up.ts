// Finds out what became of an operation. Spreedly has no idempotency key, so this is all that follows a lost reply.
import { MINUTE } from '#lib/base/core/time.js';
import type { Finding, Operation } from '../gateway.js';
import { GATEWAY_TIME_MAX_MS, type Spreedly } from './connection.js';
import { type Scan, scan } from './lists.js';
import { conclude, positionOf, show, wholeChain } from './outcomes.js';
import type { Transaction } from './replies.js';
import { TRANSACTION_TYPES } from './requests.js';
import { readState } from './states.js';

/** By then three gateways have had their time, and the lists have had some to catch up. */
const CHAIN_OVER_MS = 3 * GATEWAY_TIME_MAX_MS + 2 * MINUTE;

/** The gateways that Spreedly can ask for the true status of a purchase. */
const SYNCING_GATEWAYS =
  'mercado_pago d_local worldpay decidir global_collect paymentez flex_factor checkout_v2 paypal'.split(' ');

function isSameOperation(operation: Operation, transaction: Transaction): boolean {
  const { kind, amount, currency, parent } = operation;
  const { transaction_type: type = '', reference_token: parentToken = parent?.transactionId } = transaction;
  const isSameMoney = kind === 'void' || (transaction.amount === amount && transaction.currency_code === currency);
  return type.endsWith(TRANSACTION_TYPES[kind]) && isSameMoney && (!parent || parentToken === parent.transactionId);
}

async function synced(line: Spreedly, transaction: Transaction): Promise<Transaction> {
  const { token, state = '', gateway_type: type = '' } = transaction;
  if (!state.endsWith('unknown') || !SYNCING_GATEWAYS.includes(type)) return transaction;
  await line.call('Sync', 'PATCH', ['transactions', token]);
  return (await show(line, token)) ?? transaction;
}

async function concludeFrom(line: Spreedly, operation: Operation, known: Transaction[]): Promise<Finding> {
  const chain = await wholeChain(line, known);
  return conclude(line, operation, await Promise.all(chain.map((transaction) => synced(line, transaction))));
}

/** The shortest list that is sure to hold it. A card's list may leave out credits and voids. */
async function ownerOf(line: Spreedly, { token, parent }: Operation): Promise<string[]> {
  if (parent === undefined) return token === undefined ? [] : ['payment_methods', token];
  const gatewayToken = parent.transactionId && (await show(line, parent.transactionId))?.gateway_token;
  return gatewayToken ? ['gateways', gatewayToken] : [];
}

async function search(line: Spreedly, operation: Operation): Promise<Scan> {
  const { reference, sentAt: since, parent } = operation;
  const matches = ({ order_id: orderId }: Transaction): boolean => orderId === reference;
  const common = { since, after: parent?.transactionId, matches };
  const owner = await ownerOf(line, operation);
  const narrow = await scan(line, { ...common, owner });
  return narrow.end === 'absent' && owner.length > 0 ? scan(line, { ...common, owner: [] }) : narrow;
}

/** Whether a further gateway can no longer be tried after these. */
function isChainOver(found: Transaction[], ageMs: number): boolean {
  const isLast = (transaction: Transaction): boolean =>
    transaction.payment_snapshot === undefined ||
    positionOf(transaction) + 1 === transaction.payment_snapshot.gatewayCount;
  return ageMs >= CHAIN_OVER_MS || found.some(isLast);
}

export async function lookUp(line: Spreedly, operation: Operation): Promise<Finding> {
  if (operation.transactionId !== undefined) {
    const transaction = await show(line, operation.transactionId);
    return transaction ? concludeFrom(line, operation, [transaction]) : { kind: 'inconclusive' };
  }
  const { found, end, retryInMs } = await search(line, operation);
  if (found.length === 0) return end === 'complete' ? { kind: 'missing' } : { kind: 'inconclusive', retryInMs };
  if (!found.every((transaction) => isSameOperation(operation, transaction))) return { kind: 'inconclusive' };
  const isPaid = found.some((transaction) => readState(transaction) === 'succeeded');
  const isWhole = end === 'complete' && isChainOver(found, line.ctx.now() - operation.sentAt);
  // Newest first in the list; of two that went through, the later stands, as it does in a reply.
  return isPaid || isWhole ? concludeFrom(line, operation, found.toReversed()) : { kind: 'inconclusive', retryInMs };
}
