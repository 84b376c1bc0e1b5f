// 3-D Secure for a card that is only saved, since it begins the unattended charges. No money moves, so there is no
// record: the page carries a sealed ticket, and the card is verified and attached only once its bank has confirmed it.
import * as z from 'zod';
import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import { checkToken, issueToken } from '#lib/accounts/merchants/tokens.js';
import type { Context } from '#lib/base/core/context.js';
import { parseInput } from '#lib/base/http/input.js';
import { type HttpReply, jsonReply, redirect } from '#lib/base/http/message.js';
import { spreedlyTokenSchema } from '#lib/cards/saved/card-token.js';
import type { Authenticated } from '#lib/gateways/spreedly/authentication.js';
import { AUTHENTICATION_TIME_MS } from '#lib/gateways/spreedly/authentication-times.js';
import { submitCardForm } from './card-form.js';
import { bankPage, leaveWith, reportFields } from './confirm-page.js';
import { pathOf, type Visit } from './plan-page.js';

export const CONFIRM_CARD = '/confirm-card';

const reportSchema = z.object({ ...reportFields, ticket: z.string() });
const ticketSchema = z.object({ spreedlyToken: z.string(), token: z.string().optional() });

const purposeOf = ({ plan }: Visit): string => `confirm a card for ${plan.id}`;
const providerKeyOf = ({ merchant, plan }: Visit): string | undefined =>
  plan.provider === 'spreedly' ? onAccount(merchant, plan).spreedly?.scaProviderKey : undefined;

/** Nothing unless this form only saves a card, for a merchant with an SCA provider. */
export function toCardConfirmation(ctx: Context, visit: Visit, form: URLSearchParams): HttpReply | undefined {
  const spreedlyToken = spreedlyTokenSchema.safeParse(form.get('spreedlyToken')).data;
  if (providerKeyOf(visit) === undefined || spreedlyToken === undefined || form.has('instalmentId')) return undefined;
  const expiresAt = ctx.now() + AUTHENTICATION_TIME_MS;
  const ticket = issueToken(visit.merchant, purposeOf(visit), JSON.stringify({ spreedlyToken }), expiresAt);
  return redirect(`${pathOf(visit, CONFIRM_CARD)}&ticket=${ticket}`);
}

export function confirmCardPage(
  ctx: Context,
  visit: Visit,
  query: URLSearchParams,
  accept?: string,
): Promise<HttpReply> {
  if (providerKeyOf(visit) === undefined) return Promise.resolve(redirect(pathOf(visit)));
  return bankPage(ctx, visit, { action: CONFIRM_CARD, subject: { ticket: query.get('ticket') ?? '' }, accept });
}

export async function reportCardStep(ctx: Context, visit: Visit, form: URLSearchParams): Promise<HttpReply> {
  const { merchant, plan } = visit;
  const { ticket, step, browserInfo = '' } = parseInput(reportSchema, Object.fromEntries(form));
  const check = await checkToken(ctx, purposeOf(visit), ticket);
  const providerKey = providerKeyOf(visit);
  const isOurs = check.kind === 'valid' && check.merchant.id === merchant.id;
  if (!isOurs || providerKey === undefined || step === 'cancel') return leaveWith(visit, 'not_finished');

  const { spreedlyToken, token } = ticketSchema.parse(JSON.parse(check.subject));
  const calls = await import('#lib/gateways/spreedly/authentication.js');
  const line = spreedlyOf(ctx, onAccount(merchant, plan));
  const ask = (): Promise<Authenticated> => {
    if (token === undefined)
      return calls.startAuthentication(line, { providerKey, cardToken: spreedlyToken, browserInfo });
    return (step === 'complete' ? calls.completeAuthentication : calls.showAuthentication)(line, token);
  };
  const news = await ask();
  if (news.kind === 'succeeded') {
    const card = new URLSearchParams({ spreedlyToken });
    return leaveWith(visit, await submitCardForm(ctx, visit, card, { authenticationToken: news.token }));
  }
  if (news.kind === 'failed') return leaveWith(visit, 'not_confirmed');
  const transactionToken = news.kind === 'pending' ? news.token : token;
  if (transactionToken === undefined) return leaveWith(visit, 'later');
  const finalize = news.kind === 'pending' && step === 'complete' ? news.finalize : undefined;
  const next = JSON.stringify({ spreedlyToken, token: transactionToken });
  return jsonReply(200, {
    nextAction: { transactionToken, finalize },
    subject: { ticket: issueToken(merchant, purposeOf(visit), next, check.expiresAt) },
  });
}
