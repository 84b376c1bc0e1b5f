import type { SportsPay } from './connection.js';

/** A transaction that the gateway is known to hold, on this terminal or on another. */
export interface Control {
  line: SportsPay;
  sought: { reference: string; invoice?: string; since: number };
}

/** Groups of them. A form of query is trusted if it finds one of each group. */
export type Controls = () => Promise<Control[][]>;
