import * as z from 'zod';
import { DAY_MS } from '../time.js';
import { type Call, fieldError, findGateway, notFound, owned, parse, Refusal, type Reply, refusal } from './call.js';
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
import { current, isInFlight } from './progress.js';
import type { Outcome, Transaction } from './records.js';
import { type State } from './state.js';
import { transactionReply } from './transaction-view.js';

type FollowOn = 'Capture' | 'Void' | 'Credit';

/** The test gateway fails a capture or credit of this amount. */
const FAILING_AMOUNT = 44;

const requestSchema = z.object({
  transaction: echoSchema
    .extend({ amount: amountSchema.optional(), currency_code: currencySchema.optional(), order_id: orderIdSchema })
    .prefault({}),
});

/** Why a gateway would not do it, and what becomes of the request then. */
interface Objection {
  message: string;
  handling: 'declined' | 'allowed' | 'refused';
}

export function findReference(call: Call): Transaction {
  const parent = owned(call, call.state.transactions, call.token);
  if (parent === undefined || parent.type === 'ExportPaymentMethods') notFound('reference transaction');
  if (current(call.state, parent).state !== 'succeeded' || isInFlight(call.state, parent)) {
    const message = 'The reference transaction did not succeed. Only successful reference transactions are permitted.';
    throw refusal(422, 'reference_transaction_failed', message);
  }
  return parent;
}

/** The follow-ons of one type that took effect and were not voided since. */
function standing(state: State, parent: Transaction, type: FollowOn): Transaction[] {
  return state
    .transactionsUnder(parent.token)
    .filter((child) => child.type === type && child.acted && standing(state, child, 'Void').length === 0);
}

function declined(message: string): Objection {
  return { message, handling: 'declined' };
}

function objectionTo(state: State, type: FollowOn, parent: Transaction, amount: number): Objection | undefined {
  const { readings } = state;
  const credited = standing(state, parent, 'Credit').reduce((sum, credit) => sum + credit.amount, 0);
  const captured = standing(state, parent, 'Capture').length > 0;
  if (standing(state, parent, 'Void').length > 0) {
    return {
      message: 'The transaction has been voided.',
      handling: type === 'Void' ? readings.repeatedVoids : 'declined',
    };
  }
  if (type === 'Void') {
    if (parent.type === 'OffsitePurchase' || parent.type === 'Void') return declined('This cannot be voided.');
    return captured || credited > 0 ? declined('The transaction has been captured or refunded.') : undefined;
  }
  if (type === 'Credit') {
    if (!['Purchase', 'OffsitePurchase', 'Capture'].includes(parent.type)) {
      return declined('Only a purchase or a capture can be refunded.');
    }
    if (credited + amount <= parent.amount) return undefined;
    return { message: 'The amount is more than is left to refund.', handling: readings.overRefunds };
  }
  if (parent.type !== 'Authorization') return declined('Only an authorization can be captured.');
  if (amount > parent.amount) return declined('The amount is more than was authorized.');
  if (state.now() > parent.createdAt + readings.authorizationDays * DAY_MS)
    return declined('The authorization has expired.');
  return captured
    ? { message: 'The authorization has been captured.', handling: readings.repeatedCaptures }
    : undefined;
}

/** An authorization keeps one line through capture and void. Only a second capture, a second charge, gets its own. */
function updateLedger(state: State, transaction: Transaction, parent: Transaction): void {
  if (transaction.type === 'Credit') {
    enterInLedger(transaction, 'refund', 'captured');
    return;
  }
  const holder = parent.line === undefined && parent.referenceToken ? state.transaction(parent.referenceToken) : parent;
  if (!transaction.acted || holder.line === undefined) return;
  if (transaction.type === 'Void') {
    holder.line = { ...holder.line, status: 'voided' };
  } else {
    const line = {
      ...holder.line,
      amount: transaction.amount,
      status: 'captured' as const,
      captureToken: transaction.token,
    };
    (holder.line.status === 'authorized' ? holder : transaction).line = line;
  }
  state.transactions.set(holder.token, holder);
}

export function followOn(call: Call, type: FollowOn): Reply {
  const { state } = call;
  const parent = findReference(call);
  const gateway = findGateway({ ...call, token: parent.gatewayToken });
  const {
    amount: part,
    currency_code: currency,
    order_id: orderId,
    ...echo
  } = parse(requestSchema, call.body).transaction;
  if (part !== undefined && currency !== parent.currency) {
    throw new Refusal(422, [fieldError('currency_code', 'invalid', 'is invalid')]);
  }
  const amount = part ?? parent.amount;
  const objection = objectionTo(state, type, parent, amount);
  if (objection?.handling === 'refused') throw refusal(422, 'invalid_reference_transaction', objection.message);

  let outcome: Outcome = imposedOutcome(call.fault, gateway) ?? 'approve';
  if (outcome === 'outage') throw circuitBreakerOpen();
  const failsOnPurpose = type !== 'Void' && gateway.type === 'test' && amount === FAILING_AMOUNT;
  if (objection?.handling === 'declined') outcome = { errorCode: '', message: objection.message };
  else if (failsOnPurpose || (type === 'Capture' && call.fault === 'no_ack')) outcome = 'decline';

  const transaction: Transaction = {
    ...state.newRecord(parent.environmentKey),
    ...(gateway.redacted
      ? { state: 'failed', acted: false, failure: REDACTED_GATEWAY }
      : resultOf(call, gateway, outcome)),
    type,
    gatewayToken: gateway.token,
    methodToken: parent.methodToken,
    referenceToken: parent.token,
    amount,
    currency: parent.currency,
    orderId,
    echo,
  };
  updateLedger(state, transaction, parent);
  state.saveTransaction(transaction);
  return transactionReply(state, transaction);
}
