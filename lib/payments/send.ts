// The "call" of record, call, record.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem } from '#lib/base/core/problem.js';
import { load } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import type { Outcome, PaymentGateway } from '#lib/gateways/gateway.js';
import { awaitsBrowser } from './authentication/state.js';
import { operationOf } from './operation.js';
import { attemptOf } from './outcomes.js';
import { paymentKind } from './record.js';
import { recordResult } from './record-result.js';
import { sealResult } from './result.js';
import { type Attempt, type Payment } from './state.js';

/** How long a request waits for a worker before it answers 202. */
export const WAIT_STEPS_MS = [25, 50, 100, 200, 400, 800, 800, 800, 800, 1_000];

export interface Attempted {
  payment: Payment;
  attempt: Attempt;
  /** This very request made the attempt. */
  isNew: boolean;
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
    if (!['queued', 'sent'].includes(latest.attempt.status) || awaitsBrowser(latest.payment)) break;
    await ctx.pause(waitMs);
    latest = attempted((await load(ctx, paymentKind, record.state)).state);
  }
  return latest;
}
