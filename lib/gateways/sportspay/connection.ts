import * as z from 'zod';
import type { Config } from '#lib/base/core/config.js';
import type { Context } from '#lib/base/core/context.js';
import type { Dialect } from '#lib/base/core/dialect.js';
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import { type CodeClass, classOf, isServerFault } from './codes.js';
import { type Health, rankOf } from './health.js';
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
  /** The text, fit to be logged and shown. */
  said: string;
  fields: Fields;
  /** Which server answered. */
  server: number;
}

/** `unknown` covers a timeout, a reset, an unreadable reply and an outage code. */
export type Answer = Reply | { kind: 'not_sent' } | { kind: 'unknown' };

/** No table or queue, so that `dues verify-gateway` can run this very client. */
export type LineContext = Pick<
  Context,
  'now' | 'randomBytes' | 'deadline' | 'transport' | 'trail' | 'log' | 'metric'
> & {
  config: Pick<Config, 'sportspayUrls' | 'sportspayDialect'>;
};

/** Time limits, all inside the request's own deadline. The gateway usually answers within half a second. */
export const SEND_TIME_MAX_MS = 50 * SECOND;
const TIME_MAX_MS = { send: SEND_TIME_MAX_MS, ask: 8 * SECOND, probe: 2 * SECOND };
const TIME_NEEDED_MS = SECOND;
const PROBE_EVERY_MS = 5 * MINUTE;

const envelopeSchema = z.object({ CODE: z.string().regex(/^\d{4}$/), TEXT: z.string().catch('') });

/** One terminal's line to the gateway's two servers, for the length of one request. */
export class SportsPay {
  readonly ctx: LineContext;
  readonly terminalId: string;
  readonly #password: string;
  readonly #health: Health;

  constructor(ctx: LineContext, { terminalId, password }: Terminal, health: Health) {
    this.ctx = ctx;
    this.terminalId = terminalId;
    this.#password = password;
    this.#health = health;
  }

  get servers(): number[] {
    return this.ctx.config.sportspayUrls.map((_url, server) => server);
  }

  get dialect(): Dialect {
    return this.ctx.config.sportspayDialect;
  }

