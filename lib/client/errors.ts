import type { Payment, Problem, ProblemFields, Refund } from './api.js';

interface DuesErrorOptions {
  problem?: Problem & ProblemFields;
  idempotencyKey?: string;
  outcomeUnknown?: boolean;
  cause?: unknown;
}

/** A refusal by Dues, or a failure to reach it. */
export class DuesError extends Error {
  override readonly name: string = 'DuesError';
  /** Stable. The API's own, or `connection_failed`, `unreadable_reply` or `invalid_signature`. */
  readonly code: string;
  /** The HTTP status, when Dues answered. */
  readonly status: number | undefined;
  /** The whole answer, with `errors` for bad input. */
  readonly problem: (Problem & ProblemFields) | undefined;
  /** The payment that was declined or failed. Its `decline.message` is safe to show to the payer. */
  readonly payment: Payment | undefined;
  readonly refund: Refund | undefined;
  readonly idempotencyKey: string | undefined;
  /** The request may have been carried out. Repeat it only with this error's `idempotencyKey`. */
  readonly outcomeUnknown: boolean;

  constructor(code: string, message: string, options: DuesErrorOptions = {}) {
    const { problem, idempotencyKey, outcomeUnknown = false, cause } = options;
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.status = problem?.status;
    this.problem = problem;
    this.payment = problem?.payment;
    this.refund = problem?.refund;
    this.idempotencyKey = idempotencyKey;
    this.outcomeUnknown = outcomeUnknown;
  }
}
