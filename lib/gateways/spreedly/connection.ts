import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { parseJson } from '#lib/base/core/json.js';
import { SECOND } from '#lib/base/core/time.js';
import type { OutboundRequest } from '#lib/base/core/transport.js';
import type { GatewayFields, Recover } from '../options.js';

export interface Environment {
  environmentKey: string;
  accessSecret: string;
  gatewayToken: string;
  offsiteGatewayToken?: string;
  recover?: Recover;
  gatewayFields?: GatewayFields;
}

export interface Reply {
  kind: 'reply';
  status: number;
  /** Undefined unless the body is JSON. */
  json: unknown;
  /** Set when Spreedly refused the request itself. */
  error?: { key: string; message: string };
  retryAfterMs?: number;
}

export type Answer = Reply | { kind: 'not_sent' } | { kind: 'unknown' };

/** Spreedly's own share, and up to a minute at the gateway. */
export const GATEWAY_TIME_MAX_MS = 70 * SECOND;
const ASK_TIME_MAX_MS = 10 * SECOND;
const TIME_NEEDED_MS = SECOND;

const errorListSchema = z.array(z.object({ key: z.string().catch(''), message: z.string().catch('') }));
const errorsSchema = z.union([
  z.object({ errors: errorListSchema }).transform(({ errors }) => errors),
  errorListSchema,
]);

interface Request {
  query?: Record<string, string>;
  body?: object;
  timeMaxMs?: number;
}

/** One environment's line to Spreedly, for the length of one request. It never repeats a call. */
export class Spreedly {
  readonly ctx: Context;
  readonly settings: Omit<Environment, 'accessSecret'>;
  readonly #authorization: string;

  constructor(ctx: Context, { accessSecret, ...settings }: Environment) {
    this.ctx = ctx;
    this.settings = settings;
    this.#authorization = `Basic ${Buffer.from(`${settings.environmentKey}:${accessSecret}`).toString('base64')}`;
  }

  /** `path` is its segments, so that no token can lead anywhere else. */
  async call(name: string, method: OutboundRequest['method'], path: string[], request: Request = {}): Promise<Answer> {
    const { ctx } = this;
    const { query, body, timeMaxMs = ASK_TIME_MAX_MS } = request;
    const at = ctx.now();
    const timeoutMs = Math.min(timeMaxMs, ctx.deadline - at);
    if (timeoutMs < TIME_NEEDED_MS) return { kind: 'not_sent' };

    const search = query ? `?${new URLSearchParams(query).toString()}` : '';
    const delivery = await ctx.transport({
      method,
      url: `${ctx.config.spreedlyUrl}/v1/${path.map(encodeURIComponent).join('/')}.json${search}`,
      headers: { authorization: this.#authorization, 'content-type': 'application/json', accept: 'application/json' },
      body: body && JSON.stringify(body),
      timeoutMs,
    });
    const code = delivery.kind === 'reply' ? String(delivery.status) : delivery.kind;
    ctx.trail.push({ at, gateway: 'spreedly', message: name, code, durationMs: Math.round(ctx.now() - at) });
    if (delivery.kind !== 'reply' || delivery.status >= 500) ctx.metric('GatewayErrors');
    if (delivery.kind !== 'reply') return { kind: delivery.kind === 'not_sent' ? 'not_sent' : 'unknown' };

    const { status, headers } = delivery;
    if (status === 401) {
      ctx.metric('BadCredentials');
      ctx.log.warn('Spreedly refused the credentials', { environmentKey: this.settings.environmentKey });
    }
    const json = parseJson(delivery.body);
    const error = errorsSchema.safeParse(json).data?.[0];
    return { kind: 'reply', status, json, error, retryAfterMs: Number(headers['retry-after']) * SECOND || undefined };
  }
}

/** The body of an answer, if it has this shape. */
export function bodyOf<Body>(answer: Answer, schema: z.ZodType<Body>): Body | undefined {
  return answer.kind === 'reply' ? schema.safeParse(answer.json).data : undefined;
}

/** Spreedly turned the request down and did nothing. A timeout or a rate limit carries no such promise. */
export function isRefusal({ status, json, error }: Reply): boolean {
  if ([401, 403, 404].includes(status)) return json !== undefined || status === 401;
  return status >= 400 && status < 500 && status !== 408 && status !== 429 && error !== undefined;
}

/** A refusal's stable key, such as `errors.access_denied`. Its message can quote tokens, so it is never passed on. */
export function refusalCode({ status, error }: Reply): string {
  return /^[\w.]{1,80}$/.exec(error?.key ?? '')?.[0] ?? String(status);
}
