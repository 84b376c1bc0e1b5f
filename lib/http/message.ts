import type { Context } from '../core/context.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export interface HttpRequest {
  method: string;
  path: string;
  rawQuery: string;
  /** Names are in lower case. */
  headers: Record<string, string | undefined>;
  cookies: string[];
  body: Buffer;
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

export interface Endpoint {
  method: Method;
  path: string;
  handle(ctx: Context, request: HttpRequest, params: PathParams): Promise<HttpReply>;
}

/** An endpoint outside the JSON API: a page, a script, or a receiver for a gateway's messages. */
export function endpoint<Path extends string>(
  method: Method,
  path: Path,
  handle: (ctx: Context, request: HttpRequest, params: ParamsOf<Path>) => Promise<HttpReply>,
): Endpoint {
  return { method, path, handle: (ctx, request, params) => handle(ctx, request, params as ParamsOf<Path>) };
}

export function jsonReply(status: number, body: unknown, contentType = 'application/json'): HttpReply {
  return { status, headers: { 'content-type': contentType }, body: JSON.stringify(body) };
}

export function redirect(location: string, cookies?: string[]): HttpReply {
  return { status: 303, headers: { location }, cookies };
}
