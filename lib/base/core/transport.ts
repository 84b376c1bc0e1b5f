export interface OutboundRequest {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  url: string;
  headers: Record<string, string>;
  body?: string;
  timeoutMs: number;
}

export type Delivery =
  | { kind: 'reply'; status: number; headers: Record<string, string | string[] | undefined>; body: string }
  /** No byte of the request left this process. */
  | { kind: 'not_sent' }
  /** The other side may have acted. */
  | { kind: 'no_reply' };

/** Sends one request once. It never throws, retries or follows a redirect. */
export type Transport = (request: OutboundRequest) => Promise<Delivery>;
