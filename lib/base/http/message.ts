import type { Context } from '../core/context.js';
import { Problem } from '../core/problem.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export interface HttpRequest {
  method: string;
  path: string;
  rawQuery: string;
  /** Names are in lower case. */
  headers: Record<string, string | undefined>;
  cookies: string[];
  body: Buffer;
  /** API Gateway read the body as UTF-8, which it was not. */
  lostBytes?: boolean;
  sourceIp: string;
}

export interface HttpReply {
  status: number;
  headers?: Record<string, string>;
  cookies?: string[];
  body?: string | Buffer;
}

export type PathParams = Record<string, string>;

/** The names in braces of a path such as `/pay/{token}`. */
export type ParamsOf<Path extends string> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & ParamsOf<Rest>
  : unknown;

export interface Endpoint<Ctx = Context> {
  method: Method;
  path: string;
  handle: (ctx: Ctx, request: HttpRequest, params: PathParams) => Promise<HttpReply>;
}

/** An endpoint outside the JSON API: a page, a script, or a receiver for a gateway's messages. */
export function endpoint<Path extends string, Ctx = Context>(
  method: Method,
  path: Path,
  handle: (ctx: Ctx, request: HttpRequest, params: ParamsOf<Path>) => Promise<HttpReply>,
): Endpoint<Ctx> {
  return { method, path, handle: (ctx, request, params) => handle(ctx, request, params as ParamsOf<Path>) };
}

export function checkSize(body: Buffer, bytesMax: number): void {
  if (body.length > bytesMax) {
    throw new Problem(
      413,
      'body_too_large',
      `The body has ${body.length} bytes. The most allowed here is ${bytesMax}.`,
    );
  }
}

export function jsonReply(status: number, body: unknown, contentType = 'application/json'): HttpReply {
  return { status, headers: { 'content-type': contentType }, body: JSON.stringify(body) };
}

export function redirect(location: string, cookies?: string[]): HttpReply {
  return { status: 303, headers: { location }, cookies };
}
