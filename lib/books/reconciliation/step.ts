import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { Counts, Progress, Report } from './record.js';

/** How many of one merchant's objects are checked at once. The reconciler's own concurrency multiplies it. */
export const GATEWAY_CONCURRENCY = 8;
export const PAGE_SIZE = 100;

/** A step starts nothing new this close to its deadline. */
const TIME_NEEDED_MS = 40_000;

export const hasTime = (ctx: Context): boolean => ctx.deadline - ctx.now() > TIME_NEEDED_MS;

export interface Run {
  ctx: Context;
  merchant: Merchant;
  report: Report;
}

export interface StepResult {
  plans?: Counts;
  payments?: Counts;
  paymentsThrough?: string;
  /** Absent when the report is finished. */
  next: Progress | undefined;
  /** The gateway did not answer. `next` tries again; `otherwise` is what to do once that has been tried enough. */
  stalled?: { otherwise: StepResult; isHopeless: boolean };
}
