// Record, call, record.

import assert from 'node:assert';
import { gatewayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem, wrongState } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { load, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { unsealToken } from '#lib/cards/saved/card-token.js';
import { cardSavedBy } from '#lib/cards/saved/from-payment.js';
import { indexToken } from '#lib/cards/saved/token-index.js';
import type { Finding, Operation, Outcome, PaymentGateway } from '#lib/gateways/gateway.js';
import { attemptOf, isSuperseded, settle } from './outcomes.js';
import { paymentKind } from './record.js';
import { noteRecovery } from './recoveries/record.js';
import { isVerdict, type Result, sealResult } from './result.js';
import { reviewResult } from './reviews.js';
import { begin, type Intent } from './rules.js';
import { optionsOf } from './sealed.js';
import { type Attempt, chargeOf, isRecovered, isRefused, type Payment } from './state.js';

/** How long a request waits for a worker before it answers 202. */
const WAIT_STEPS_MS = [25, 50, 100, 200, 400, 800, 800, 800, 800, 1_000];

export interface Attempted {
  payment: Payment;
  attempt: Attempt;
  /** This very request made the attempt. */
  isNew: boolean;
}

export function operationOf({ vault }: Merchant, payment: Payment, attempt: Attempt): Operation {
  const { invoice, currency, customer, description } = payment;
  const { kind, reference, amount, fees, reporting } = attempt;
  const [first] = payment.attempts;
  const charge = chargeOf(payment);
  const sealedToken = payment.storedCard?.sealedToken ?? payment.sealedSource;
  const parent = kind === 'capture' ? first : charge;
  return {
    kind,
    reference,
    amount,
    fees,
    reporting,
    invoice,
    currency,
    customer,
    description,
    token: sealedToken && unsealToken(vault, sealedToken),
    saveCard: payment.saveCard === true && reference === first.reference,
    options: reference === first.reference ? optionsOf(vault, payment) : undefined,
    // The last try names all those before it.
    transactionId: attempt.tries?.at(-1)?.transactionId ?? attempt.transactionId,
    parent:
      reference === first.reference
        ? undefined
        : {
            kind: parent.kind,
            reference: first.reference,
            transactionId: parent.transactionId,
            createdAt: parent.createdAt,
          },
    sentAt: attempt.sentAt ?? attempt.createdAt,
  };
}

/** Writes what became of an attempt, after the other records that it calls for, so that a crash loses neither. */
export async function recordResult(
  ctx: Context,
  record: Stored<Payment>,
  reference: string,
  found: Result,
): Promise<Stored<Payment>> {
  const payment = record.state;
  const wasSuperseded = isSuperseded(payment, reference);
  const result: Result = wasSuperseded ? { kind: 'missing' } : found;
  const attempt = attemptOf(payment, reference);
  assert(attempt);
  await reviewResult(ctx, payment, attempt, result);
  if (result.kind === 'approved' && isRecovered({ ...attempt, status: 'approved', tries: result.tries })) {
    await noteRecovery(ctx, payment);
  }
  if (payment.provider === 'spreedly' && payment.paymentMethodId === undefined) {
    // Done here, because the publisher, which writes the card itself, cannot open its token.
    const card = cardSavedBy(settle(payment, reference, result, ctx.now())?.state ?? payment);
    if (card) await indexToken(ctx, card);
  }
  let isStale = false;
  const written = await update(ctx, paymentKind, record, (state, now) => {
    const current = attemptOf(state, reference);
    // Which review items are called for depends on these, and another process may have changed them since.
    isStale =
      current?.inReview !== attempt.inReview ||
      isRefused(current) !== isRefused(attempt) ||
      isSuperseded(state, reference) !== wasSuperseded;
    const change = isStale ? undefined : settle(state, reference, result, now);
    // Of two look-ups side by side, only one sets the next timer. Otherwise each round would have more of them.
    const isRepeat = !isVerdict(result) && current?.dueAt !== attempt.dueAt && !change?.events?.length;
    return isRepeat ? undefined : change;
  });
  return isStale ? recordResult(ctx, written, reference, result) : written;
}

/** Only for the caller that has just won the write that marked the attempt as sent. */
export async function sendAttempt(
  ctx: Context,
  merchant: Merchant,
  gateway: PaymentGateway,
  record: Stored<Payment>,
  attempt: Attempt,
): Promise<Stored<Payment>> {
  const outcome: Outcome = await gateway.send(operationOf(merchant, record.state, attempt));
  return recordResult(ctx, record, attempt.reference, sealResult(merchant.vault, outcome));
}

export async function lookUpAttempt(
  ctx: Context,
  merchant: Merchant,
  payment: Payment,
  attempt: Attempt,
): Promise<Result> {
  const gateway = merchant[payment.provider] && gatewayOf(ctx, merchant, payment.provider);
  const finding: Finding =
    gateway?.account === payment.account
      ? await gateway.lookUp(operationOf(merchant, payment, attempt))
      : { kind: 'inconclusive' };
  return sealResult(merchant.vault, finding);
}

/** Sends the attempt that this request has just recorded, or waits a little for the worker that does. */
export async function carryOut(
  ctx: Context,
  merchant: Merchant,
  gateway: PaymentGateway,
  record: Stored<Payment>,
  attempt: Attempt,
): Promise<Attempted> {
  const attempted = (payment: Payment): Attempted => ({
    payment,
    attempt: attemptOf(payment, attempt.reference) ?? attempt,
    isNew: true,
  });
  if (!gateway.slow) {
    const sent = await sendAttempt(ctx, merchant, gateway, record, attempt).catch((error: unknown) => {
      // A refusal to record the outcome would read as "nothing was sent". The attempt is open, and its timer settles it.
      if (error instanceof Problem) return record;
      throw error;
    });
    return attempted(sent.state);
  }
  let latest = attempted(record.state);
  for (const waitMs of WAIT_STEPS_MS) {
    if (!['queued', 'sent'].includes(latest.attempt.status)) break;
    await ctx.pause(waitMs);
    latest = attempted((await load(ctx, paymentKind, record.state)).state);
  }
  return latest;
}

/** A capture, void or refund of a payment that exists. */
export async function amend(
  ctx: Context,
  merchant: Merchant,
  known: Stored<Payment>,
  intentOf: (payment: Payment) => Intent | Problem,
  request: RequestMark | undefined,
): Promise<Attempted> {
  const gateway = gatewayOf(ctx, merchant, known.state.provider);
  // If no reply ever brought the card's token, the gateway's record of the charge may have it.
  const [charge] = known.state.attempts;
  const lacksToken = gateway.amendsByCard && known.state.storedCard === undefined && charge.status === 'approved';
  const found = lacksToken ? await lookUpAttempt(ctx, merchant, known.state, charge) : undefined;
  const rule = (current: Payment, now: number): ReturnType<typeof begin> => {
    const payment = { ...current, storedCard: current.storedCard ?? found?.storedCard };
    const intent = intentOf(payment);
    if (intent instanceof Problem) return intent;
    if (gateway.account !== payment.account) {
      return new Problem(
        409,
        'gateway_account_changed',
        `This payment was made on the gateway account ${payment.account}.`,
      );
    }
    if (gateway.amendsByCard && payment.storedCard === undefined) {
      const detail = `SportsPay needs the card's token for this, and has not given it to Dues. Find the reference ${charge.reference} in SportsPay's portal and do it there. The next reconciliation books it.`;
      return wrongState(detail, 'card_token_missing');
    }
    return begin(payment, { ...intent, requestKey: request?.key }, gateway, now);
  };
  const record = await update(ctx, paymentKind, known, rule, { request, selfDriven: !gateway.slow });
  const { attempts } = record.state;
  const attempt = record.changed ? attempts.at(-1) : attempts.find(({ requestKey }) => requestKey === request?.key);
  assert(attempt);
  return record.changed
    ? carryOut(ctx, merchant, gateway, record, attempt)
    : { payment: record.state, attempt, isNew: false };
}
