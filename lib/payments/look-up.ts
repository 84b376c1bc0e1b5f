// Asks the gateway what became of an attempt.

import { gatewayFor } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { Finding } from '#lib/gateways/gateway.js';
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
  const finding: Finding = gateway
    ? await gateway.lookUp(operationOf(merchant, payment, attempt))
    : { kind: 'inconclusive' };
  return sealResult(merchant.vault, finding);
}
