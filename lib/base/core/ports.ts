export interface Bus {
  /** Sends at most ten entries, and says of each whether it was accepted. */
  put(entries: { type: string; detail: string }[]): Promise<boolean[]>;
}

/** Data keys under the deployment's KMS key. A wrapped key opens only for the merchant that it was made for. */
export interface KeyService {
  generate(merchantId: string): Promise<{ key: Buffer; wrapped: string }>;
  unwrap(merchantId: string, wrapped: string): Promise<Buffer>;
}

export interface Mail {
  /** A bare address. */
  from: string;
  fromName: string;
  replyTo: string | undefined;
  to: string;
  subject: string;
  text: string;
  html: string;
  /** The key of its record. A bounce or complaint brings it back, in base64url, under `MAIL_TAG`. */
  record: string;
}

export const MAIL_TAG = 'dues-mail';

export interface MailOutcome {
  /** After `unknown` it may have left. After the others it has not, and after `rejected` it never will. */
  kind: 'sent' | 'throttled' | 'refused' | 'rejected' | 'unknown';
  /** The name of SES's error, for the log. */
  code?: string;
}

export interface Mailer {
  /** Tries once, and never throws. */
  send(mail: Mail): Promise<MailOutcome>;
}

export interface Asset {
  contentType: string;
  body: string;
}

/** Ids, codes and counts only: never a whole message, which could hold a secret. */
export type LogFields = Record<string, string | number | boolean | undefined>;

export interface Log {
  warn(message: string, fields?: LogFields): void;
  error(message: string, fields?: LogFields): void;
}

export function errorFields(error: unknown): LogFields {
  return error instanceof Error ? { error: error.name, stack: error.stack?.slice(0, 2_000) } : { error: typeof error };
}
