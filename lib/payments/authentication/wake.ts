// The worker's part of 3-D Secure. It ends by making the charge due, by ending the payment, or by setting the next look.
import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { operationOf } from '../operation.js';
import type { PaymentChange } from '../outcomes.js';
import { paymentKind } from '../record.js';
import type { Result } from '../result.js';
import type { Payment } from '../state.js';
import { countAfterChallenge } from './declines.js';
import { abandoned, dueAgain, ended, expiryOf, type News, withNews } from './rules.js';
import { isAuthenticating } from './state.js';

export type Readiness = { ready: Partial<Payment> } | { refusal: Result };

async function ask(ctx: Context, owner: Merchant, payment: Payment, isWallet: boolean): Promise<News> {
  const calls = await import('#lib/gateways/spreedly/authentication.js');
  const line = spreedlyOf(ctx, owner);
  const { token } = payment.authentication ?? {};
  if (token !== undefined) return calls.showAuthentication(line, token);

  const { token: cardToken = '', amount, currency, options } = operationOf(owner, payment, payment.attempts[0]);
  const providerKey = owner.spreedly?.scaProviderKey;
  if (providerKey === undefined || (isWallet && (await calls.isDeviceToken(line, cardToken))))
    return { kind: 'skipped' };
  const request = { providerKey, cardToken, amount, currency, browserInfo: options?.browserInfo ?? '' };
  const news = await calls.startAuthentication(line, request);
  // A payer is waiting, and an authentication whose token was lost is simply never used.
  return news.kind === 'no_answer' ? calls.startAuthentication(line, request) : news;
}

/** `prepare` gives the token of the card or wallet. */
export async function authenticate(
  ctx: Context,
  merchant: Merchant,
  record: Stored<Payment>,
  prepare: () => Promise<Readiness>,
): Promise<unknown> {
  const before = record.state;
  const write = (
    rule: (payment: Payment, now: number) => PaymentChange | undefined,
  ): ReturnType<typeof update<Payment, string>> =>
    update(ctx, paymentKind, record, (payment, now) => {
      if (!isAuthenticating(payment) || !isSame(payment.authentication, before.authentication)) return undefined;
      const change = rule(payment, now);
      // A mere new time must not put off a look that the payer's page has just asked for.
      return change?.events?.length || payment.attempts[0].dueAt === before.attempts[0].dueAt ? change : undefined;
    });

  // No call is needed to end it, so an order is freed even while Spreedly is down.
  if (ctx.now() >= expiryOf(before)) return write(abandoned);
  const { status } = before.authentication ?? {};
  if (status === 'no_browser') return write((payment) => ({ state: dueAgain(payment, expiryOf(payment)) }));
  const readiness = status === 'starting' ? await prepare() : { ready: {} };
  if ('refusal' in readiness) return write((payment, now) => ended(payment, readiness.refusal, now));
  const isWallet = before.sealedWallet !== undefined;
  const news = await ask(ctx, onAccount(merchant, before), { ...before, ...readiness.ready }, isWallet);
  const { changed, state } = await write((payment, now) => withNews({ ...payment, ...readiness.ready }, news, now));
  return changed ? countAfterChallenge(ctx, merchant, before, state) : undefined;
}
