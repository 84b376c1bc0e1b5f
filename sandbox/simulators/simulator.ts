import type { FaultSource } from './faults.js';

/** One line of a gateway's own books. */
export interface LedgerEntry {
  kind: 'charge' | 'refund';
  /** In minor units, without fees added on top. */
  amount: number;
  reference: string;
  status: 'captured' | 'authorized' | 'declined' | 'reversed' | 'voided';
}

/** One try to charge a card, for a check that asks who wanted it. */
export interface CardTry extends LedgerEntry {
  at: number;
  last4: string;
  isFraud: boolean;
  by: 'nightly_run' | 'page' | 'request';
}

/** All that a simulator takes from the outside, so that a seeded run replays exactly. */
export interface SimulatorOptions {
  now: () => number;
  randomBytes: (size: number) => Buffer;
  faults: FaultSource;
  /** Delivers a notification or callback. `undefined` means that no answer came. */
  post: (url: string, body: string, contentType: string) => Promise<{ status: number; body: string } | undefined>;
  /** Where the books are kept. Without it they live in memory. */
  directory?: string;
}

/** Answers one HTTP request. `undefined` drops the connection without an answer. */
export type Endpoint = (request: Request) => Promise<Response | undefined>;

/** A simulator has no timers of its own: whoever moves the clock calls `runDue` at `nextDueAt`. */
export interface Timed {
  nextDueAt(): number | undefined;
  runDue(): Promise<void>;
}
