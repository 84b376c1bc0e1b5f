// What API Gateway does: picks the function for a path, and turns HTTP into its event and back.
import { randomUUID } from 'node:crypto';
import type { APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2 } from 'aws-lambda';
import { type FunctionName, functionSpecs } from '#infra/functions.js';
import { Problem } from '#lib/base/core/problem.js';
import { problemReply } from '#lib/base/http/router.js';
import type { Invoke } from './handlers.js';

/** Lambda's limit of 6 MB, less what base64 adds. */
const BODY_BYTES_MAX = 4_500_000;

/** These bodies reach the function as UTF-8 text, whatever their bytes were. Any other comes in base64. */
const TEXT_TYPES = /^(text\/|application\/(json|xml|javascript)\b)/i;

const prefixes = functionSpecs
  .flatMap(([name, { trigger }]) =>
    trigger.type === 'http' ? trigger.prefixes.map((prefix) => ({ name, prefix })) : [],
  )
  .sort((a, b) => b.prefix.length - a.prefix.length);

export function functionFor(path: string): FunctionName {
  return prefixes.find(({ prefix }) => path === prefix || path.startsWith(`${prefix}/`))?.name ?? 'pages';
}

export function httpEvent(
  method: string,
  url: URL,
  allHeaders: Record<string, string>,
  body: Buffer,
): APIGatewayProxyEventV2 {
  const { cookie, ...headers } = allHeaders;
  const isText = TEXT_TYPES.test(headers['content-type'] ?? '');
  const path = decodeURIComponent(url.pathname);
  return {
    version: '2.0',
    routeKey: '$default',
    rawPath: path,
    rawQueryString: url.search.slice(1),
    headers,
    cookies: cookie?.split('; '),
    body: body.length === 0 ? undefined : body.toString(isText ? 'utf8' : 'base64'),
    isBase64Encoded: body.length > 0 && !isText,
    requestContext: {
      accountId: '000000000000',
      apiId: 'sandbox',
      domainName: url.host,
      domainPrefix: url.hostname,
      http: {
        method,
        path,
        protocol: 'HTTP/1.1',
        sourceIp: '127.0.0.1',
        userAgent: headers['user-agent'] ?? '',
      },
      requestId: randomUUID(),
      routeKey: '$default',
      stage: '$default',
      time: '',
      timeEpoch: 0,
    },
  };
}

/** Reads to the end, but keeps nothing past the limit. */
async function readBody(request: Request): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size <= BODY_BYTES_MAX) chunks.push(chunk);
  }
  return size > BODY_BYTES_MAX ? undefined : Buffer.concat(chunks);
}

export function problemResponse(problem: Problem): Response {
  const { status, headers, body } = problemReply(problem);
  return new Response(String(body), { status, headers });
}

function canDecode(path: string): boolean {
  try {
    decodeURIComponent(path);
    return true;
  } catch {
    return false;
  }
}

export async function serve(invoke: Invoke, request: Request): Promise<Response> {
  const body = await readBody(request);
  if (body === undefined) {
    return problemResponse(new Problem(413, 'body_too_large', `No body may pass ${BODY_BYTES_MAX} bytes.`));
  }
  const url = new URL(request.url);
  if (!canDecode(url.pathname))
    return problemResponse(new Problem(400, 'unreadable_request', 'The path has a broken percent escape.'));
  const event = httpEvent(request.method, url, Object.fromEntries(request.headers), body);
  const result = await invoke<APIGatewayProxyStructuredResultV2>(functionFor(url.pathname), event);
  const headers = new Headers(
    Object.entries(result.headers ?? {}).map(([name, value]): [string, string] => [name, String(value)]),
  );
  for (const cookie of result.cookies ?? []) headers.append('set-cookie', cookie);
  const content = result.isBase64Encoded ? Buffer.from(result.body ?? '', 'base64') : result.body;
  return new Response(content || null, { status: result.statusCode, headers });
}
