import { type Context, Hono } from 'hono';
import type { Fault } from '../faults.js';
import { pages } from './browser/pages.js';
import { type Call, Refusal, type Reply, refusal, throttled } from './call.js';
import type { Environment } from './records.js';
import { BROWSER_ROUTES, ROUTES, type Route } from './routes.js';
import type { State } from './state.js';

interface Bindings {
  state: State;
  /** Counts the message and draws its fault. */
  receive(message: string): Fault | undefined;
}
type Exchange = Context<{ Bindings: Bindings }>;

/** Stands for a connection that is dropped without an answer. */
const DROPPED_STATUS = 599;
/** These report a gateway's trouble in their own way. The rest have only the front door to fail. */
const REACH_A_GATEWAY = new Set(['Purchase', 'Authorize', 'Verify', 'Capture', 'Void', 'Credit']);

function accessDenied(): Refusal {
  const message =
    'Unable to authenticate using the given environment_key and access_token.  Please check your credentials.';
  return refusal(401, 'access_denied', message);
}

function byBasicCredentials({ req, env }: Exchange): Environment {
  const encoded = /^Basic (.+)$/i.exec(req.header('authorization') ?? '')?.[1] ?? '';
  const [key = '', ...secret] = Buffer.from(encoded, 'base64').toString().split(':');
  const environment = env.state.environments.get(key);
  if (environment?.accessSecret !== secret.join(':')) throw accessDenied();
  return environment;
}

function byPublicKey({ req, env }: Exchange): Environment {
  const key = req.header('spreedly-environment-key');
  if (!key) throw refusal(401, 'environment_key_parameter_required', 'You must specify an environment_key parameter.');
  const environment = env.state.environments.get(key);
  if (environment === undefined)
    throw refusal(401, 'invalid_environment_key_parameter', 'The environment_key is invalid.');
  return environment;
}

function readJson(text: string): unknown {
  try {
    return text.trim() === '' ? {} : JSON.parse(text);
  } catch {
    return undefined;
  }
}

function respond(state: State, status: number, body: unknown, headers: Record<string, string> = {}): Response {
  const type = typeof body === 'string' ? 'text/plain' : 'application/json';
  return new Response(typeof body === 'string' ? body : JSON.stringify(body), {
    status,
    headers: {
      'content-type': `${type}; charset=utf-8`,
      'x-request-id': state.options.randomBytes(8).toString('hex'),
      ...headers,
    },
  });
}

function answer(state: State, act: () => Reply): Response {
  try {
    const { status, body } = act();
    return respond(state, status, body);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { status, errors, retryAfterSeconds } = error;
    const body = state.readings.errorRoot === 'wrapped' ? { errors } : errors;
    if (retryAfterSeconds === undefined) return respond(state, status, body);
    if (!state.readings.throttledReplyHasBody) return respond(state, status, '');
    return respond(state, status, body, { 'retry-after': String(retryAfterSeconds) });
  }
}

async function serve(
  exchange: Exchange,
  [, , message, handle]: Route,
  authenticate: typeof byPublicKey,
): Promise<Response> {
  const { req, env } = exchange;
  const { state } = env;
  const url = new URL(req.url);
  const text = await req.text();
  const body = readJson(text);
  const fault = env.receive(message);
  const frontDoor = !REACH_A_GATEWAY.has(message);
  if (fault === 'lose_request') return new Response(null, { status: DROPPED_STATUS });
  if (fault === 'outage' && frontDoor) return respond(state, 503, 'Service Unavailable');

  const act = (): Reply => {
    if (fault === 'bad_credentials') throw accessDenied();
    if (fault === 'rate_limit') throw throttled(1);
    const environment = authenticate(exchange);
    if (body === undefined || (text !== '' && !req.header('content-type')?.includes('json'))) {
      throw refusal(400, 'invalid_json', 'The body must be JSON, sent as application/json.');
    }
    const call: Call = { state, environment, token: req.param('token') ?? '', query: url.searchParams, body, fault };
    return handle(call);
  };
  if (fault === 'duplicate') answer(state, act);
  const response = answer(state, act);
  if (fault === 'lose_reply') return new Response(null, { status: DROPPED_STATUS });
  if (fault === 'hidden_success' && frontDoor) return respond(state, 500, 'Internal Server Error');
  return fault === 'garbled_reply'
    ? exchange.html('<html><body><h1>502 Bad Gateway</h1></body></html>', 502)
    : response;
}

// One router serves every simulator, so that making a simulator costs next to nothing.
const app = new Hono<{ Bindings: Bindings }>({
  getPath: (request) => new URL(request.url).pathname.replace(/^(\/v1\/.*)\.json$/, '$1'),
});
for (const route of BROWSER_ROUTES)
  app.on(route[0], `/v1${route[1]}`, (exchange) => serve(exchange, route, byPublicKey));
for (const route of ROUTES)
  app.on(route[0], `/v1${route[1]}`, (exchange) => serve(exchange, route, byBasicCredentials));
app.route('/', pages);
app.notFound((exchange) => exchange.json({ status: 404, error: 'Not Found' }, 404));

export async function handleRequest(request: Request, bindings: Bindings): Promise<Response | undefined> {
  const response = await app.fetch(request, bindings);
  return response.status === DROPPED_STATUS ? undefined : response;
}
