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
  from: string;
  to: string;
  subject: string;
  text: string;
  html: string;
}

export interface Mailer {
  /** Tries once. `refused` means that the mail certainly did not leave; after `unknown` it may have. */
  send(mail: Mail): Promise<'sent' | 'refused' | 'unknown'>;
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
