// Asks the gateway what became of an attempt.

import { gatewayFor } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { Finding } from '#lib/gateways/gateway.js';
import { controlsFor } from './controls.js';
import { operationOf } from './operation.js';
import { type Result, sealResult } from './result.js';
import { type Attempt, type Payment } from './state.js';

export async function lookUpAttempt(
  ctx: Context,
  merchant: Merchant,
  payment: Payment,
  attempt: Attempt,
): Promise<Result> {
  const gateway = gatewayFor(ctx, merchant, payment);
  const operation = operationOf(merchant, payment, attempt);
  const { reference, kind, sentAt: since } = operation;
  const controls = controlsFor(ctx, merchant, { account: payment.account, reference, kind, since });
  const finding: Finding = gateway ? await gateway.lookUp(operation, controls) : { kind: 'inconclusive' };
  return sealResult(merchant.vault, finding);
}
