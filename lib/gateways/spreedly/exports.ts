// Spreedly writes card numbers straight to a receiver's SFTP server. Dues sends only tokens and a template.
import * as z from 'zod';
import { bodyOf, isRefusal, type Reply, refusalCode, type Spreedly } from './connection.js';
import { scan } from './lists.js';
import { optionalFlag, optionalText, tokenSchema } from './replies.js';

const MESSAGE_LENGTH_MAX = 200;

const reasonOf = (reply: Reply): string => `${reply.error?.message ?? ''} (${refusalCode(reply)})`.trim();

/** Spreedly's messages can quote a token. */
function withoutSecrets(message: string, secrets: string[]): string {
  const long = secrets.filter((secret) => secret.length >= 6);
  return long.reduce((text, secret) => text.replaceAll(secret, '…'), message).slice(0, MESSAGE_LENGTH_MAX);
}

export interface ReceiverRequest {
  type: string;
  hostnames?: string[];
  user: string;
  password: string;
}

export type ReceiverOutcome =
  | { kind: 'created'; token: string; hostnames: string[] }
  | { kind: 'refused'; reason: string }
  | { kind: 'unavailable' };

const receiverReplySchema = z.object({ receiver: z.object({ token: tokenSchema, hostnames: optionalText }) });

export async function createReceiver(line: Spreedly, request: ReceiverRequest): Promise<ReceiverOutcome> {
  const { type, hostnames, user, password } = request;
  const body = { receiver: { receiver_type: type, hostnames: hostnames?.join(','), protocol: { user, password } } };
  const answer = await line.call('Receiver', 'POST', ['receivers'], { body });
  const receiver = bodyOf(answer, receiverReplySchema)?.receiver;
  if (receiver) {
    const hosts = receiver.hostnames?.split(',').map((host) => host.trim());
    return { kind: 'created', token: receiver.token, hostnames: hosts ?? hostnames ?? [] };
  }
  if (answer.kind !== 'reply' || !isRefusal(answer)) return { kind: 'unavailable' };
  return { kind: 'refused', reason: withoutSecrets(reasonOf(answer), [password]) };
}

/** True once Spreedly holds the receiver's password no more. */
export async function redactReceiver(line: Spreedly, token: string): Promise<boolean> {
  const answer = await line.call('Receiver', 'PUT', ['receivers', token, 'redact']);
  return answer.kind === 'reply' && (answer.status < 300 || answer.error?.key === 'errors.receiver_not_found');
}

export interface FileExport {
  receiverToken: string;
  cardTokens: string[];
  /** Dues's ids for them, in the same order. */
  paymentMethodIds: string[];
  url: string;
  template: string;
  /** Used for this file alone, so a lost reply can be found by it. */
  callbackUrl: string;
  sentAt: number;
  transactionId?: string;
}

export type ExportOutcome =
  | { kind: 'pending'; transactionId: string }
  /** `excluded` gives the reason for each token that is not in the file. */
  | { kind: 'succeeded'; transactionId: string; excluded: Map<string, string> }
  | { kind: 'failed'; transactionId?: string; reason: string }
  | { kind: 'missing' }
  | { kind: 'unknown'; transactionId?: string };

const reasonsSchema = z.record(z.string(), optionalText);
const exportReplySchema = z.object({
  transaction: z.object({
    token: tokenSchema,
    state: z.string(),
    succeeded: optionalFlag,
    message: optionalText,
    payment_methods_included: z.array(z.string()).nullish(),
    payment_methods_excluded: z.union([z.array(reasonsSchema), reasonsSchema]).nullish(),
  }),
});

function outcomeOf(file: FileExport, { transaction }: z.infer<typeof exportReplySchema>): ExportOutcome {
  const { token: transactionId, state, succeeded, message = state, payment_methods_included: listed } = transaction;
  if (['pending', 'processing', 'created'].includes(state)) return { kind: 'pending', transactionId };
  if (!succeeded) {
    const reason = withoutSecrets(message, [file.receiverToken, ...file.cardTokens]);
    return state.endsWith('unknown') ? { kind: 'unknown', transactionId } : { kind: 'failed', transactionId, reason };
  }
  const given = new Map([transaction.payment_methods_excluded ?? []].flat().flatMap((part) => Object.entries(part)));
  const included = listed && new Set(listed);
  const left = file.cardTokens.filter((token) => given.has(token) || included?.has(token) === false);
  const reasons = left.map(
    (token) => [token, withoutSecrets(given.get(token) ?? 'No reason given.', [token])] as const,
  );
  return { kind: 'succeeded', transactionId, excluded: new Map(reasons) };
}

export async function sendExport(line: Spreedly, file: FileExport): Promise<ExportOutcome> {
  const { receiverToken, cardTokens, url, template, callbackUrl } = file;
  const tokens = [...new Set(cardTokens)];
  const data = cardTokens.map((token, at): [string, object] => [
    token,
    { payment_method_id: file.paymentMethodIds[at] },
  ]);
  const cards = { payment_method_tokens: tokens, payment_method_data: Object.fromEntries(data) };
  const body = { export: { ...cards, url, body: template, callback_url: callbackUrl } };
  const answer = await line.call('Export', 'POST', ['receivers', receiverToken, 'export'], { body });
  const reply = bodyOf(answer, exportReplySchema);
  if (reply) return outcomeOf(file, reply);
  if (answer.kind === 'not_sent') return { kind: 'failed', reason: 'Spreedly could not be reached.' };
  if (answer.kind !== 'reply' || !isRefusal(answer)) return { kind: 'unknown' };
  return { kind: 'failed', reason: withoutSecrets(reasonOf(answer), [receiverToken, callbackUrl, ...tokens]) };
}

export async function lookUpExport(line: Spreedly, file: FileExport): Promise<ExportOutcome> {
  let token = file.transactionId;
  if (token === undefined) {
    const search = { owner: [], since: file.sentAt };
    const { found, end } = await scan(line, { ...search, matches: (entry) => entry.callback_url === file.callbackUrl });
    token = found[0]?.token;
    if (token === undefined) return { kind: end === 'complete' ? 'missing' : 'unknown' };
  }
  const reply = bodyOf(await line.call('Show', 'GET', ['transactions', token]), exportReplySchema);
  return reply ? outcomeOf(file, reply) : { kind: 'unknown', transactionId: token };
}