  /** For a message that must arrive at most once. The other server is tried only if the request never left. */
  async sendOnce(name: string, fields: Fields, only?: number): Promise<Answer> {
    for (const server of only === undefined ? await this.inOrder() : [only]) {
      const { takenOut, failedAt } = (await this.#health.read())[server] ?? {};
      if (takenOut || (failedAt !== undefined && !(await this.#probe(server)))) continue;
      const answer = await this.#exchange(server, name, fields, 'send');
      if (answer.kind !== 'not_sent') return answer;
    }
    return { kind: 'not_sent' };
  }

  /** For a message that is safe to repeat. With no answer from one server it goes to the other. */
  async ask(name: string, fields: Fields | (() => Fields), first?: number): Promise<Answer & { isRepeat: boolean }> {
    const { takenOut } = await this.#ranking();
    const others = this.servers.filter((server) => server !== first && !takenOut.includes(server));
    const order =
      first === undefined ? (await this.inOrder()).filter((one) => others.includes(one)) : [first, ...others];
    let isRepeat = false;
    for (const server of order) {
      const answer = await this.askServer(server, name, typeof fields === 'function' ? fields() : fields);
      if (answer.kind === 'reply') return { ...answer, isRepeat };
      isRepeat ||= answer.kind === 'unknown';
    }
    return { kind: isRepeat ? 'unknown' : 'not_sent', isRepeat };
  }

  /** For when it matters which server answers, since one may lag behind the other. */
  askServer(server: number, name: string, fields: Fields): Promise<Answer> {
    return this.#exchange(server, name, fields, 'ask');
  }

  /** The better server first. Now and then, one that has failed is given a chance to show that it is well. */
  async inOrder(): Promise<number[]> {
    for (const [server, { failedAt = Infinity, takenOut }] of (await this.#health.read()).entries())
      if (!takenOut && this.ctx.now() - failedAt >= PROBE_EVERY_MS) await this.#probe(server);
    return (await this.#ranking()).order;
  }

  /** Nothing if this server is sick or taken out. */
  async ifWell(server: number | undefined): Promise<number | undefined> {
    const { takenOut, failedAt } = (await this.#health.read())[server ?? -1] ?? {};
    return takenOut || failedAt !== undefined ? undefined : server;
  }

  async #ranking(): Promise<{ order: number[]; takenOut: number[] }> {
    const health = await this.#health.read();
    const now = this.ctx.now();
    const lostAt = (server: number): number => health[server]?.lostMoneyAt ?? 0;
    const byRank = (a: number, b: number): number => {
      const [ours, theirs] = [rankOf(health[a], now), rankOf(health[b], now)];
      return ours - theirs || (ours % 2) * (lostAt(a) - lostAt(b));
    };
    return { order: this.servers.sort(byRank), takenOut: this.servers.filter((server) => health[server]?.takenOut) };
  }

  /** A fee quote, which changes nothing. */
  async #probe(server: number): Promise<boolean> {
    return (
      (await this.#exchange(server, 'UserFee', { TYPE: 'Z', SUBTYPE: 'UF', AMT: '1.00' }, 'probe')).kind === 'reply'
    );
  }

  async #exchange(server: number, name: string, fields: Fields, purpose: keyof typeof TIME_MAX_MS): Promise<Answer> {
    const { ctx, terminalId } = this;
    const at = ctx.now();
    const timeoutMs = Math.min(TIME_MAX_MS[purpose], ctx.deadline - at);
    const url = ctx.config.sportspayUrls[server];
    if (url === undefined || timeoutMs < TIME_NEEDED_MS) return { kind: 'not_sent' };

    const body = JSON.stringify({ TERMID: terminalId, PASS: this.#password, JSON: 'Y', ...fields });
    const headers = { 'content-type': 'application/json' };
    const delivery = await ctx.transport({ method: 'POST', url, headers, body, timeoutMs });
    const reply = delivery.kind === 'reply' && delivery.status === 200 ? this.#read(delivery.body, server) : undefined;
    const code = reply?.code ?? (delivery.kind === 'reply' ? 'unreadable' : delivery.kind);
    const said = reply?.class === 'unlisted' ? reply.said : undefined;
    const durationMs = Math.round(ctx.now() - at);
    if (purpose !== 'probe') ctx.trail.push({ at, gateway: 'sportspay', message: name, code, said, durationMs });

    const failure = purpose === 'send' && delivery.kind !== 'not_sent' ? 'lost_money' : 'failed';
    await this.#health.note(server, reply === undefined || isServerFault(code) ? failure : 'answered');
    if (reply === undefined || reply.class === 'outage') {
      ctx.metric('GatewayErrors');
      return { kind: delivery.kind === 'not_sent' ? 'not_sent' : 'unknown' };
    }
    if (said !== undefined)
      ctx.log.warn('SportsPay answered with a code that it does not document', { terminalId, name, code, said });
    if (reply.class === 'auth' && purpose !== 'probe') {
      ctx.metric('BadCredentials');
      ctx.log.warn('SportsPay refused the credentials', { terminalId, code });
    }
    return reply;
  }

  #read(body: string, server: number): Reply | undefined {
    const fields = parseBody(body);
    const envelope = envelopeSchema.safeParse(fields).data;
    if (fields === undefined || envelope === undefined) return undefined;
    const { CODE: code, TEXT: text } = envelope;
    // A refusal may quote what it refuses: a password, a token, a card number or an address.
    const words = text.slice(0, 200).replaceAll(this.#password, ' ').split(/\s+/);
    const said = words
      .filter((one) => /^[A-Za-z:/()'.,-]+$|^\d{1,3}$/.test(one))
      .join(' ')
      .slice(0, 60);
    return { kind: 'reply', code, class: classOf(code), text, said, fields, server };
  }
}
