import type * as z from 'zod';
import type { Context } from '../core/context.js';
import type { RequestMark } from '../records/envelope.js';
import type { Caller, Scope } from './access.js';
import type { HttpReply, Method, ParamsOf, PathParams } from './message.js';

/** All that the OpenAPI document and the access tests need to know of a route. */
export interface RouteSpec<Path extends string = string, Body = unknown, Query = unknown> {
  /** The OpenAPI `operationId`, such as `createPayment`. */
  operation: string;
  method: Method;
  path: Path;
  tag: string;
  summary: string;
  description?: string;
  /** `any` takes every valid key. */
  scope: Scope | 'any';
  /** Refuses a key that is limited to one merchant. */
  platformOnly?: boolean;
  requiresIdempotencyKey?: boolean;
  body?: z.ZodType<Body>;
  /** The body is a file's bytes, given to the route as `upload`. The client sends the first of the types. */
  upload?: { contentTypes: string[]; bytesMax: number };
  query?: z.ZodType<Query>;
  /** By status: a schema for JSON, a content type for a file, or `null` for no body. */
  replies: Record<number, z.ZodType | string | null>;
}

export interface Call<Params, Body, Query> {
  ctx: Context;
  caller: Caller;
  params: Params;
  body: Body;
  query: Query;
  upload: Buffer;
  /** Present when the request has an `Idempotency-Key`. Pass it to the write that the request makes. */
  request: RequestMark | undefined;
  /** Derive the id of a new record from this: the same for the same `Idempotency-Key`, and random without one. */
  idSeed: string;
}

export type Answer = { status: number; json: unknown } | HttpReply;

export interface Route extends RouteSpec {
  handle(call: Call<PathParams, unknown, unknown>): Promise<Answer>;
}

/** A route of the JSON API. Under `/v1/merchants/{merchantId}`, use `merchantRoute` instead. */
export function route<Path extends string, Body = undefined, Query = undefined>(
  spec: RouteSpec<Path, Body, Query>,
  handle: (call: Call<ParamsOf<Path>, Body, Query>) => Promise<Answer>,
): Route {
  return { ...spec, handle: (call) => handle(call as Call<ParamsOf<Path>, Body, Query>) };
}

export const ok = (json: unknown): Answer => ({ status: 200, json });
export const created = (json: unknown): Answer => ({ status: 201, json });
export const accepted = (json: unknown): Answer => ({ status: 202, json });
