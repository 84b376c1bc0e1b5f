// The faults of one run: when each strikes, and what is down.
import { DAY, HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import type { World } from './world.js';

/** The chance of each fault at each call that it can strike, at intensity 1. */
const RATES = {
  crash_before: 0.01,
  crash_after: 0.01,
  crash_at_gateway: 0.04,
  stall: 0.005,
  throttled: 0.01,
  write_reports_error: 0.01,
  write_repeated_by_sdk: 0.02,
  index_behind: 0.5,
  message_lost: 0.08,
  message_doubled: 0.08,
  message_late: 0.08,
  chain_cut: 1,
  sweep_missed: 0.1,
  put_events_partial: 0.15,
  clock_skew: 0.5,
  connection_refused: 0.06,
  gateway_slow: 0.04,
  request_late: 0.02,
  lose_request: 0.05,
  lose_reply: 0.06,
  outage: 0.04,
  hidden_success: 0.04,
  garbled_reply: 0.03,
  duplicate: 0.04,
  delay: 0.15,
  no_ack: 0.08,
  bad_credentials: 0.01,
  rate_limit: 0.03,
  unlisted_refusal: 0.003,
  not_set_up: 0.04,
  sick_server: 0.1,
  long_outage: 0.1,
  outage_after_call: 0.015,
  api_reply_lost: 0.06,
  api_request_doubled: 0.08,
  mail_fails: 0.15,
  webhook_fails: 0.1,
  portal_use: 0.06,
};
export type FaultName = keyof typeof RATES;
export const FAULT_NAMES = Object.keys(RATES) as FaultName[];

const OUTAGES = [['server 0'], ['server 1'], ['server 0', 'server 1'], ['spreedly'], ['table'], ['queues'], ['bus']];

export class InjectedFault extends Error {
  override name = 'InjectedFault';
}

export class Faults {
  /** A plain run has no faults. Its callers still race, and its gateways still have their readings. */
  readonly isPlain: boolean;
  readonly counts: Partial<Record<FaultName, number>> = {};
  isOn = false;
  readonly #downUntil = new Map<string, number>();
  readonly #rates: Partial<Record<FaultName, number>>;
  readonly #world: World;

  constructor(world: World) {
    const { faults, intensity } = world.scenario;
    this.#world = world;
    this.isPlain = faults.length === 0;
    this.#rates = Object.fromEntries(faults.map((name) => [name, RATES[name] * intensity]));
  }

  strikes(name: FaultName, where: string) {
    if (!this.isOn || !this.#world.random.chance(this.#rates[name] ?? 0)) return false;
    this.counts[name] = (this.counts[name] ?? 0) + 1;
    this.#world.trace?.('FAULT', `${name}: ${where}`);
    return true;
  }

  /** For a story that is only worth telling with this fault: it strikes whenever the run has it. */
  allows(name: FaultName, where: string) {
    if (!this.isOn || this.#rates[name] === undefined) return false;
    this.counts[name] = (this.counts[name] ?? 0) + 1;
    this.#world.trace?.('FAULT', `${name}: ${where}`);
    return true;
  }

  mayCloseSportsPay(lengthMs: number) {
    if (this.allows('long_outage', 'before the nightly run')) this.#takeDown(['server 0', 'server 1'], lengthMs);
  }

  /** Called as something is about to happen, since an outage at a random time would mostly hit nothing. */
  mayStartOutage() {
    const { random, scheduler } = this.#world;
    // It takes every connection, and answers each message with an outage code.
    if (this.strikes('sick_server', 'begins'))
      this.#takeDown([`sick ${random.int(0, 1)}`], random.span(MINUTE, 6 * HOUR));
    if (!this.strikes('long_outage', 'begins')) return;
    const parts = random.pick(OUTAGES);
    scheduler.after(random.span(10, 5 * SECOND), () => this.#takeDown(parts, random.span(10 * SECOND, 2 * HOUR)));
  }

  /** A gateway goes down as it acts, so that the answer is lost and no look-up can follow for a long time. */
  goesDownAfter(part: string, message: string) {
    if (!this.strikes('outage_after_call', message)) return false;
    this.#takeDown(part === 'spreedly' ? [part] : ['server 0', 'server 1'], this.#world.random.span(MINUTE, 2 * DAY));
    return true;
  }

  /** Lets the outages that have begun run their course. */
  async stop() {
    const { scheduler } = this.#world;
    await scheduler.sleep(Math.max(0, ...this.#downUntil.values()) - scheduler.now);
    this.isOn = false;
  }

  #takeDown(parts: string[], lengthMs: number) {
    this.#world.trace?.('FAULT', `${parts.join(' and ')} down for ${Math.round(lengthMs / SECOND)} s`);
    for (const part of parts) this.#downUntil.set(part, this.#world.scheduler.now + lengthMs);
  }

  isDown(part: string) {
    return this.isOn && this.#world.scheduler.now < (this.#downUntil.get(part) ?? 0);
  }
}
