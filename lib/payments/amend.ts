import assert from 'node:assert';
import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import { gatewayOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem, wrongState } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { refuseOnHold } from '#lib/base/records/hold.js';
import { isReplay, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { lookUpAttempt } from './look-up.js';
import { paymentKind } from './record.js';
import { begin, type Intent } from './rules.js';
import { type Attempted, carryOut } from './send.js';
import { type Payment } from './state.js';

/** A capture, void or refund of a payment that exists. */
export async function amend(
  ctx: Context,
  merchant: Merchant,
  known: Stored<Payment>,
  intentOf: (payment: Payment) => Intent | Problem,
  request: RequestMark | undefined,
): Promise<Attempted> {
  // A refund that the table has lost would not count towards the cap.
  if (!isReplay(known, request)) await refuseOnHold(ctx);
  const gateway = gatewayOf(ctx, onAccount(merchant, known.state), known.state.provider);
  // If no reply ever brought the card's token, the gateway's record of the charge may have it.
  const [charge] = known.state.attempts;
  const lacksToken = gateway.amendsByCard && known.state.storedCard === undefined && charge.status === 'approved';
  const found =
    lacksToken && !isReplay(known, request) ? await lookUpAttempt(ctx, merchant, known.state, charge) : undefined;
  const rule = (current: Payment, now: number): ReturnType<typeof begin> => {
    const payment = { ...current, storedCard: current.storedCard ?? found?.storedCard };
    const intent = intentOf(payment);
    if (intent instanceof Problem) return intent;
    if (gateway.account !== payment.account) {
      return new Problem(
        409,
        'gateway_account_changed',
        `This payment was made on the gateway account ${payment.account}, whose credentials Dues no longer has.`,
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
