// The two simulators, and the network in front of them.
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import type { Delivery, OutboundRequest } from '#lib/base/core/transport.js';
import type { Fault } from '#sandbox/simulators/faults.js';
import * as sportspay from '#sandbox/simulators/sportspay/index.js';
import * as spreedly from '#sandbox/simulators/spreedly/index.js';
import { readingsOf } from '../scenario.js';
import type { Invocation } from './invocation.js';
import type { World } from './world.js';

export const ORIGINS = {
  'server 0': 'https://sportspay-0.invalid',
  'server 1': 'https://sportspay-1.invalid',
  spreedly: 'https://spreedly.invalid',
};

const ON_ANY_CALL: Fault[] = [
  'lose_request',
  'lose_reply',
  'outage',
  'hidden_success',
  'garbled_reply',
  'duplicate',
  'bad_credentials',
  'rate_limit',
];
const ON_SPORTSPAY: Fault[] = ['unlisted_refusal'];
const ON_CARD_CALLS: Fault[] = ['unlisted_refusal', 'not_set_up'];
const ON_NOTIFICATIONS: Fault[] = ['lose_request', 'lose_reply', 'outage', 'duplicate', 'delay'];

/** Spreedly's simulator asks a second time under SportsPay's name for the same message. */
const ALIASES = ['Sale', 'Refund', 'Query'];

const ONLY_READS = ['Query', 'DepositList', 'GS', 'List', 'Show'];

/** How long after its sender has given up a request can still arrive. */
const LATE_MAX_MS = MINUTE;

export class Gateways {
  readonly sportspay: sportspay.SportsPaySimulator;
  readonly spreedly: spreedly.SpreedlySimulator;
  readonly #world: World;
  readonly #endpoints;
  /** The requests that reached Spreedly twice. It has no idempotency, so it acts on both. */
  readonly doubledAtSpreedly: string[] = [];
  #last: { message?: string; fault?: Fault } = {};

  constructor(world: World) {
    const { random, scheduler, scenario } = world;
    this.#world = world;
    const readings = readingsOf(scenario.seed);
    const common = { now: () => scheduler.now, randomBytes: random.bytes, post: this.#post };
    this.sportspay = new sportspay.SportsPaySimulator({
      ...common,
      readings: readings.sportspay,
      faults: { take: (message, server) => this.#fault(message, server) },
    });
    this.spreedly = new spreedly.SpreedlySimulator({
      ...common,
      readings: readings.spreedly,
      faults: { take: (message) => (ALIASES.includes(message) ? undefined : this.#fault(message)) },
    });
    this.sportspay.origins = [ORIGINS['server 0'], ORIGINS['server 1']];
    this.spreedly.origin = ORIGINS.spreedly;
    this.#endpoints = {
      'server 0': this.sportspay.server(0),
      'server 1': this.sportspay.server(1),
      spreedly: this.spreedly.endpoint,
    };
    scheduler.watch(this.sportspay);
    scheduler.watch(this.spreedly);
  }

  carry(request: OutboundRequest, call: Invocation): Promise<Delivery> {
    const { faults, random, scheduler, trace } = this.#world;
    const part = Object.keys(ORIGINS).find((name) => request.url.startsWith(ORIGINS[name]));
    return new Promise((resolve) => {
      const timeout = scheduler.after(request.timeoutMs, () => resolve({ kind: 'no_reply' }));
      const answer = (delivery: Delivery, afterMs: number) =>
        scheduler.after(afterMs, () => {
          timeout.fire = undefined;
          resolve(delivery);
        });
      const isDown = faults.isDown(part);
      if (isDown || faults.strikes('connection_refused', part)) {
        trace?.(call.label, `cannot reach ${part}`);
        if (!isDown || random.chance(0.7)) answer({ kind: 'not_sent' }, random.span(2, 2_000));
        return;
      }
      const latency = () => (faults.strikes('gateway_slow', part) ? random.span(SECOND, MINUTE) : random.span(20, 300));
      const outMs = faults.strikes('request_late', part) ? request.timeoutMs + random.span(1, LATE_MAX_MS) : latency();
      scheduler.after(outMs, async () => {
        const delivery = await this.#exchange(part, request);
        trace?.(call.label, `${part} ${this.#last.message} ${summaryOf(request, delivery)}`);
        const { message } = this.#last;
        const isLost = !ONLY_READS.includes(message) && faults.goesDownAfter(part, message) && random.chance(0.7);
        if (!isLost) answer(delivery, latency());
      });
    });
  }

  async #exchange(part: string, { method, url, headers, body }: OutboundRequest): Promise<Delivery> {
    this.#world.counts.gatewayCalls += 1;
    // All that the simulators read of a request. A real one costs more to build than the answer does.
    const request = { method, url, headers: new Headers(headers), text: async () => body ?? '' };
    const response = await this.#endpoints[part](request);
    if (part === 'spreedly' && this.#last.fault === 'duplicate' && body) this.doubledAtSpreedly.push(body);
    if (response === undefined) return { kind: 'no_reply' };
    const { status } = response;
    return { kind: 'reply', status, headers: Object.fromEntries(response.headers), body: await response.text() };
  }

  #fault(message: string, server?: number) {
    const { faults } = this.#world;
    const possible = ['Notification', 'Callback'].includes(message) ? ON_NOTIFICATIONS : ON_ANY_CALL;
    const isUnacknowledged = ['GetResult', 'Ack', 'Capture'].includes(message) && faults.strikes('no_ack', message);
    const own =
      server === undefined
        ? ['Purchase', 'Authorize', 'Verify'].includes(message)
          ? ON_CARD_CALLS
          : []
        : ON_SPORTSPAY;
    const drawn = () => [...possible, ...own].find((one) => faults.strikes(one, message));
    const fault = faults.isDown(`sick ${server}`) ? 'outage' : isUnacknowledged ? 'no_ack' : drawn();
    this.#last = { message, fault };
    return fault;
  }

  readonly #post = async (url: string, body: string, contentType: string) => {
    const reply = await this.#world.http('POST', url, { 'content-type': contentType }, body);
    this.#world.trace?.('gateway', `notified Dues: ${reply?.statusCode ?? 'no answer'}`);
    return reply && { status: reply.statusCode, body: reply.body };
  };
}

function summaryOf({ body = '' }: OutboundRequest, delivery: Delivery) {
  const values = (text: string, names: string) =>
    [...text.matchAll(new RegExp(`"(?:${names})": ?"?([^",}]+)`, 'g'))].map(([, value]) => value).slice(0, 4);
  const asked = [...new Set(values(body, 'REF|REFNUM|order_id|AMT|amount|APPR'))].join(' ');
  if (delivery.kind !== 'reply') return `${asked} -> no reply`;
  return `${asked} -> ${delivery.status} ${values(delivery.body, 'CODE|TEXT|ACK|STATUS|state|key').join(' ')}`;
}
