import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { Problem } from '#lib/base/core/problem.js';
import { type Answer, accepted, created, type RouteSpec } from '#lib/base/http/route.js';
import { unsealAction } from './sealed.js';
import type { Attempted } from './send.js';
import { isOpen, type Payment } from './state.js';
import { paymentSchema, paymentView, refundSchema, refundView } from './view.js';

/** The replies of a route that answers with `answerFor`. */
export function attemptReplies(name: 'payment' | 'refund'): RouteSpec['replies'] {
  const schema = name === 'refund' ? refundSchema : paymentSchema;
  return { 201: schema, 202: schema, 402: z.object({ [name]: schema }), 503: z.object({ [name]: schema.optional() }) };
}

/** The payment with the secret that its payer's page needs, for a caller that may take payments. */
export function actionableView({ vault, spreedly }: Merchant, payment: Payment): z.infer<typeof paymentSchema> {
  const view = paymentView(payment);
  const { sealedAction } = payment.attempts[0];
  if (view.nextAction === null || sealedAction === undefined) return view;
  const publishableKey = spreedly?.stripePublishableKey ?? null;
  return { ...view, nextAction: { ...view.nextAction, ...unsealAction(vault, sealedAction), publishableKey } };
}

/** 201 when it succeeded, 202 while it is open, 402 when it was declined or failed, 503 when nothing could be sent. */
export function answerFor({ payment, attempt, isNew }: Attempted, view = paymentView): Answer {
  const [name, object] =
    attempt.kind === 'refund' ? ['refund', refundView(payment, attempt)] : ['payment', view(payment)];
  if (attempt.status === 'approved') return created(object);
  if (isOpen(attempt)) return accepted(object);
  const { code, message, gatewayCode } = attempt.decline ?? {};
  // A repeat gets 402, so that a client that retries on 503 comes to an end.
  if (isNew && code === 'gateway_unreachable') {
    const detail = 'The gateway could not be reached, and nothing was sent. Try again with a new Idempotency-Key.';
    throw new Problem(503, code, detail, { [name]: object });
  }
  const cause = gatewayCode ? `${code}, gateway code ${gatewayCode}` : code;
  throw new Problem(
    402,
    `${name}_${attempt.status}`,
    `${message} (${cause}) Another try needs a new Idempotency-Key.`,
    { [name]: object },
  );
}
