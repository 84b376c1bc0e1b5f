import type * as z from 'zod';
import type { Book } from '../books.js';
import type { Fault } from '../faults.js';
import type { Environment, Gateway, Json, Owned } from './records.js';
import { type State, scoped } from './state.js';

/** One authenticated request. */
export interface Call {
  state: State;
  environment: Environment;
  /** The token in the path, if there is one. */
  token: string;
  query: URLSearchParams;
  body: unknown;
  fault?: Fault;
}

export interface Reply {
  status: number;
  /** Text is sent as it is. */
  body: Json | string;
}

export interface ApiError {
  attribute?: string;
  key: string;
  message: string;
}

/** A request turned away with `errors`, before any transaction was made. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly errors: ApiError[],
    readonly retryAfterSeconds?: number,
  ) {
    super(errors.map((error) => error.message).join('; '));
  }
}

export function refusal(status: number, key: string, message: string): Refusal {
  return new Refusal(status, [{ key: `errors.${key}`, message }]);
}

export function throttled(retryAfterSeconds: number): Refusal {
  return new Refusal(429, [{ key: 'errors.too_many_requests', message: 'Too many requests.' }], retryAfterSeconds);
}

export function fieldError(attribute: string, key: string, complaint: string): ApiError {
  const label = attribute.charAt(0).toUpperCase() + attribute.slice(1).replaceAll('_', ' ');
  return { attribute, key: `errors.${key}`, message: `${label} ${complaint}` };
}

export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  throw new Refusal(
    422,
    result.error.issues.map((issue) => {
      const attribute = String(issue.path.findLast((part) => typeof part === 'string') ?? 'body');
      if (issue.path.includes('metadata')) return fieldError('metadata', 'metadata.invalid_value', 'is invalid');
      if (issue.input === undefined || issue.input === '') return fieldError(attribute, 'blank', "can't be blank");
      return attribute === 'amount' && issue.code === 'too_small'
        ? fieldError(attribute, 'greater_than_or_equal_to', 'must be greater than or equal to 0')
        : fieldError(attribute, 'invalid', 'is invalid');
    }),
  );
}

export function ok(body: Json): Reply {
  return { status: 200, body };
}

export function owned<Value extends Owned>(call: Call, book: Book<Value>, token: string): Value | undefined {
  const record = book.get(token);
  return record?.environmentKey === call.environment.key ? record : undefined;
}

export function notFound(noun: string): never {
  throw refusal(404, `${noun.replaceAll(' ', '_')}_not_found`, `Unable to find the specified ${noun}.`);
}

export function findGateway({ state, environment, token }: Call): Gateway {
  return state.gateways.get(scoped(environment.key, token)) ?? notFound('gateway');
}

export function wholeSeconds(epochMs: number): string {
  return `${new Date(epochMs).toISOString().slice(0, 19)}Z`;
}

export function header(record: Owned): Json {
  return {
    token: record.token,
    created_at: wholeSeconds(record.createdAt),
    updated_at: wholeSeconds(record.updatedAt),
  };
}

export function nulls(names: readonly string[]): Json {
  return Object.fromEntries(names.map((name) => [name, null]));
}
