export const FAULTS = [
  /** The connection drops before the gateway acts. */
  'lose_request',
  /** The gateway acts, then the connection drops. */
  'lose_reply',
  /** An outage answer, with nothing done. */
  'outage',
  /** An outage answer although the gateway acted. */
  'hidden_success',
  /** The gateway acts, and a proxy answers with a page that is not JSON. */
  'garbled_reply',
  /** The network delivers the message twice; the sender hears the second answer. */
  'duplicate',
  /** A notification or callback arrives late, after newer ones. */
  'delay',
  /** The card is approved but the capture does not happen: `ACK=N`. */
  'no_ack',
  /** The issuer declines for lack of funds, whatever the card. */
  'decline',
  /** The credentials are refused. */
  'bad_credentials',
  /** Too many requests. */
  'rate_limit',
  /** A refusal, with nothing done, under a code that the vendor does not document. */
  'unlisted_refusal',
  'not_set_up',
] as const;
/** `bounce` is for mail alone: SES takes it, and its address turns out not to exist. */
export const ALL_FAULTS = [...FAULTS, 'bounce'] as const;
export type Fault = (typeof ALL_FAULTS)[number];

/** Asked once for each message that a simulator receives or sends. `server` is which of SportsPay's got it. */
export interface FaultSource {
  take(message: string, server?: number): Fault | undefined;
}

/** Faults ordered in advance, used up first in, first out. `*` matches every message, and a `server` only that one's. */
export class FaultQueue implements FaultSource {
  #pending: { message: string; fault: Fault; times: number; server?: number }[] = [];

  add(message: string, fault: Fault, times = 1, server?: number): void {
    this.#pending.push({ message: message.toLowerCase(), fault, times, server });
  }

  clear(): void {
    this.#pending = [];
  }

  take(message: string, server?: number): Fault | undefined {
    const next = this.#pending.find(
      (entry) =>
        entry.times > 0 && (entry.server ?? server) === server && ['*', message.toLowerCase()].includes(entry.message),
    );
    if (next === undefined) return undefined;
    next.times -= 1;
    return next.fault;
  }
}
