import type { PlanStatus } from '../../state.js';
import type { Notice } from '../state.js';

/** Already in the payer's language. */
export interface Facts {
  amount: string;
  /** When it is or was due, or for a receipt when it was paid. */
  date: string;
  /** When it will be charged, if a notice period puts that after its date. */
  chargeOn: string | undefined;
  /** One that may be charged. */
  card: string | undefined;
  lostCard: string | undefined;
  /** The lost card was stopped by a chargeback, and may yet be released. */
  isCardDisputed: boolean;
  /** Of the offline payments that have been undone since the payer last heard. */
  reversed: string | undefined;
  /** It has expired, or was refused for good. */
  isCardDoubtful: boolean;
  /** Nothing will be charged until the payer acts. */
  isStalled: boolean;
  reason: string;
  retryOn: string | undefined;
  total: string;
  balance: string;
  overdue: string | undefined;
  /** More is overdue than this notice is about. */
  isMoreOverdue: boolean;
  status: PlanStatus;
  isSkipped: boolean;
  wasDeclined: boolean;
  noticeDays: number;
  /** The numbers of the receipts for what was paid. */
  receipts: string[];
  refunds: { amount: string; receipt: string; isByHand: boolean }[];
  refunded: string;
  /** All that are still owed. */
  payments: { date: string; amount: string; isLate: boolean; heldUntil: string | undefined }[];
}

export interface Wording {
  subject: string;
  lines: string[];
  /** A list of payments, under the lines. */
  rows?: [what: string, amount: string][];
  button: string;
}

export interface Texts extends Record<Notice['type'], (facts: Facts) => Wording> {
  greeting: (name: string | undefined) => string;
  footer: (club: string, isLasting: boolean) => string;
  familyPage: string;
  /** What a plan that keeps no card says instead. */
  withoutAutopay: Partial<Record<Notice['type'], (facts: Facts) => Wording>>;
}

/** Leaves out the sentences that do not apply. */
export const lines = (...all: (string | false | undefined)[]): string[] => all.flatMap((line) => line || []);
