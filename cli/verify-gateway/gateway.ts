// A bare line to the test gateway: no retries and no failover, since each reply is the evidence.

import { isLoopback } from '#lib/base/core/origins.js';
import type { Transport } from '#lib/base/core/transport.js';
import { type Fields, parseBody, textOf } from '#lib/gateways/sportspay/wire.js';
import type { Io } from '../io.js';
import { Scrubber } from './scrub.js';

const TIMEOUT_MS = 60_000;
export const SUCCESS = '0000';
export const DUPLICATE = '1035';

/** Only what is known to be harmless passes: the vendor has more production names than it documents. */
export function isTestGateway(address: string): boolean {
  if (!URL.canParse(address)) return false;
  const url = new URL(address);
  return isLoopback(url) || (url.protocol === 'https:' && /^(test|stag)[\w-]*\.interpaypos\.com$/.test(url.hostname));
}

/** Something kept a question from being put to the test. The message says what. */
export class CouldNotTell extends Error {
  override readonly name = 'CouldNotTell';
}

export interface Reply {
  code: string;
  fields: Fields;
  body: string;
}

export interface GatewayOptions {
  io: Io;
  urls: string[];
  terminalId: string;
  password: string;
  /** Takes each exchange, already scrubbed. */
  keep: (exchange: object) => void;
}

export class TestGateway {
  readonly scrubber = new Scrubber();
  lastRequest: Fields = {};
  /** Its code and text, scrubbed. */
  lastAnswer = '';

  constructor(readonly options: GatewayOptions) {}

  send(name: string, request: Fields, server = 0): Promise<Reply> {
    const { urls, terminalId, password } = this.options;
    const fields = { TERMID: terminalId, PASS: password, JSON: 'Y', ...request };
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(fields) };
    return this.#exchange(name, urls[server] ?? '', fields, init);
  }

  /** Carries the messages of Dues's own client. Unlike a deployed one, it throws when there is no answer. */
  readonly transport: Transport = async ({ method, url, headers, body = '' }) => {
    const fields = parseBody(body) ?? {};
    const name = ['TYPE', 'SUBTYPE', 'ACTION'].flatMap((part) => textOf(fields, part) ?? []).join(' ');
    const reply = await this.#exchange(name, url, fields, { method, headers, body });
    return { kind: 'reply', status: 200, headers: {}, body: reply.body };
  };

  unanswered(name: string): CouldNotTell {
    return new CouldNotTell(`${name} answered ${this.lastAnswer}.`);
  }

  /** For a step that only sets the scene. */
  async must(name: string, request: Fields, server = 0): Promise<Fields> {
    const reply = await this.send(name, request, server);
    if (reply.code !== SUCCESS) throw this.unexpected(name, reply);
    return reply.fields;
  }

  unexpected(name: string, { code, fields }: Reply): CouldNotTell {
    return new CouldNotTell(this.scrubber.scrub(`${name} answered ${code} ${textOf(fields, 'TEXT') ?? ''}.`));
  }

  /** Does what the vendor's browser library does. Returns the fields that a sale of `amount` needs. */
  async tokenize(card: string, amount: string, server = 0): Promise<{ TOKEN?: string; USERFEE?: string }> {
    const key = await this.must('GetAPIKey', { TYPE: 'Z', SUBTYPE: 'TA', ACTION: 'GETAPIKEY', AMT: amount }, server);
    const year = String(new Date(this.options.io.now()).getUTCFullYear() + 2).slice(2);
    const query = { APIKEY: textOf(key, 'APIKEY') ?? '', CARDNUM: card, CARDEXP: `12${year}`, CARDCVV: '123' };
    const url = `${textOf(key, 'HOST')?.replace(/\/$/, '')}/api/HOSTPYMT/ott?${new URLSearchParams(query).toString()}`;
    const reply = await this.#exchange('Tokenize', url, query, {});
    if (reply.code !== SUCCESS) throw this.unexpected('Tokenize', reply);
    const fee = textOf(key, 'USERFEE');
    return { TOKEN: textOf(reply.fields, 'OTT'), USERFEE: Number(fee) > 0 ? fee : undefined };
  }

  async #exchange(name: string, url: string, request: Fields, init: RequestInit): Promise<Reply> {
    const { io, keep } = this.options;
    if (!isTestGateway(url)) throw new CouldNotTell(`The gateway named a host for ${name} that is not a test host.`);
    const at = new Date(io.now()).toISOString();
    const answer = await io
      .fetch(url, { ...init, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) })
      .then(async (response) => ({ status: response.status, body: await response.text() }))
      .catch(() => undefined);
    const fields = (answer?.status === 200 && parseBody(answer.body)) || {};
    this.scrubber.learn(request, fields);
    const sent = JSON.parse(this.scrubber.scrub(JSON.stringify(this.scrubber.hide(request)))) as unknown;
    keep({
      at,
      name,
      host: new URL(url).host,
      request: sent,
      status: answer?.status,
      reply: answer && this.scrubber.scrub(answer.body),
    });
    const code = textOf(fields, 'CODE');
    if (code === undefined) throw new CouldNotTell(`${name} got no readable answer.`);
    this.lastRequest = request;
    this.lastAnswer = this.scrubber.scrub(`${code} ${textOf(fields, 'TEXT') ?? ''}`.trim());
    return { code, fields, body: answer?.body ?? '' };
  }
}
