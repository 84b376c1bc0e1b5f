// News of a card from its network: asked for at once, or read from the events that Spreedly keeps.
import * as z from 'zod';
import type { HeldCard } from '../gateway.js';
import { showCard } from './cards.js';
import { bodyOf, isRefusal, refusalCode, type Spreedly } from './connection.js';
import { heldCardFrom, methodSchema, optionalText, tokenSchema } from './replies.js';

const RESULTS = {
  ReplacePaymentMethod: 'replaced',
  ClosePaymentMethod: 'closed',
  ContactCardHolder: 'contact_cardholder',
  InvalidReplacePaymentMethod: 'invalid_replacement',
  NoUpdate: 'no_update',
  NonParticipating: 'not_participating',
  CardHolderOptOut: 'opted_out',
  UnknownToNetwork: 'unknown_to_network',
} as const;

export const inquiryResultSchema = z.enum([...Object.values(RESULTS), 'rejected', 'not_eligible']);
export type InquiryResult = z.infer<typeof inquiryResultSchema>;

/** The guide writes one of the types with a space. */
function resultOf(type: string | undefined): InquiryResult | undefined {
  return new Map<string, InquiryResult>(Object.entries(RESULTS)).get(type?.replaceAll(' ', '') ?? '');
}

/** Whether a result of this type changes anything for a saved card. */
export const isNews = (type: string | undefined): boolean =>
  ['replaced', 'closed', 'contact_cardholder'].includes(resultOf(type) ?? '');

export interface CardNews {
  result: InquiryResult;
  /** The card as it now is. */
  held?: HeldCard;
  gatewayCode?: string;
  /** Asking again would give the same answer. */
  isFinal?: boolean;
  /** The refusal is about the account, and every card would get it. */
  isNotSetUp?: boolean;
}

const nestedSchema = z
  .object({ transaction_type: optionalText, payment_method: methodSchema.optional().catch(undefined) })
  .nullish();
const inquirySchema = z.object({
  inquiry_status: z.string(),
  error_code: optionalText,
  transaction: nestedSchema,
  card_refresh_transaction: nestedSchema,
  card_refresh_event: nestedSchema,
});
const inquiryReplySchema = z.union([
  z.object({ inquiry: inquirySchema }).transform(({ inquiry }) => inquiry),
  z.object({ transaction: inquirySchema }).transform(({ transaction }) => transaction),
]);

/** The number itself is wrong. Code 5 is only about the expiry date, which can be mended. */
const FINAL_REJECTIONS = ['1', '3', '4'];

/** Undefined when the network gave no answer. */
export async function inquire(
  line: Spreedly,
  { token, card }: HeldCard,
  region: string,
): Promise<CardNews | undefined> {
  const body = { card_refresher_inquiry: { payment_method_token: token, region } };
  const answer = await line.call('Inquiry', 'POST', ['card_refresher', 'inquiry'], { body });
  const inquiry = bodyOf(answer, inquiryReplySchema);
  if (inquiry === undefined) {
    if (answer.kind !== 'reply' || answer.status === 401 || !isRefusal(answer)) return undefined;
    const gatewayCode = refusalCode(answer);
    const isNotSetUp = /registration|region/.test(gatewayCode) || [402, 403].includes(answer.status);
    return { result: 'not_eligible', gatewayCode, isNotSetUp, isFinal: gatewayCode.endsWith('payment_method_type') };
  }
  const { inquiry_status: status, error_code: gatewayCode } = inquiry;
  if (status === 'rejected')
    return { result: status, gatewayCode, isFinal: FINAL_REJECTIONS.includes(gatewayCode ?? '') };
  // One shape of the reply does not tell a broken connection from a brand that is not served.
  if (status === 'error') return card.brand === 'visa' || gatewayCode ? undefined : { result: 'not_eligible' };
  const nested = inquiry.transaction ?? inquiry.card_refresh_transaction ?? inquiry.card_refresh_event;
  const result = resultOf(nested?.transaction_type);
  if (result !== 'replaced') return result && { result };
  const method = nested?.payment_method ?? (await showCard(line, token));
  return method && { result, held: heldCardFrom(method) };
}

const eventsSchema = z.object({
  payment_method_events: z.array(
    z.object({ token: tokenSchema, event_type: optionalText, payment_method_key: optionalText }),
  ),
});

async function listEvents(
  line: Spreedly,
  owner: string[],
  query: Record<string, string>,
): Promise<z.infer<typeof eventsSchema>['payment_method_events'] | undefined> {
  const path = ['payment_methods', ...owner, 'events'];
  const answer = await line.call('Events', 'GET', path, { query: { count: '100', ...query } });
  return bodyOf(answer, eventsSchema)?.payment_method_events;
}

/** All that Spreedly knows of a card now, whatever order its callbacks came in. Undefined if it could not be read. */
export async function readCardNews(line: Spreedly, token: string): Promise<CardNews | undefined> {
  const [events, method] = await Promise.all([listEvents(line, [token], { order: 'desc' }), showCard(line, token)]);
  if (method?.storage_state === 'closed') return { result: 'closed' };
  if (events === undefined || method === undefined) return undefined;
  const results = events.filter(({ event_type: type }) => isNews(type)).map(({ event_type: type }) => resultOf(type));
  return { result: results.includes('closed') ? 'closed' : (results[0] ?? 'no_update'), held: heldCardFrom(method) };
}

/** One page of the environment's events: the cards that have news, and where to go on. No `next` ends the list. */
export async function cardsWithNews(
  line: Spreedly,
  after: string | undefined,
): Promise<{ tokens: string[]; next?: string } | undefined> {
  const events = await listEvents(line, [], { order: 'asc', ...(after !== undefined && { since_token: after }) });
  const tokens = events?.flatMap((event) => (isNews(event.event_type) ? (event.payment_method_key ?? []) : []));
  return tokens && { tokens: [...new Set(tokens)], next: events?.at(-1)?.token };
}
