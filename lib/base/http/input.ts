import * as z from 'zod';
import { cleanEmail } from '../core/email.js';
import { customerSchema } from '../core/fields.js';
import { digest } from '../core/ids.js';
import { parseJson } from '../core/json.js';
import { type FieldError, invalid, invalidFields, Problem } from '../core/problem.js';
import type { RequestMark } from '../records/envelope.js';
import { checkSize, type HttpRequest } from './message.js';

const JSON_BYTES_MAX = 256 * 1024;
export const NESTING_MAX = 16;
const IDEMPOTENCY_KEY_LENGTH_MAX = 255;
const ERRORS_SHOWN = 20;

// Fatal, so that text in another encoding is refused instead of stored with its accents lost. It drops a leading BOM.
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** An empty body reads as `{}`. */
export function readJson(body: Buffer): unknown {
  checkSize(body, JSON_BYTES_MAX);
  const unreadable = (detail: string): Problem => new Problem(400, 'unreadable_request', detail);
  let json: string;
  try {
    json = utf8.decode(body);
  } catch {
    throw unreadable('The body is not UTF-8. Encode it as UTF-8.');
  }
  const value = json.trim() === '' ? {} : parseJson(json);
  if (value === undefined) throw unreadable('The body is not valid JSON.');
  if (nestsDeeperThan(value, NESTING_MAX)) throw invalid('', `JSON may nest at most ${NESTING_MAX} levels deep`);
  return value;
}

function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => nestsDeeperThan(inner, levels - 1));
}

/** Taking only one of two values would answer another question than the one asked. */
export function readQuery(rawQuery: string): Record<string, string> {
  const values = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(rawQuery)) {
    if ((values.get(name) ?? value) !== value)
      throw invalid(pathOf(name), 'Is given more than once. Make a request for each value');
    values.set(name, value);
  }
  return Object.fromEntries(values);
}

const withCustomerSchema = z.object({ customer: z.object({ email: z.string() }) });

/** Not done in `customerSchema`, which also opens stored records, whose index keys hold the address as it was. */
export function withCleanEmail(json: unknown): unknown {
  if (!withCustomerSchema.safeParse(json).success) return json;
  const body = json as z.infer<typeof withCustomerSchema>;
  const { data: email } = customerSchema.shape.email.safeParse(cleanEmail(body.customer.email));
  return email === undefined ? json : { ...body, customer: { ...body.customer, email } };
}

export function parseInput<Value>(schema: z.ZodType<Value>, input: unknown): Value {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw invalidFields(result.error.issues.slice(0, ERRORS_SHOWN).flatMap(fieldErrors).slice(0, ERRORS_SHOWN));
}

/** A path can hold a caller's own key, which is echoed only in short, and never as a card number. */
const pathOf = (...parts: PropertyKey[]): string =>
  parts
    .map((part) =>
      String(part)
        .slice(0, 60)
        .replace(/\d{12,}/g, '****'),
    )
    .join('.');

function fieldErrors(issue: z.core.$ZodIssue): FieldError[] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys
      .slice(0, ERRORS_SHOWN)
      .map((key) => ({ path: pathOf(...issue.path, key), message: 'Unknown field' }));
  }
  const isMissing = issue.code === 'invalid_type' && issue.message.endsWith('received undefined');
  return [{ path: pathOf(...issue.path), message: isMissing ? 'Required' : issue.message }];
}

/** Marks a request by its `Idempotency-Key`, if it has one. The order of a body's fields does not count. */
export function requestMark(request: HttpRequest, operation: string, body: unknown): RequestMark | undefined {
  const key = request.headers['idempotency-key'];
  if (key === undefined || key === '') return undefined;
  if (key.length > IDEMPOTENCY_KEY_LENGTH_MAX) {
    throw invalid('Idempotency-Key', `At most ${IDEMPOTENCY_KEY_LENGTH_MAX} characters`);
  }
  const content = Buffer.isBuffer(body) ? body.toString('base64') : JSON.stringify(body ?? {}, withSortedKeys);
  return {
    key: digest(operation, key).slice(0, 24),
    fingerprint: digest(request.path, request.rawQuery, content).slice(0, 24),
  };
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
