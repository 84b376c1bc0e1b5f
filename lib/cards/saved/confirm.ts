// 3-D Secure for a card that is only saved. No money moves, so there is no record: the caller carries a sealed ticket.
import * as z from 'zod';
import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { checkToken, issueToken } from '#lib/accounts/merchants/tokens.js';
import type { Context } from '#lib/base/core/context.js';
import { type Decline, instantSchema, text } from '#lib/base/core/fields.js';
import { digest } from '#lib/base/core/ids.js';
import { objectSchema } from '#lib/base/core/json.js';
import { invalid, Problem, unavailable } from '#lib/base/core/problem.js';
import { instant } from '#lib/base/core/time.js';
import { declineOf } from '#lib/gateways/declines.js';
import { browserInfoSchema } from '#lib/gateways/options.js';
import type { Authenticated } from '#lib/gateways/spreedly/authentication.js';
import { AUTHENTICATION_TIME_MS, START_WITHIN_MS } from '#lib/gateways/spreedly/authentication-times.js';

export const confirmFields = {
  browserInfo: browserInfoSchema
    .optional()
    .describe(
      'From `serializeBrowserInfo`. With an SCA provider, 3-D Secure then comes before a Spreedly card is kept.',
    ),
  authentication: z
    .strictObject({ ticket: text(1_000), step: z.enum(['check', 'complete']).default('check') })
    .optional()
    .describe('After `authentication_required`: its `ticket`, and the step that the page has reached.'),
};
export type Confirming = z.infer<z.ZodObject<typeof confirmFields>>;

/** Of a 402 reply with the code `authentication_required`. */
export const confirmReplyFields = {
  nextAction: z
    .object({
      type: z.literal('authenticate'),
      transactionToken: z.string(),
      startBy: instantSchema,
      expiresAt: instantSchema,
      finalize: objectSchema.optional(),
    })
    .optional(),
  ticket: z.string().optional(),
};

export const cardDeclined = (decline: Decline): Problem =>
  new Problem(402, 'card_declined', decline.message, { decline });

const ticketSchema = z.object({ cardToken: z.string(), token: z.string(), startedAt: z.number() });
type Ticket = z.infer<typeof ticketSchema>;

interface Card {
  /** What the request says of the card and its owner. A ticket serves for nothing else. */
  subject: unknown;
  mayBeWallet?: boolean;
  tokenOf: () => Promise<string>;
}

async function openTicket(ctx: Context, merchant: Merchant, purpose: string, sealed: string): Promise<Ticket> {
  const check = await checkToken(ctx, purpose, sealed);
  if (check.kind === 'invalid' || check.merchant.id !== merchant.id)
    throw invalid('authentication.ticket', 'Must be the ticket that this same request was given');
  if (check.kind === 'expired') throw cardDeclined(declineOf('authentication_abandoned'));
  return ticketSchema.parse(JSON.parse(check.subject));
}

function required(merchant: Merchant, purpose: string, ticket: Ticket, finalize?: object): Problem {
  const expiresAt = ticket.startedAt + AUTHENTICATION_TIME_MS;
  const times = { startBy: instant(ticket.startedAt + START_WITHIN_MS), expiresAt: instant(expiresAt) };
  const detail = 'The bank has yet to confirm this card. Run nextAction, and send the request again with the ticket.';
  return new Problem(402, 'authentication_required', detail, {
    // To a caller that does not go on, the card was refused for this reason.
    decline: declineOf('authentication_abandoned'),
    nextAction: { type: 'authenticate', transactionToken: ticket.token, ...times, finalize },
    ticket: issueToken(merchant, purpose, JSON.stringify(ticket), expiresAt),
  });
}

function confirmedBy(news: Exclude<Authenticated, { kind: 'pending' }>): string {
  if (news.kind === 'no_answer') throw unavailable('gateway_unreachable', 'The card was not confirmed. Try again.');
  if (news.kind === 'succeeded') return news.token;
  throw cardDeclined(news.kind === 'refused' ? news.decline : declineOf('authentication_failed'));
}

/** Gives what the card is to be verified with. Throws while its bank has not confirmed it, if the request asks for that. */
export async function confirmCard(
  ctx: Context,
  merchant: Merchant,
  { subject, mayBeWallet, tokenOf }: Card,
  { browserInfo, authentication }: Confirming,
): Promise<{ cardToken: string; authenticationToken?: string }> {
  const providerKey = merchant.spreedly?.scaProviderKey;
  if (providerKey === undefined || (browserInfo ?? authentication) === undefined) return { cardToken: await tokenOf() };
  const calls = await import('#lib/gateways/spreedly/authentication.js');
  const [line, purpose] = [spreedlyOf(ctx, merchant), `confirm ${digest(JSON.stringify(subject))}`];
  const ticket = authentication && (await openTicket(ctx, merchant, purpose, authentication.ticket));
  const cardToken = ticket?.cardToken ?? (await tokenOf());
  if (!ticket && mayBeWallet && (await calls.isDeviceToken(line, cardToken))) return { cardToken };

  const isCompleting = authentication?.step === 'complete';
  const news = await (ticket
    ? (isCompleting ? calls.completeAuthentication : calls.showAuthentication)(line, ticket.token)
    : calls.startAuthentication(line, { providerKey, cardToken, browserInfo: browserInfo ?? '' }));
  if (news.kind !== 'pending') return { cardToken, authenticationToken: confirmedBy(news) };
  const next = ticket ?? { cardToken, token: news.token, startedAt: ctx.now() };
  throw required(merchant, purpose, next, isCompleting ? news.finalize : undefined);
}
