export interface FieldError {
  path: string;
  message: string;
}

/**
 * A refusal that the caller can act on. A rule returns it; a step or route throws it.
 * `code` is stable, and `detail` says what to do.
 */
export class Problem extends Error {
  override readonly name = 'Problem';
  readonly status: number;
  readonly code: string;
  readonly extra: Record<string, unknown>;

  constructor(status: number, code: string, detail: string, extra: Record<string, unknown> = {}) {
    super(detail);
    this.status = status;
    this.code = code;
    this.extra = extra;
  }
}

export function notFound(what: string): Problem {
  return new Problem(404, 'not_found', `There is no such ${what}. Check the id and the merchant.`);
}

export function wrongState(detail: string, code = 'wrong_state'): Problem {
  return new Problem(409, code, detail);
}

export function invalid(path: string, message: string, code = 'invalid_request'): Problem {
  return invalidFields([{ path, message }], code);
}

export function invalidFields(errors: FieldError[], code = 'invalid_request'): Problem {
  const detail = errors.map(({ path, message }) => (path === '' ? message : `${path}: ${message}`)).join('; ');
  return new Problem(422, code, detail, { errors });
}

/** Nothing was sent to a gateway, so the same request may be made again. */
export function unavailable(code: string, detail: string): Problem {
  return new Problem(503, code, detail);
}

export function tooMany(code: string, detail: string, waitMs: number): Problem {
  return new Problem(429, code, detail, { retryAfterSeconds: Math.ceil(waitMs / 1_000) });
}
