// What the payer's page reports. It is only a hint: a worker reads the result from Spreedly before anything is charged.
import * as z from 'zod';
import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { load, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import type { ChargeOptions } from '#lib/gateways/options.js';
import type { PaymentChange } from '../outcomes.js';
import { paymentKind } from '../record.js';
import { optionsOf, sealOptions } from '../sealed.js';
import { WAIT_STEPS_MS } from '../send.js';
import type { Payment } from '../state.js';
import { abandoned, dueAgain } from './rules.js';
import { awaitsBrowser } from './state.js';

export const stepSchema = z
  .enum(['check', 'complete', 'cancel'])
  .default('check')
  .describe(
    '`check` after `onSuccess` or `onError`; `complete` after `onTriggerCompletion` or `onFinalizationTimeout`; `cancel` if the payer gives up.',
  );

export interface Continued {
  payment: Payment;
  /** For the browser library's `finalize`, when a challenge is to follow. */
  finalize?: Record<string, unknown>;
}

/** Waits a little for the worker, until the payment is over or needs the browser again. */
async function awaitWorker(ctx: Context, known: Payment): Promise<Payment> {
  let payment = known;
  for (const waitMs of WAIT_STEPS_MS) {
    const [{ status, dueAt = 0 }] = payment.attempts;
    if (!['queued', 'sent'].includes(status) || (awaitsBrowser(payment) && dueAt > ctx.now())) break;
    await ctx.pause(waitMs);
    payment = (await load(ctx, paymentKind, payment)).state;
  }
  return payment;
}

export async function continueAuthentication(
  ctx: Context,
  merchant: Merchant,
  record: Stored<Payment>,
  step: z.infer<typeof stepSchema>,
): Promise<Continued> {
  if (step === 'cancel') return { payment: (await update(ctx, paymentKind, record, abandoned)).state };
  const { token } = record.state.authentication ?? {};
  if (step === 'complete' && token !== undefined && awaitsBrowser(record.state)) {
    const { completeAuthentication } = await import('#lib/gateways/spreedly/authentication.js');
    const found = await completeAuthentication(spreedlyOf(ctx, onAccount(merchant, record.state)), token);
    if (found.kind === 'pending') return { payment: record.state, finalize: found.finalize };
  }
  const lookNow = (payment: Payment, now: number): PaymentChange | undefined =>
    awaitsBrowser(payment) && payment.authentication?.status === 'pending'
      ? { state: dueAgain(payment, now) }
      : undefined;
  return { payment: await awaitWorker(ctx, (await update(ctx, paymentKind, record, lookNow)).state) };
}

/** Starts the authentication of a payment that was made before its payer's browser had described itself. */
export async function describeBrowser(
  ctx: Context,
  { vault }: Merchant,
  record: Stored<Payment>,
  browser: Pick<ChargeOptions, 'browserInfo'>,
): Promise<Continued> {
  const { state } = await update(ctx, paymentKind, record, (payment, now) => {
    if (!awaitsBrowser(payment) || payment.authentication?.status !== 'no_browser') return undefined;
    const sealedOptions = sealOptions(vault, { ...optionsOf(vault, payment), ...browser });
    return { state: dueAgain({ ...payment, sealedOptions, authentication: { status: 'starting' } }, now) };
  });
  return { payment: await awaitWorker(ctx, state) };
}
