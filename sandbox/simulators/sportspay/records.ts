import type { LedgerEntry } from '../simulator.js';
import type { Group } from './wire.js';

export type ServerIndex = 0 | 1;

/** When something was written, and where. With no server, both know it at once. */
export interface Stamp {
  at: number;
  server?: ServerIndex;
}

export interface TerminalSettings {
  terminalId: string;
  password: string;
  returnUrl: string;
  notificationUrl: string;
  dynamicUrls: boolean;
  customerPay?: boolean;
}

export interface Terminal extends TerminalSettings {
  /** When each Settlement message closed a batch. */
  settlements: number[];
}

/** The number itself is never kept. */
export interface Card {
  hash: string;
  first4: string;
  last4: string;
  /** `MMYY` */
  expiry: string;
}

export interface Token {
  value: string;
  terminalId: string;
  card: Card;
  oneTime?: { expiresAt: number; spent: boolean };
}

/** In cents. */
export interface Fees {
  userFee?: number;
  platformFee?: number;
  platformCharge?: number;
}

export interface Tags {
  invoice?: string;
  description?: string;
  customerName?: string;
  customerEmail?: string;
  customerId?: string;
  /** `SPLIT` and the line items, as sent. */
  lists?: Record<string, Group[]>;
}

/** A message that made or changed a transaction. A query shows each as a record of its own. */
export interface Step extends Stamp {
  type: string;
  amount: number;
}

export interface SportsPayLedgerEntry extends LedgerEntry, Fees, Tags {
  scheduleId?: string;
  at: number;
}

export interface Transaction extends SportsPayLedgerEntry {
  id: string;
  terminalId: string;
  token: string;
  last4: string;
  cardHash: string;
  authorization: string;
  response: string;
  batch: string;
  steps: [Step, ...Step[]];
}

export interface Deposit {
  number: string;
  date: string;
  amount: number;
  /** Otherwise it only shows at the bank, as a debit. */
  isListed: boolean;
  transactionIds: string[];
}

export interface Session extends Stamp {
  secureId: string;
  terminalId: string;
  requestId: string;
  state: 'open' | 'approved' | 'captured' | 'reversed' | 'declined' | 'cancelled' | 'polled' | 'timed_out' | 'refused';
  /** Absent when the session only saves a card. */
  charge?: { reference: string; amount: number; fees: Fees };
  scheduleId?: string;
  tags: Tags;
  language: 'E' | 'F';
  embed?: string;
  successUrl: string;
  failureUrl: string;
  earlyCalls: number;
  resultRead?: boolean;
  forceDecline?: boolean;
  declineText?: string;
  token?: string;
  transactionId?: string;
  reverseAt?: number;
  /** The instalment as it was, to put back if its payment is reversed. */
  unpaid?: ScheduledPayment;
}

export interface ScheduledPayment {
  /** Unique within the schedule, which a reference need not be. */
  id: number;
  reference: string;
  date: string;
  /** What `date` was before it was first processed. */
  scheduledDate?: string;
  amount: number;
  /** New, approved, declined, archived decline, stopped. */
  result: 'N' | 'A' | 'D' | 'X' | 'S';
  notify: 'Y' | 'N' | 'E';
  cardMask: string;
  response: string;
  /** The day from which the gateway retries this decline by itself. */
  retryOn?: string;
}

export interface Schedule {
  terminalId: string;
  scheduleId: string;
  /** New, ready, card error, suspended, cancelled, completed. */
  status: 'N' | 'R' | 'E' | 'S' | 'X' | 'C';
  tags: Tags;
  token?: string;
  payments: ScheduledPayment[];
  runAt?: number;
}

export interface Notification {
  id: string;
  terminalId: string;
  scheduleId: string;
  paymentId: number;
  body: string;
  contentType: string;
  attempts: number;
  dueAt?: number;
}
