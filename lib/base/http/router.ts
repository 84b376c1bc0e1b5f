import type { APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2 } from 'aws-lambda';
import { TrieRouter } from 'hono/router/trie-router';
import type { BaseServices, Context, Handler } from '../core/context.js';
import { errorFields } from '../core/ports.js';
import { Problem } from '../core/problem.js';
import { type Endpoint, type HttpReply, type HttpRequest, jsonReply, type PathParams } from './message.js';

export type HttpHandler<Ctx = Context> = Handler<APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2, Ctx>;

/** No id or token of ours is longer, and DynamoDB refuses a key of over 2 KB. */
const PARAM_LENGTH_MAX = 600;

const DEFAULT_HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  // Paths hold tokens, which must not reach the next site.
  'referrer-policy': 'no-referrer',
};

export function problemReply({ status, code, message, extra }: Problem): HttpReply {
  const title = code.replaceAll('_', ' ').replace(/^./, (letter) => letter.toUpperCase());
  const reply = jsonReply(status, { title, status, code, detail: message, ...extra }, 'application/problem+json');
  if (status === 401) reply.headers = { ...reply.headers, 'www-authenticate': 'Bearer' };
  if (typeof extra.retryAfterSeconds === 'number') {
    reply.headers = { ...reply.headers, 'retry-after': String(extra.retryAfterSeconds) };
  }
  return reply;
}

interface RouterOptions<Ctx> {
  /** How a refusal is shown. The default is `application/problem+json`. */
  refuse?: (problem: Problem, request: HttpRequest) => HttpReply | Promise<HttpReply>;
  /** Runs around every request, matched or not. */
  around?: (ctx: Ctx, request: HttpRequest, next: () => Promise<HttpReply>) => Promise<HttpReply>;
  /** Loads every endpoint, when a request matches none of those that the function started with. */
  loadAll?: () => Promise<Endpoint<Ctx>[]>;
}

type Match<Ctx> = [Endpoint<Ctx>, PathParams];

/** `matches` has the endpoints of the request's path, and `match` the first of them with its method. */
function matcher<Ctx>(
  endpoints: Endpoint<Ctx>[],
): (request: HttpRequest) => { matches: Match<Ctx>[]; match?: Match<Ctx> } {
  const router = new TrieRouter<Endpoint<Ctx>>();
  for (const entry of endpoints) router.add('ALL', entry.path.replace(/\{(\w+)\}/g, ':$1'), entry);
  return ({ method, path }) => {
    const matches = router.match('ALL', path.replace(/(.)\/$/, '$1'))[0] as Match<Ctx>[];
    return { matches, match: matches.find(([entry]) => entry.method === (method === 'HEAD' ? 'GET' : method)) };
  };
}

/** Routes API Gateway's events directly: building a `Request` and `Response` for each would cost more than the routing. */
export function httpHandler<Ctx extends BaseServices>(
  endpoints: Endpoint<Ctx>[],
  options: RouterOptions<Ctx> = {},
): HttpHandler<Ctx> {
  const { refuse = problemReply, around, loadAll } = options;
  const amongFirst = matcher(endpoints);
  let amongAll: typeof amongFirst | undefined;

  const dispatch = async (ctx: Ctx, request: HttpRequest): Promise<HttpReply> => {
    const first = amongFirst(request);
    const { match, matches } = first.match || !loadAll ? first : (amongAll ??= matcher(await loadAll()))(request);
    if (match && Object.values(match[1]).every((value) => value.length <= PARAM_LENGTH_MAX)) {
      return match[0].handle(ctx, request, match[1]);
    }
    if (match || matches.length === 0)
      throw new Problem(404, 'not_found', 'There is no such route. See /openapi.json.');
    throw new Problem(405, 'method_not_allowed', `Use ${matches.map(([{ method }]) => method).join(' or ')} here.`);
  };

  return async (ctx, event) => {
    const request = fromEvent(event);
    const answer = async (): Promise<HttpReply> => {
      try {
        return await dispatch(ctx, request);
      } catch (error) {
        return refuse(error instanceof Problem ? error : internalError(ctx, error, event), request);
      }
    };
    const { status, headers, cookies, body = '' } = await (around ? around(ctx, request, answer) : answer());
    return {
      statusCode: status,
      headers: { ...DEFAULT_HEADERS, ...headers },
      cookies,
      body: typeof body === 'string' ? body : body.toString('base64'),
      isBase64Encoded: typeof body !== 'string',
    };
  };
}

function internalError(ctx: BaseServices, error: unknown, { requestContext }: APIGatewayProxyEventV2): Problem {
  ctx.log.error('A request failed', { requestId: requestContext.requestId, ...errorFields(error) });
  ctx.metric('ServerErrors');
  return new Problem(
    500,
    'internal_error',
    'Something broke in Dues. Repeat the request with the same Idempotency-Key.',
    {
      requestId: requestContext.requestId,
    },
  );
}

function fromEvent(event: APIGatewayProxyEventV2): HttpRequest {
  return {
    method: event.requestContext.http.method,
    // API Gateway has decoded it already.
    path: event.rawPath,
    rawQuery: event.rawQueryString,
    headers: event.headers,
    cookies: event.cookies ?? [],
    body: Buffer.from(event.body ?? '', event.isBase64Encoded ? 'base64' : 'utf8'),
    lostBytes: !event.isBase64Encoded && event.body?.includes('\uFFFD'),
    sourceIp: event.requestContext.http.sourceIp,
  };
}
