// 3-D Secure through Spreedly's SCA provider. None of these calls reaches a gateway, so each may be repeated.
import * as z from 'zod';
import type { Decline } from '#lib/base/core/fields.js';
import { objectSchema } from '#lib/base/core/json.js';
import { refusalFrom } from './codes.js';
import { type Answer, bodyOf, isRefusal, type Spreedly } from './connection.js';
import { optionalFlag, optionalText, tokenSchema } from './replies.js';

const fields = {
  flow_performed: optionalText,
  required_action: optionalText,
  challenge_form: optionalText,
  challenge_url: optionalText,
  challenge_form_embed_url: optionalText,
};

/** Spreedly's sources show these fields both on the transaction and one level down. */
const replySchema = z.object({
  transaction: z.object({
    token: tokenSchema,
    state: optionalText,
    succeeded: optionalFlag,
    ...fields,
    sca_authentication: z.object(fields).optional().catch(undefined),
  }),
});

export type Authenticated =
  | { kind: 'succeeded' | 'failed'; token: string; flow: string | undefined }
  /** `finalize` is what the browser library's function of that name takes. */
  | { kind: 'pending'; token: string; finalize: Record<string, unknown> }
  | { kind: 'refused'; decline: Decline }
  | { kind: 'no_answer' };

function readAnswer(answer: Answer, expectedToken?: string): Authenticated {
  const { transaction } = bodyOf(answer, replySchema) ?? {};
  if (transaction === undefined || transaction.token !== (expectedToken ?? transaction.token)) {
    const isRefused = answer.kind === 'reply' && isRefusal(answer);
    return isRefused ? { kind: 'refused', decline: refusalFrom(answer) } : { kind: 'no_answer' };
  }
  const { token, state, succeeded, sca_authentication: inner } = transaction;
  const flow = (transaction.flow_performed ?? inner?.flow_performed)?.slice(0, 40);
  if (state === 'succeeded' && succeeded !== false) return { kind: 'succeeded', token, flow };
  if (state === 'failed') return { kind: 'failed', token, flow };
  return state === 'pending' ? { kind: 'pending', token, finalize: transaction } : { kind: 'no_answer' };
}

export interface AuthenticationRequest {
  providerKey: string;
  cardToken: string;
  browserInfo: string;
  /** Absent when the card is only being saved. */
  amount?: number;
  currency?: string;
}

export async function startAuthentication(line: Spreedly, request: AuthenticationRequest): Promise<Authenticated> {
  const { providerKey, cardToken, browserInfo, amount, currency } = request;
  const transaction = { payment_method_token: cardToken, browser_info: browserInfo, amount, currency_code: currency };
  const path = ['sca', 'providers', providerKey, 'authenticate'];
  return readAnswer(await line.call('Authenticate', 'POST', path, { body: { transaction }, timeMaxMs: 25_000 }));
}

export async function showAuthentication(line: Spreedly, token: string): Promise<Authenticated> {
  return readAnswer(await line.call('Show', 'GET', ['transactions', token]), token);
}

/** Moves it on after the bank's hidden frame has had its time. A lost reply or a repeat is settled by reading it. */
export async function completeAuthentication(line: Spreedly, token: string): Promise<Authenticated> {
  const found = readAnswer(await line.call('Complete', 'POST', ['transactions', token, 'complete']), token);
  return found.kind === 'refused' || found.kind === 'no_answer' ? showAuthentication(line, token) : found;
}

/** A wallet's device token carries its own proof. A plain card number that Google Pay hands on does not. */
export async function isDeviceToken(line: Spreedly, cardToken: string): Promise<boolean> {
  const answer = await line.call('ShowPaymentMethod', 'GET', ['payment_methods', cardToken]);
  const method = bodyOf(answer, z.object({ payment_method: objectSchema }))?.payment_method;
  return method?.payment_method_type === 'apple_pay' || method?.google_pay_type === 'TOKENIZED_CARD';
}
