import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { SECOND } from '#lib/base/core/time.js';
import { type CodeClass, classOf } from './codes.js';
import { type Fields, parseBody } from './wire.js';

export interface Terminal {
  terminalId: string;
  password: string;
}

export interface Reply {
  kind: 'reply';
  code: string;
  class: CodeClass;
  text: string;
  fields: Fields;
  /** Which server answered. */
  server: number;
}

/** `unknown` covers a timeout, a reset, an unreadable reply and an outage code. */
export type Answer = Reply | { kind: 'not_sent' } | { kind: 'unknown' };

/** Time limits, all inside the request's own deadline. The gateway usually answers within half a second. */
export const SEND_TIME_MAX_MS = 50 * SECOND;
const ASK_TIME_MAX_MS = 8 * SECOND;
const TIME_NEEDED_MS = SECOND;

/** After this many failures in a row, a warm function tries the other server first for a while. */
const FAILURES_BEFORE_SWITCH = 3;

const envelopeSchema = z.object({ CODE: z.string().regex(/^\d{4}$/), TEXT: z.string().catch('') });

/** One terminal's line to the gateway's two servers, for the length of one request. */
export class SportsPay {
  readonly ctx: Context;
  readonly terminalId: string;
  readonly #password: string;

  constructor(ctx: Context, { terminalId, password }: Terminal) {
    this.ctx = ctx;
    this.terminalId = terminalId;
    this.#password = password;
  }

  get servers(): number[] {
    return this.ctx.config.sportspayUrls.map((_url, server) => server);
  }

  /** For a message that must arrive at most once. The other server is tried only if the request never left. */
  async sendOnce(name: string, fields: Fields, first?: number): Promise<Answer> {
    for (const server of await this.#inOrder(first)) {
      const answer = await this.#exchange(server, name, fields, SEND_TIME_MAX_MS);
      if (answer.kind !== 'not_sent') return answer;
    }
    return { kind: 'not_sent' };
  }

  /** For a message that is safe to repeat. With no answer from one server it goes to the other. */
  async ask(name: string, fields: Fields | (() => Fields), first?: number): Promise<Answer> {
    let worst: Answer = { kind: 'not_sent' };
    for (const server of await this.#inOrder(first)) {
      const answer = await this.askServer(server, name, typeof fields === 'function' ? fields() : fields);
      if (answer.kind === 'reply') return answer;
      if (answer.kind === 'unknown') worst = answer;
    }
    return worst;
  }

  /** For when it matters which server answers, since one may lag behind the other. */
  askServer(server: number, name: string, fields: Fields): Promise<Answer> {
    return this.#exchange(server, name, fields, ASK_TIME_MAX_MS);
  }

  #failures(): Promise<number[]> {
    return this.ctx.cache.get('sportspay failures', () => Promise.resolve([0, 0]));
  }

  async #inOrder(first: number | undefined): Promise<number[]> {
    const [primaryFailures = 0] = await this.#failures();
    const preferred = first ?? (primaryFailures >= FAILURES_BEFORE_SWITCH ? 1 : 0);
    return preferred === 0 ? this.servers : this.servers.toReversed();
  }

  async #exchange(server: number, name: string, fields: Fields, timeMaxMs: number): Promise<Answer> {
    const { ctx } = this;
    const at = ctx.now();
    const timeoutMs = Math.min(timeMaxMs, ctx.deadline - at);
    const url = ctx.config.sportspayUrls[server];
    if (url === undefined || timeoutMs < TIME_NEEDED_MS) return { kind: 'not_sent' };

    const body = JSON.stringify({ TERMID: this.terminalId, PASS: this.#password, JSON: 'Y', ...fields });
    const headers = { 'content-type': 'application/json' };
    const delivery = await ctx.transport({ method: 'POST', url, headers, body, timeoutMs });
    const reply = delivery.kind === 'reply' && delivery.status === 200 ? readReply(delivery.body, server) : undefined;
    const code = reply?.code ?? (delivery.kind === 'reply' ? 'unreadable' : delivery.kind);
    ctx.trail.push({ at, gateway: 'sportspay', message: name, code, durationMs: Math.round(ctx.now() - at) });

    const answered = reply !== undefined && reply.class !== 'outage';
    const failures = await this.#failures();
    failures[server] = answered ? 0 : (failures[server] ?? 0) + 1;
    if (!answered) ctx.metric('GatewayErrors');
    if (reply?.class === 'auth') {
      ctx.metric('BadCredentials');
      ctx.log.warn('SportsPay refused the credentials', { terminalId: this.terminalId, code });
    }
    if (answered) return reply;
    return { kind: delivery.kind === 'not_sent' ? 'not_sent' : 'unknown' };
  }
}

function readReply(body: string, server: number): Reply | undefined {
  const fields = parseBody(body);
  const envelope = envelopeSchema.safeParse(fields).data;
  if (fields === undefined || envelope === undefined) return undefined;
  return { kind: 'reply', code: envelope.CODE, class: classOf(envelope.CODE), text: envelope.TEXT, fields, server };
}
