import { countLateDecline } from '#lib/accounts/keys/decline-limit.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { optionsOf } from '../sealed.js';
import type { Payment } from '../state.js';

/** The request was answered when the challenge began, so the worker that wrote the decline counts it. */
export async function countAfterChallenge(
  ctx: Context,
  merchant: Merchant,
  before: Payment,
  after: Payment,
): Promise<void> {
  const { declineLimitId, authentication, customer } = before;
  if (
    declineLimitId === undefined ||
    authentication?.pendingAt === undefined ||
    after.attempts[0].status !== 'declined'
  )
    return;
  await countLateDecline(ctx, merchant, declineLimitId, { customer, ip: optionsOf(merchant.vault, before).ip });
}
