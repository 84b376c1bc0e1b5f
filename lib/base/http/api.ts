import * as z from 'zod';
import type { Context } from '../core/context.js';
import { invalid, notFound, Problem } from '../core/problem.js';
import { type Caller, requireMerchant, requirePlatform, requireScope } from './access.js';
import { parseInput, readJson, readQuery, requestMark, withCleanEmail } from './input.js';
import { checkSize, type Endpoint, type HttpRequest, jsonReply, type PathParams } from './message.js';
import type { Route } from './route.js';

/** Says who holds an `Authorization` header, or throws a 401. */
export type Authenticate = (ctx: Context, authorization: string | undefined) => Promise<Caller>;

const nothing = z.strictObject({});

/** Every route of the API passes through here, so none can forget a check. */
export function apiEndpoint(route: Route, authenticate: Authenticate): Endpoint {
  return {
    method: route.method,
    path: route.path,
    async handle(base, request, params) {
      const caller = await authenticate(base, request.headers.authorization);
      authorize(route, caller, request, params);
      const ctx = { ...base, actor: caller.actor };

      if (route.upload) checkSize(request.body, route.upload.bytesMax);
      if (request.lostBytes) throw lostBytes(route);
      const json = route.upload || route.method === 'GET' ? {} : readJson(request.body);
      const body = parseInput(route.body ?? nothing, withCleanEmail(json));
      const query = parseInput(route.query ?? nothing, readQuery(request.rawQuery));
      const mark =
        route.method === 'GET' ? undefined : requestMark(request, route.operation, route.upload ? request.body : json);
      if (route.requiresIdempotencyKey && mark === undefined) {
        const message = 'Send this header, with a new value for each new attempt and the same value to repeat one';
        throw invalid('Idempotency-Key', message, 'idempotency_key_required');
      }

      const idSeed = mark?.key ?? ctx.randomBytes(16).toString('hex');
      const answer = await route.handle({
        ctx,
        caller,
        params,
        body,
        query,
        upload: request.body,
        request: mark,
        idSeed,
      });
      return 'json' in answer ? jsonReply(answer.status, answer.json) : answer;
    },
  };
}

function lostBytes({ upload }: Route): Problem {
  if (upload === undefined) {
    const detail =
      'The body is not UTF-8. Encode it as UTF-8, and write a replacement character that you mean as \\ufffd.';
    return new Problem(400, 'unreadable_request', detail);
  }
  const detail =
    'This file is not UTF-8. It was sent as text, so API Gateway replaced its other bytes before Dues got it. Send it with Content-Type: application/octet-stream.';
  return new Problem(422, 'unreadable_file', detail);
}

function authorize(route: Route, caller: Caller, request: HttpRequest, params: PathParams): void {
  if (params.merchantId !== undefined) requireMerchant(caller, params.merchantId);
  if (caller.onlyPath !== undefined && caller.onlyPath !== request.path) throw notFound('object for this token');
  if (route.scope !== 'any') requireScope(caller, route.scope);
  if (route.platformOnly) requirePlatform(caller);
}
