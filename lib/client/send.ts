// One call: its idempotency key, and as many tries as are safe.
import type { Problem, ProblemFields } from './api.js';
import { DuesError } from './errors.js';
import type { RequestOptions } from './operation.js';

export interface ClientOptions {
  /** The stack's `Url` output, or the sandbox's address. */
  url: string;
  apiKey: string;
  /** For each try. The default is 35 s, a little longer than API Gateway waits. */
  timeoutMs?: number;
  /** Further tries after the first. The default is 3. */
  maxRetries?: number;
  fetch?: typeof fetch;
}

interface Outgoing {
  method: string;
  /** With its query. */
  path: string;
  body?: string | Uint8Array;
  contentType?: string;
  wantsFile?: boolean;
}

export interface Incoming {
  headers: Headers;
  body: unknown;
}

interface Failure {
  code: string;
  detail: string;
  problem?: Problem & ProblemFields;
  cause?: unknown;
  /** `refused` is final; `busy` did nothing and may be repeated; `unknown` may have done everything. */
  kind: 'refused' | 'busy' | 'unknown';
}

const TIMEOUT_MS = 35_000;
const RETRIES = 3;
const FIRST_PAUSE_MS = 250;
const PAUSE_MAX_MS = 20_000;

export async function send(client: ClientOptions, request: Outgoing, options: RequestOptions = {}): Promise<Incoming> {
  const { signal, timeoutMs = client.timeoutMs ?? TIMEOUT_MS, maxRetries = client.maxRetries ?? RETRIES } = options;
  // An empty key would be sent as none, and a retry could then do the thing twice.
  const idempotencyKey = request.method === 'GET' ? undefined : options.idempotencyKey || crypto.randomUUID();
  const headers = new Headers({ authorization: `Bearer ${client.apiKey}` });
  if (idempotencyKey !== undefined) headers.set('idempotency-key', idempotencyKey);
  if (request.contentType !== undefined) headers.set('content-type', request.contentType);

  let mayBeDone = false;
  for (let retries = 0; ; retries += 1) {
    const signals = [AbortSignal.timeout(timeoutMs), ...(signal ? [signal] : [])];
    const outcome = await tryOnce(client, request, { headers, signal: AbortSignal.any(signals) });
    if (!('kind' in outcome)) return outcome;
    signal?.throwIfAborted();
    const { kind, code, detail, problem, cause } = outcome;
    mayBeDone ||= kind === 'unknown' && idempotencyKey !== undefined;
    if (kind === 'refused' || retries >= maxRetries) {
      // A key that stopped working between two tries says nothing of the first.
      const outcomeUnknown = mayBeDone && (kind !== 'refused' || problem?.status === 401);
      const advice = outcomeUnknown
        ? ` It may have been done: repeat it with the idempotency key ${idempotencyKey}.`
        : '';
      throw new DuesError(code, detail + advice, { problem, cause, idempotencyKey, outcomeUnknown });
    }
    const backOffMs = FIRST_PAUSE_MS * 2 ** retries * (0.5 + Math.random() / 2);
    await pause(Math.min(Math.max(backOffMs, (problem?.retryAfterSeconds ?? 0) * 1_000), PAUSE_MAX_MS), signal);
  }
}

async function tryOnce(client: ClientOptions, request: Outgoing, init: RequestInit): Promise<Incoming | Failure> {
  const { method, path, wantsFile } = request;
  const { fetch = globalThis.fetch } = client;
  let response: Response;
  let bytes: Uint8Array;
  try {
    response = await fetch(client.url + path, { ...init, method, body: request.body as BodyInit, redirect: 'manual' });
    bytes = new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    return { kind: 'unknown', code: 'connection_failed', detail: `Dues did not answer at ${client.url}.`, cause };
  }
  const { ok, status, headers } = response;
  if (ok && (wantsFile || status === 204)) return { headers, body: wantsFile ? bytes : undefined };
  const json = jsonOf(bytes);
  if (ok && json !== undefined) return { headers, body: json };
  const problem =
    typeof json?.code === 'string' && json.status === status ? (json as Problem & ProblemFields) : undefined;
  const detail = problem?.detail ?? `${client.url} answered ${status}, but not as Dues does.`;
  return { kind: kindOf(status, problem), code: problem?.code ?? 'unreadable_reply', detail, problem };
}

function kindOf(status: number, problem: ProblemFields | undefined): Failure['kind'] {
  if (status === 429) return 'busy';
  // A 503 that holds a payment or a refund is that attempt's end: the same key can only fetch the failure again.
  if (status === 503 && problem) return (problem.payment ?? problem.refund) ? 'refused' : 'busy';
  return status >= 300 && status < 500 && status !== 408 ? 'refused' : 'unknown';
}

function jsonOf(bytes: Uint8Array): Record<string, unknown> | undefined {
  try {
    return (JSON.parse(new TextDecoder().decode(bytes)) as Record<string, unknown> | null) ?? undefined;
  } catch {
    return undefined;
  }
}

function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, ms);
    signal?.addEventListener('abort', end);
  });
}
