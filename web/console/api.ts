import { forgetKey } from './kept.js';
import { setStore, store } from './store.js';

/** Just above the 30 seconds after which the API itself gives up. */
const TIMEOUT_MS = 35_000;

export class ApiError extends Error {
  override readonly name = 'ApiError';
  /** 0 when no answer came. */
  readonly status: number;
  readonly code: string;
  readonly problem: Record<string, unknown>;

  constructor(status: number, problem: Record<string, unknown> = {}) {
    super(typeof problem.detail === 'string' ? problem.detail : '');
    this.status = status;
    this.code = typeof problem.code === 'string' ? problem.code : 'no_answer';
    this.problem = problem;
  }

  /** The request may have been carried out, so only the very same one may follow. */
  get isInDoubt(): boolean {
    return this.status === 0 || (this.status >= 500 && (this.status !== 503 || this.code === 'no_answer'));
  }
}

export interface Request {
  method?: string;
  /** `~` stands for the merchant's path. */
  path: string;
  body?: object;
  idempotencyKey?: string;
  key?: string;
  timeoutMs?: number;
}

export async function fetchReply(request: Request): Promise<Response> {
  const { method = 'GET', path, body, idempotencyKey, key = store.key, timeoutMs = TIMEOUT_MS } = request;
  const isFile = body instanceof Blob;
  const response = await fetch(path.replace(/^~/, `/v1/merchants/${store.merchant?.id}`), {
    method,
    headers: {
      authorization: `Bearer ${key}`,
      ...(body && { 'content-type': isFile ? 'application/octet-stream' : 'application/json' }),
      ...(idempotencyKey !== undefined && { 'idempotency-key': idempotencyKey }),
    },
    body: isFile ? body : JSON.stringify(body),
    signal: AbortSignal.timeout(timeoutMs),
  }).catch(() => {
    throw new ApiError(0);
  });
  if (response.ok) return response;
  if (response.status === 401 && key === store.key) forgetSession('session_ended');
  throw new ApiError(response.status, (await response.json().catch(() => ({}))) as Record<string, unknown>);
}

export async function send<Reply>(request: Request): Promise<{ status: number; reply: Reply }> {
  const response = await fetchReply(request);
  const reply = (await response.json().catch(() => {
    throw new ApiError(0);
  })) as Reply;
  return { status: response.status, reply };
}

export const get = async <Reply>(path: string, key?: string): Promise<Reply> =>
  (await send<Reply>({ path, key })).reply;

export function withQuery(path: string, query: Record<string, string | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length === 0 ? path : `${path}${path.includes('?') ? '&' : '?'}${new URLSearchParams(given).toString()}`;
}

export function forgetSession(signedOut: typeof store.signedOut): void {
  forgetKey();
  setStore({ key: undefined, caller: undefined, merchant: undefined, toast: undefined, isSigningIn: false, signedOut });
}
