import { Webhook, WebhookVerificationError } from 'standardwebhooks';
import { DuesError } from './errors.js';
import type { DuesEvent } from './events.js';

export interface WebhookRequest {
  /** Exactly as it arrived, before any JSON parser. */
  body: string | Uint8Array;
  headers: Headers | Record<string, string | string[] | undefined>;
  /** The endpoint's `secret`. */
  secret: string;
}

/** Returns the event, or throws `invalid_signature` if it is forged, altered, or signed over 5 minutes from now. */
export function verifyWebhook({ body, headers, secret }: WebhookRequest): DuesEvent {
  if (typeof body !== 'string' && !ArrayBuffer.isView(body)) {
    throw new TypeError('body must be the raw text or bytes of the request, not parsed JSON');
  }
  if (!secret) throw new TypeError("secret must be the webhook endpoint's secret");
  const entries = Symbol.iterator in headers ? [...headers] : Object.entries(headers);
  const flat = Object.fromEntries(entries.map(([name, value = '']) => [name.toLowerCase(), [value].flat().join(' ')]));
  try {
    return new Webhook(secret).verify(body, flat) as DuesEvent;
  } catch (cause) {
    if (!(cause instanceof WebhookVerificationError)) throw cause;
    throw new DuesError('invalid_signature', `This webhook is not to be trusted: ${cause.message}.`, { cause });
  }
}
