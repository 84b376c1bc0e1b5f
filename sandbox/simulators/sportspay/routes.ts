import { Hono } from 'hono';
import { cors } from 'hono/cors';
import type { Endpoint } from '../simulator.js';
import { BROWSER_LIBRARY } from './browser-library.js';
import { EXPIRY, isCardNumber, makeCard } from './cards.js';
import type { Gateway } from './gateway.js';
import { answerMessage } from './messages.js';
import { type Problem, renderPage } from './page.js';
import type { ServerIndex, Session } from './records.js';
import { current, giveUp, releaseOverdue, returnUrlOf, submitCard } from './session-life.js';
import { PAGE_PATH } from './start-session.js';
import { oneTimeToken } from './tokenization.js';

interface Bindings {
  gateway: Gateway;
  server: ServerIndex;
  dropped: boolean;
}

/** The session behind a hosted page's URL. */
export function sessionAt(gateway: Gateway, url: string): Session | undefined {
  if (!URL.canParse(url)) return undefined;
  const { pathname, searchParams } = new URL(url);
  releaseOverdue(gateway);
  return pathname === PAGE_PATH
    ? current(gateway, gateway.sessions.get(searchParams.get('SecureID') ?? ''))
    : undefined;
}

function submitForm(gateway: Gateway, session: Session, form: URLSearchParams): Problem | undefined {
  if (form.get('action') === 'cancel') {
    giveUp(gateway, session);
    return undefined;
  }
  const number = (form.get('number') ?? '').replace(/[\s-]/g, '');
  const expiry = (form.get('expiry') ?? '').replace(/[\s/-]/g, '').replace(/^(\d\d)20(\d\d)$/, '$1$2');
  if (!isCardNumber(number)) return 'badNumber';
  if (!EXPIRY.test(expiry)) return 'badExpiry';
  if (!/^\d{3,4}$/.test(form.get('cvv')?.trim() ?? '')) return 'badCvv';
  submitCard(gateway, session, makeCard(number, expiry));
  return session.state === 'open' ? 'declined' : undefined;
}

// One router serves every simulator, so that making one costs next to nothing.
// `HOST` ends in a slash and the documented paths begin with one, hence the doubled slash that is let through.
const app = new Hono<{ Bindings: Bindings }>({
  getPath: (request) => new URL(request.url).pathname.replace(/^\/+/, '/'),
});

app.on(['GET', 'POST'], ['/', '/api', '/api/'], async ({ req, env }) => {
  const body = await req.text();
  const response = answerMessage(env.gateway, env.server, body === '' ? new URL(req.url).search.slice(1) : body);
  env.dropped = response === undefined;
  return response ?? new Response(null);
});

app.on(['GET', 'POST'], PAGE_PATH, async (c) => {
  const { gateway } = c.env;
  const form = c.req.method === 'POST' ? new URLSearchParams(await c.req.text()) : undefined;
  const session = sessionAt(gateway, c.req.url);
  if (session === undefined)
    return c.text('SportsPay simulator: this payment page does not exist, or has expired.', 404);
  const problem = form && submitForm(gateway, session, form);
  c.header('Cache-Control', 'no-store');
  return session.state === 'open'
    ? c.html(renderPage(session, problem))
    : c.redirect(returnUrlOf(gateway, session), 303);
});

app.use('/api/HOSTPYMT/ott', cors());
app.get('/api/HOSTPYMT/ott', (c) =>
  c.json(oneTimeToken(c.env.gateway, c.req.query()), 200, { 'Cache-Control': 'no-store' }),
);
app.get('/assets/interpay_embed.min.js', (c) => c.body(BROWSER_LIBRARY, 200, { 'Content-Type': 'text/javascript' }));
app.on('GET', ['/Health/check', '/api/Health/check'], (c) =>
  c.json({ repl: c.env.gateway.readings.serverLagSeconds === 0, avg_res_time: 0.125, dur: '0.001' }),
);

export function endpointOf(gateway: Gateway, server: ServerIndex): Endpoint {
  return async (request) => {
    const bindings: Bindings = { gateway, server, dropped: false };
    const response = await app.fetch(request, bindings);
    return bindings.dropped ? undefined : response;
  };
}
